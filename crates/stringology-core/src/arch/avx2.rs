//! The 256-bit vectors of x86-64 processors with AVX2.

#![allow(unsafe_code)]

use core::arch::x86_64::*;
use core::ops::Range;

use super::layout::Probes;
use super::vector::{self, Simd};
use crate::symbol::Symbol;

cpufeatures::new!(has_avx2, "avx2");

/// Proof that the processor has AVX2.
#[derive(Clone, Copy, Debug)]
pub(super) struct Avx2(());

impl Avx2 {
    #[inline]
    pub(super) fn detect() -> Option<Self> {
        has_avx2::get().then_some(Self(()))
    }

    #[inline]
    pub(super) fn prefix(self, a: &[u8], b: &[u8]) -> usize {
        // SAFETY: `self` proves that AVX2 is available.
        unsafe { prefix(self, a, b) }
    }

    #[inline]
    pub(super) fn suffix(self, a: &[u8], b: &[u8]) -> usize {
        // SAFETY: `self` proves that AVX2 is available.
        unsafe { suffix(self, a, b) }
    }

    #[inline]
    pub(super) fn sift<S: Symbol, const REVERSED: bool>(
        self,
        probes: &Probes,
        pattern: &[S],
        text: &[S],
        starts: Range<usize>,
    ) -> usize {
        // SAFETY: `self` proves that AVX2 is available.
        unsafe { sift::<S, REVERSED>(self, probes, pattern, text, starts) }
    }
}

// These three compile the shared scans with AVX2 enabled.

#[target_feature(enable = "avx2")]
fn prefix(simd: Avx2, a: &[u8], b: &[u8]) -> usize {
    vector::prefix(simd, a, b)
}

#[target_feature(enable = "avx2")]
fn suffix(simd: Avx2, a: &[u8], b: &[u8]) -> usize {
    vector::suffix(simd, a, b)
}

#[target_feature(enable = "avx2")]
fn sift<S: Symbol, const REVERSED: bool>(
    simd: Avx2,
    probes: &Probes,
    pattern: &[S],
    text: &[S],
    starts: Range<usize>,
) -> usize {
    vector::sift::<S, REVERSED, _>(simd, probes, pattern, text, starts)
}

impl Simd<32> for Avx2 {
    type Vector = __m256i;
    const BITS_PER_BYTE: usize = 1;

    #[inline(always)]
    fn load(self, bytes: &[u8; 32]) -> __m256i {
        // SAFETY: `self` proves AVX2, the reference covers the vector, and any alignment will do.
        unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn splat(self, symbol: u64, width: usize) -> __m256i {
        // SAFETY: `self` proves that AVX2 is available.
        unsafe {
            match width {
                1 => _mm256_set1_epi8(symbol as i8),
                2 => _mm256_set1_epi16(symbol as i16),
                4 => _mm256_set1_epi32(symbol as i32),
                _ => _mm256_set1_epi64x(symbol as i64),
            }
        }
    }

    #[inline(always)]
    fn equal(self, a: __m256i, b: __m256i, width: usize) -> __m256i {
        // SAFETY: `self` proves that AVX2 is available.
        unsafe {
            match width {
                1 => _mm256_cmpeq_epi8(a, b),
                2 => _mm256_cmpeq_epi16(a, b),
                4 => _mm256_cmpeq_epi32(a, b),
                _ => _mm256_cmpeq_epi64(a, b),
            }
        }
    }

    #[inline(always)]
    fn and(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves that AVX2 is available.
        unsafe { _mm256_and_si256(a, b) }
    }

    #[inline(always)]
    fn mask(self, comparison: __m256i) -> u64 {
        // SAFETY: `self` proves that AVX2 is available.
        u64::from(unsafe { _mm256_movemask_epi8(comparison) } as u32)
    }
}
