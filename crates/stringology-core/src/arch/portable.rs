//! The scans for every processor, by 64-bit words in either byte order.

use core::ops::Range;

use super::layout::{Probes, stored_at, value_at};
use crate::symbol::{Symbol, as_bytes};

#[inline(always)]
pub(super) fn word_prefix(x: &[u8; 8], y: &[u8; 8]) -> usize {
    (u64::from_le_bytes(*x) ^ u64::from_le_bytes(*y)).trailing_zeros() as usize / 8
}

#[inline(always)]
pub(super) fn word_suffix(x: &[u8; 8], y: &[u8; 8]) -> usize {
    (u64::from_le_bytes(*x) ^ u64::from_le_bytes(*y)).leading_zeros() as usize / 8
}

#[inline]
pub(super) fn prefix(a: &[u8], b: &[u8]) -> usize {
    let mut equal = 0;
    for (x, y) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
        if x != y {
            return equal + word_prefix(x, y);
        }
        equal += 8;
    }
    let rest = a[equal..].iter().zip(&b[equal..]);
    equal + rest.take_while(|(x, y)| x == y).count()
}

#[inline]
pub(super) fn suffix(a: &[u8], b: &[u8]) -> usize {
    let mut equal = 0;
    for (x, y) in a.as_rchunks().1.iter().rev().zip(b.as_rchunks().1.iter().rev()) {
        if x != y {
            return equal + word_suffix(x, y);
        }
        equal += 8;
    }
    let rest = a[..a.len() - equal].iter().rev().zip(b[..b.len() - equal].iter().rev());
    equal + rest.take_while(|(x, y)| x == y).count()
}

/// The eight bytes of symbols from `index` on, which must exist, as they lie in memory.
#[inline(always)]
fn stored_word<S: Symbol>(reversed: bool, text: &[S], index: usize) -> u64 {
    let width = size_of::<S>();
    let first = stored_at(reversed, text.len(), index, 8 / width) * width;
    let mut word = [0; 8];
    word.copy_from_slice(&as_bytes(text)[first..first + 8]);
    u64::from_ne_bytes(word)
}

/// Orders the bytes of a stored word so that the text's earlier symbols take the lower bits.
#[inline(always)]
fn in_text_order(reversed: bool, word: u64) -> u64 {
    if reversed { word.to_be() } else { word.to_le() }
}

/// The eight bytes of symbols from `index` on, which must exist, with the first in the lowest bits.
/// The bytes within a symbol may be swapped, so such words can be compared only for equality.
#[inline(always)]
pub(crate) fn word_at<S: Symbol>(reversed: bool, text: &[S], index: usize) -> u64 {
    in_text_order(reversed, stored_word(reversed, text, index))
}

/// See [`sift`](super::sift). A word is treated as a vector, each lane of which tries one start.
pub(super) fn sift<S: Symbol, const REVERSED: bool>(
    probes: &Probes,
    pattern: &[S],
    text: &[S],
    starts: Range<usize>,
) -> usize {
    let bits = 8 * size_of::<S>();
    let lanes = 64 / bits;
    // The number 1 in every lane.
    let ones = u64::MAX / (u64::MAX >> (64 - bits));
    let low_bits = !(ones << (bits - 1));
    // Sets the top bit of each lane that is zero, and clears all else.
    let zero_lanes = |word: u64| !(((word & low_bits) + low_bits) | word | low_bits);
    let wanted = probes.map(|offset| value_at(REVERSED, pattern, offset));

    let mut start = starts.start;
    while start < starts.end && start + lanes - 1 + pattern.len() <= text.len() {
        let differ = |k: usize| stored_word(REVERSED, text, start + probes[k]) ^ (wanted[k] * ones);
        let early = differ(0) | differ(1) | differ(2) | differ(3);
        if zero_lanes(early) != 0 {
            let passed = zero_lanes(early | differ(4) | differ(5) | differ(6) | differ(7));
            if passed != 0 {
                return start + in_text_order(REVERSED, passed).trailing_zeros() as usize / bits;
            }
        }
        start += lanes;
    }
    let passes =
        |start: &usize| (0..8).all(|k| value_at(REVERSED, text, start + probes[k]) == wanted[k]);
    (start..starts.end).find(passes).unwrap_or(starts.end)
}

/// Bit i tells whether `x[i] == y[i]`. `LEN` is a multiple of 8, up to 64.
#[inline(always)]
pub fn equal_bytes<const LEN: usize>(x: &[u8; LEN], y: &[u8; LEN]) -> u64 {
    // Some build profiles leave `array::from_fn` as a call, and so do not vectorise it.
    let (mut flags, mut index) = ([0; LEN], 0);
    while index < LEN {
        flags[index] = u8::from(x[index] == y[index]);
        index += 1;
    }
    // The product gathers the lowest bits of eight bytes in its top byte.
    let pack = |flags| u64::from_le_bytes(flags).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |bits, &eight| bits << 8 | pack(eight))
}
