//! Deterministic coin tossing (Cole and Vishkin): shrinks the colours of the cuts to four values,
//! while the cuts at the two ends of a short item keep different colours.
//!
//! In each round a cut compares its colour with one neighbour's. Its new colour is the index of a bit
//! in which they differ, together with its own value of that bit. For `0110` beside `0010` that is
//! (2, 1). The neighbour either picks another index or has the other value, so the two still differ.
//! The last two rounds do the same with sets in place of bits, which shrinks small colours faster.
//!
//! A neighbour across a long item is too far away for a local decision. The cut then uses its own
//! colour with the last bit flipped instead.

use core::hint::select_unpredictable;

use stringology_core::Symbol;

/// The first colour of a cut whose two blocks first differ at `offset`. A symbol there counts as
/// its value plus one, and as zero if its block has `ended`.
#[inline(always)]
pub(super) fn first<S: Symbol>(offset: usize, symbols: [S; 2], ended: [bool; 2]) -> u64 {
    let read =
        |side: usize| select_unpredictable(ended[side], 0, symbols[side].to_u64().wrapping_add(1));
    let (left, right) = (read(0), read(1));
    let place = (offset as u64) << 7;
    if size_of::<S>() == 8 && left == right && ended[0] != ended[1] {
        // The greatest symbol differs from an end only in a 65th bit, which gets its own colours.
        return 1 << 63 | place | u64::from(ended[0]);
    }
    select_unpredictable(left == right, 0, place | u64::from(toss_wide(right, left)))
}

/// Round 1, to 128 colours: the lowest bit where `own` differs from `other`, and its value.
#[inline(always)]
pub(super) fn toss_wide(own: u64, other: u64) -> u8 {
    let bit = ((own ^ other) | 1 << 63).trailing_zeros();
    (2 * bit) as u8 | (own >> bit & 1) as u8
}

/// Round 2, to 14 colours: the same, in operations that vectorise.
#[inline(always)]
pub(super) fn toss_narrow(own: u8, other: u8) -> u8 {
    let difference = own ^ other;
    let lowest = difference & difference.wrapping_neg();
    let flag = |mask: u8, weight: u8| if lowest & mask == 0 { 0 } else { weight };
    flag(own, 1) | flag(0xaa, 2) | flag(0xcc, 4) | flag(0xf0, 8)
}

/// Round 3, to 6 colours, indexed by [`pair`].
pub(super) static TO_SIX: [u8; 256] =
    antichain_round(&[7, 11, 13, 14, 19, 21, 22, 25, 26, 28, 35, 37, 38, 41]);

/// Round 4, to 4 colours, indexed by [`pair`].
pub(super) static TO_FOUR: [u8; 256] = antichain_round(&[3, 5, 6, 9, 10, 12]);

/// Two colours below 16 in one byte.
#[inline(always)]
pub(super) fn pair(own: u8, other: u8) -> u8 {
    own << 4 | other
}

/// No set in `sets` contains another, so a cut can take the first element of its own set that its
/// neighbour's lacks, while the neighbour takes one of its own.
const fn antichain_round(sets: &[u8]) -> [u8; 256] {
    let mut table = [0; 256];
    let mut index = 0;
    while index < 256 {
        let (own, other) = (index / 16, index % 16);
        if own != other && own < sets.len() && other < sets.len() {
            table[index] = (sets[own] & !sets[other]).trailing_zeros() as u8;
        }
        index += 1;
    }
    table
}
