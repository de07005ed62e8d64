//! Comparing texts for up to about a window's length.
//!
//! Where such a comparison ends is unpredictable, so a loop over words would spend most of its time
//! on wrongly guessed branches. These look at a cache line's worth at once, past the limit if the
//! texts allow it.

#![allow(unsafe_code)]

use stringology_core::{as_bytes, common_prefix, common_suffix};

use crate::Symbol;

const BLOCK: usize = 64;

/// How many symbols at the start of `a` and `b` agree, up to `most`, which neither is shorter than.
#[inline(always)]
pub(super) fn agree_ahead<S: Symbol>(a: &[S], b: &[S], most: usize) -> usize {
    let (step, mut equal) = (BLOCK / size_of::<S>(), 0);
    for (x, y) in as_bytes(a).as_chunks().0.iter().zip(as_bytes(b).as_chunks().0).take(2) {
        let more = differences(x, y).trailing_zeros() as usize / size_of::<S>();
        S::tally(more + 1);
        equal += more;
        if (more < step) | (equal >= most) {
            return equal.min(most);
        }
    }
    equal + common_prefix(&a[equal..most], &b[equal..most])
}

/// How many symbols at the end of `a` and `b` agree, up to `most`, which neither is shorter than.
#[inline(always)]
pub(super) fn agree_behind<S: Symbol>(a: &[S], b: &[S], most: usize) -> usize {
    if let (Some(x), Some(y)) = (as_bytes(a).last_chunk(), as_bytes(b).last_chunk()) {
        let equal = differences(x, y).leading_zeros() as usize / size_of::<S>();
        S::tally(equal + 1);
        if equal.min(most) < BLOCK / size_of::<S>() {
            return equal.min(most);
        }
    }
    common_suffix(&a[a.len() - most..], b)
}

/// Bit i tells whether the blocks differ in byte i.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn differences(x: &[u8; BLOCK], y: &[u8; BLOCK]) -> u64 {
    use std::arch::x86_64::{__m128i, _mm_cmpeq_epi8, _mm_movemask_epi8};

    let [x, y]: [[__m128i; 4]; 2] = [bytemuck::cast(*x), bytemuck::cast(*y)];
    // SAFETY: every x86-64 processor has SSE2.
    let equal = |part: usize| unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(x[part], y[part])) } as u64;
    !(equal(0) | equal(1) << 16 | equal(2) << 32 | equal(3) << 48)
}

#[cfg(not(target_arch = "x86_64"))]
use portable_differences as differences;

#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
fn portable_differences(x: &[u8; BLOCK], y: &[u8; BLOCK]) -> u64 {
    let flags: [u8; BLOCK] = std::array::from_fn(|index| u8::from(x[index] != y[index]));
    // The product gathers the lowest bits of eight bytes in its top byte.
    let pack = |flags| u64::from_le_bytes(flags).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |bits, &eight| bits << 8 | pack(eight))
}

#[test]
fn both_kernels_mark_the_bytes_that_differ() {
    let rng = &mut test_strings::Rng::new(1);
    for bits in (0..200).map(|_| rng.bits() & rng.bits()) {
        let y = std::array::from_fn(|index| 7 + 0x80 * (bits >> index & 1) as u8);
        assert_eq!(
            [differences(&[7; BLOCK], &y), portable_differences(&[7; BLOCK], &y)],
            [bits; 2]
        );
    }
}
