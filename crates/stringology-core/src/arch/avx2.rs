//! Scans by 256-bit vectors.

#![allow(unsafe_code)]

use core::arch::x86_64::{
    __m256i, _mm256_and_si256, _mm256_cmpeq_epi8, _mm256_cmpeq_epi16, _mm256_cmpeq_epi32,
    _mm256_cmpeq_epi64, _mm256_loadu_si256, _mm256_movemask_epi8, _mm256_set1_epi8,
    _mm256_set1_epi16, _mm256_set1_epi32, _mm256_set1_epi64x,
};
use core::ops::Range;

use super::portable;
use super::sieve::{Probes, peek, stored_at};
use crate::Text;

cpufeatures::new!(has_avx2, "avx2");

/// Proof that the processor has AVX2.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kernel(());

impl Kernel {
    #[inline]
    pub(super) fn detect() -> Option<Self> {
        has_avx2::get().then_some(Self(()))
    }

    #[inline]
    pub(super) fn prefix(self, a: &[u8], b: &[u8]) -> usize {
        // SAFETY: a `Kernel` exists only where AVX2 was detected.
        unsafe { prefix(a, b) }
    }

    #[inline]
    pub(super) fn suffix(self, a: &[u8], b: &[u8]) -> usize {
        // SAFETY: a `Kernel` exists only where AVX2 was detected.
        unsafe { suffix(a, b) }
    }

    /// See [`portable::sift`].
    #[inline]
    pub(super) fn sift<T: Text>(
        self,
        probes: &Probes,
        pattern: T,
        text: T,
        starts: Range<usize>,
    ) -> usize {
        // SAFETY: a `Kernel` exists only where AVX2 was detected.
        unsafe { sift(probes, pattern, text, starts) }
    }
}

/// One bit for each byte in which the blocks differ.
#[inline]
#[target_feature(enable = "avx2")]
fn differences(x: &[u8; 32], y: &[u8; 32]) -> u32 {
    // SAFETY: the reference covers the 32 bytes, and the load needs no alignment.
    let load = |block: &[u8; 32]| unsafe { _mm256_loadu_si256(block.as_ptr().cast::<__m256i>()) };
    !_mm256_movemask_epi8(_mm256_cmpeq_epi8(load(x), load(y))) as u32
}

#[target_feature(enable = "avx2")]
fn prefix(a: &[u8], b: &[u8]) -> usize {
    let mut equal = 0;
    for (x, y) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
        match differences(x, y) {
            0 => equal += 32,
            mask => return equal + mask.trailing_zeros() as usize,
        }
    }
    equal + portable::prefix(&a[equal..], &b[equal..])
}

#[target_feature(enable = "avx2")]
fn suffix(a: &[u8], b: &[u8]) -> usize {
    let mut equal = 0;
    for (x, y) in a.as_rchunks().1.iter().rev().zip(b.as_rchunks().1.iter().rev()) {
        match differences(x, y) {
            0 => equal += 32,
            mask => return equal + mask.leading_zeros() as usize,
        }
    }
    equal + portable::suffix(&a[..a.len() - equal], &b[..b.len() - equal])
}

/// All ones in the lanes of `block` that hold `symbol`, for lanes of `width` bytes.
#[inline]
#[target_feature(enable = "avx2")]
fn lanes_holding(block: __m256i, symbol: u64, width: usize) -> __m256i {
    match width {
        1 => _mm256_cmpeq_epi8(block, _mm256_set1_epi8(symbol as i8)),
        2 => _mm256_cmpeq_epi16(block, _mm256_set1_epi16(symbol as i16)),
        4 => _mm256_cmpeq_epi32(block, _mm256_set1_epi32(symbol as i32)),
        _ => _mm256_cmpeq_epi64(block, _mm256_set1_epi64x(symbol as i64)),
    }
}

/// One bit for each byte that is set in all four vectors.
#[inline]
#[target_feature(enable = "avx2")]
fn all_agree([a, b, c, d]: [__m256i; 4]) -> i32 {
    _mm256_movemask_epi8(_mm256_and_si256(_mm256_and_si256(a, b), _mm256_and_si256(c, d)))
}

#[target_feature(enable = "avx2")]
fn sift<T: Text>(probes: &Probes, pattern: T, text: T, starts: Range<usize>) -> usize {
    let width = size_of::<T::Symbol>();
    let lanes = 32 / width;
    let mut wanted = [0; 8];
    for k in 0..8 {
        wanted[k] = peek(pattern, probes[k]);
    }
    let whole_blocks_end = (text.len() + 2).saturating_sub(pattern.len() + lanes);

    let mut start = starts.start;
    while start < starts.end.min(whole_blocks_end) {
        let agree = |k: usize| {
            let first = stored_at::<T>(text.len(), start + probes[k], lanes);
            // SAFETY: `peek` checked that `probes[k] < pattern.len()`, and the loop's bound then
            // gives `start + probes[k] + lanes <= text.len()`. The load needs no alignment.
            let block = unsafe { _mm256_loadu_si256(text.storage().as_ptr().add(first).cast()) };
            lanes_holding(block, wanted[k], width)
        };
        let early = all_agree([agree(0), agree(1), agree(2), agree(3)]);
        if early != 0 {
            let passed = early & all_agree([agree(4), agree(5), agree(6), agree(7)]);
            if passed != 0 {
                let bytes =
                    if T::REVERSED { passed.leading_zeros() } else { passed.trailing_zeros() };
                return start + bytes as usize / width;
            }
        }
        start += lanes;
    }
    if start < starts.end {
        portable::sift(probes, pattern, text, start..starts.end)
    } else {
        start
    }
}
