//! The passes, compiled for x86-64 processors with AVX2.

#![allow(unsafe_code)]

use core::arch::x86_64::*;

use stringology_core::Symbol;

use super::passes::{self, BLOCK, Buffers, Kernel, Key, Shape};

cpufeatures::new!(support, "avx2", "bmi1");

/// Proof that the processor has AVX2 and BMI1.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    #[inline]
    pub(super) fn detect() -> Option<Self> {
        support::get().then_some(Self(()))
    }

    pub(super) fn select<'a, S: Symbol>(
        self,
        shape: &Shape,
        chunk: &[S],
        buffers: &'a mut Buffers,
    ) -> &'a [u16] {
        // SAFETY: `self` proves that both features are available.
        unsafe { self.select_inlined(shape, chunk, buffers) }
    }

    #[target_feature(enable = "avx2,bmi1")]
    fn select_inlined<'a, S: Symbol>(
        self,
        shape: &Shape,
        chunk: &[S],
        buffers: &'a mut Buffers,
    ) -> &'a [u16] {
        passes::select(self, shape, chunk, buffers)
    }
}

impl Kernel for Avx2 {
    #[inline(always)]
    fn equal(self, x: &[Key; BLOCK], y: &[Key; BLOCK]) -> u64 {
        // SAFETY: `self` proves that AVX2 is available.
        unsafe { equal(load(x), load(y)) }
    }

    #[inline(always)]
    fn find(self, keys: &[Key; BLOCK], key: Key) -> usize {
        // SAFETY: `self` proves that AVX2 is available.
        unsafe { equal(load(keys), [_mm256_set1_epi16(key); 4]) }.trailing_zeros() as usize
    }
}

#[inline(always)]
fn load(keys: &[Key; BLOCK]) -> [__m256i; 4] {
    // SAFETY: both types are 128 bytes of plain integers, and the read needs no alignment.
    unsafe { keys.as_ptr().cast::<[__m256i; 4]>().read_unaligned() }
}

#[inline]
#[target_feature(enable = "avx2")]
fn equal(x: [__m256i; 4], y: [__m256i; 4]) -> u64 {
    let half = |first: usize| {
        let packed = _mm256_packs_epi16(
            _mm256_cmpeq_epi16(x[first], y[first]),
            _mm256_cmpeq_epi16(x[first + 1], y[first + 1]),
        );
        // Packing interleaves the halves of the vectors.
        u64::from(_mm256_movemask_epi8(_mm256_permute4x64_epi64::<0b11_01_10_00>(packed)) as u32)
    };
    half(0) | half(2) << 32
}
