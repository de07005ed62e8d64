//! Mismatch scans by 256-bit vectors.

#![allow(unsafe_code)]

use core::arch::x86_64::{__m256i, _mm256_cmpeq_epi8, _mm256_loadu_si256, _mm256_movemask_epi8};

use super::portable;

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
