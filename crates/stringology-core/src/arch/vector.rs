//! The scans, written once for any SIMD instruction set.
//!
//! Everything here is inlined into its caller, and so compiled with the caller's target features.
//! The portable code finishes whatever is shorter than a vector.

#![allow(unsafe_code)]

use core::ops::Range;

use super::layout::{Probes, stored_at, value_at};
use super::portable;
use crate::symbol::Symbol;

/// Instructions on vectors of `BYTES` bytes. A value proves that the processor has them.
pub(super) trait Simd<const BYTES: usize>: Copy {
    type Vector: Copy;

    /// How many bits of a [`mask`](Self::mask) stand for one byte.
    const BITS_PER_BYTE: usize;

    /// How many bits of a mask are in use.
    const MASK_BITS: usize = BYTES * Self::BITS_PER_BYTE;

    fn load(self, bytes: &[u8; BYTES]) -> Self::Vector;

    /// `symbol` in every lane of `width` bytes.
    fn splat(self, symbol: u64, width: usize) -> Self::Vector;

    /// All ones in the lanes of `width` bytes that are equal in `a` and `b`, and zeros elsewhere.
    fn equal(self, a: Self::Vector, b: Self::Vector, width: usize) -> Self::Vector;

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The outcome of a comparison as bits, with those of the first byte lowest.
    fn mask(self, comparison: Self::Vector) -> u64;

    /// A mask of the bytes in which two blocks differ.
    #[inline(always)]
    fn differences(self, x: &[u8; BYTES], y: &[u8; BYTES]) -> u64 {
        self.mask(self.equal(self.load(x), self.load(y), 1)) ^ (u64::MAX >> (64 - Self::MASK_BITS))
    }

    /// How many bytes come before the first that is set in `mask`.
    #[inline(always)]
    fn bytes_before(self, mask: u64) -> usize {
        mask.trailing_zeros() as usize / Self::BITS_PER_BYTE
    }

    /// How many bytes come after the last that is set in `mask`.
    #[inline(always)]
    fn bytes_after(self, mask: u64) -> usize {
        (mask.leading_zeros() as usize - (64 - Self::MASK_BITS)) / Self::BITS_PER_BYTE
    }
}

#[inline(always)]
pub(super) fn prefix<const BYTES: usize>(simd: impl Simd<BYTES>, a: &[u8], b: &[u8]) -> usize {
    let mut equal = 0;
    for (x, y) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
        match simd.differences(x, y) {
            0 => equal += BYTES,
            mask => return equal + simd.bytes_before(mask),
        }
    }
    equal + portable::prefix(&a[equal..], &b[equal..])
}

#[inline(always)]
pub(super) fn suffix<const BYTES: usize>(simd: impl Simd<BYTES>, a: &[u8], b: &[u8]) -> usize {
    let mut equal = 0;
    for (x, y) in a.as_rchunks().1.iter().rev().zip(b.as_rchunks().1.iter().rev()) {
        match simd.differences(x, y) {
            0 => equal += BYTES,
            mask => return equal + simd.bytes_after(mask),
        }
    }
    equal + portable::suffix(&a[..a.len() - equal], &b[..b.len() - equal])
}

/// See [`sift`](super::sift). Each lane of a vector tries one start.
#[inline(always)]
pub(super) fn sift<S: Symbol, const REVERSED: bool, const BYTES: usize>(
    simd: impl Simd<BYTES>,
    probes: &Probes,
    pattern: &[S],
    text: &[S],
    starts: Range<usize>,
) -> usize {
    let width = size_of::<S>();
    let lanes = BYTES / width;
    let mut wanted = [0; 8];
    for k in 0..8 {
        wanted[k] = value_at(REVERSED, pattern, probes[k]);
    }
    let whole_blocks_end = (text.len() + 2).saturating_sub(pattern.len() + lanes);

    let mut start = starts.start;
    while start < starts.end.min(whole_blocks_end) {
        // A macro, because a closure would not have the caller's target features.
        macro_rules! agree {
            ($k:literal) => {{
                let first = stored_at(REVERSED, text.len(), start + probes[$k], lanes);
                // SAFETY: `value_at` checked that the probe is below `pattern.len()`, and the
                // loop's bound then gives `start + probe + lanes <= text.len()`. Symbols have no
                // padding, and bytes need no alignment.
                let block = unsafe { &*text.as_ptr().add(first).cast::<[u8; BYTES]>() };
                simd.equal(simd.load(block), simd.splat(wanted[$k], width), width)
            }};
            ($a:literal, $b:literal, $c:literal, $d:literal) => {
                simd.mask(
                    simd.and(simd.and(agree!($a), agree!($b)), simd.and(agree!($c), agree!($d))),
                )
            };
        }
        // Four probes usually rule out every start, which saves loading the other four.
        let early = agree!(0, 1, 2, 3);
        if early != 0 {
            let passed = early & agree!(4, 5, 6, 7);
            if passed != 0 {
                let bytes =
                    if REVERSED { simd.bytes_after(passed) } else { simd.bytes_before(passed) };
                return start + bytes / width;
            }
        }
        start += lanes;
    }
    if start < starts.end {
        portable::sift::<S, REVERSED>(probes, pattern, text, start..starts.end)
    } else {
        start
    }
}
