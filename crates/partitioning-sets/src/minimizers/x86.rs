//! The passes, compiled for x86-64 processors with 256-bit and with 512-bit vectors.

#![allow(unsafe_code)]

use core::arch::x86_64::*;

use stringology_core::Symbol;

use super::passes::{self, BLOCK, Buffers, Choice, Kernel, Key, Shape};

/// Defines a type whose values prove that the processor has some features, and that runs the
/// passes with them.
macro_rules! kernel {
    ($name:ident, $support:ident, $($feature:tt),+) => {
        cpufeatures::new!($support, $($feature),+);

        #[derive(Clone, Copy)]
        pub(super) struct $name(());

        impl $name {
            #[inline]
            pub(super) fn detect() -> Option<Self> {
                $support::get().then_some(Self(()))
            }

            pub(super) fn select<'a, S: Symbol>(
                self,
                shape: &Shape,
                chunk: &[S],
                buffers: &'a mut Buffers,
            ) -> &'a [Choice] {
                // SAFETY: `self` proves that the features are available.
                unsafe { self.select_inlined(shape, chunk, buffers) }
            }

            $(#[target_feature(enable = $feature)])+
            fn select_inlined<'a, S: Symbol>(
                self,
                shape: &Shape,
                chunk: &[S],
                buffers: &'a mut Buffers,
            ) -> &'a [Choice] {
                passes::select(self, shape, chunk, buffers)
            }
        }
    };
}

kernel!(Avx2, has_avx2, "avx2", "bmi1");
// Asking for VBMI leaves out the first processors with AVX-512, which slow down when it is used.
kernel!(Avx512, has_avx512, "avx512bw", "avx512vbmi", "bmi1");

impl Kernel for Avx2 {
    #[inline(always)]
    fn equal(self, x: &[Key; BLOCK], y: &[Key; BLOCK]) -> u64 {
        // SAFETY: `self` proves that AVX2 is available, and the vectors have the size of the arrays.
        unsafe { equal_256(load(x), load(y)) }
    }

    #[inline(always)]
    fn holding(self, keys: &[Key; BLOCK], key: Key) -> u64 {
        // SAFETY: as above.
        unsafe { equal_256(load(keys), [_mm256_set1_epi16(key); 4]) }
    }
}

impl Kernel for Avx512 {
    #[inline(always)]
    fn equal(self, x: &[Key; BLOCK], y: &[Key; BLOCK]) -> u64 {
        // SAFETY: `self` proves that AVX-512 is available, and the vectors have the size of the arrays.
        unsafe { equal_512(load(x), load(y)) }
    }

    #[inline(always)]
    fn holding(self, keys: &[Key; BLOCK], key: Key) -> u64 {
        // SAFETY: as above.
        unsafe { equal_512(load(keys), [_mm512_set1_epi16(key); 2]) }
    }
}

/// # Safety
/// `Vectors` must be an array of integer vectors, as large as the block.
#[inline(always)]
unsafe fn load<Vectors>(keys: &[Key; BLOCK]) -> Vectors {
    // SAFETY: the caller's promise, and the read needs no alignment.
    unsafe { keys.as_ptr().cast::<Vectors>().read_unaligned() }
}

#[inline]
#[target_feature(enable = "avx2")]
fn equal_256(x: [__m256i; 4], y: [__m256i; 4]) -> u64 {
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

#[inline]
#[target_feature(enable = "avx512bw")]
fn equal_512(x: [__m512i; 2], y: [__m512i; 2]) -> u64 {
    let half = |index: usize| u64::from(_mm512_cmpeq_epi16_mask(x[index], y[index]));
    half(0) | half(1) << 32
}
