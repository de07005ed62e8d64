//! The selection, compiled for x86-64 processors with 256-bit and with 512-bit vectors.

#![allow(unsafe_code)]

use core::arch::x86_64::*;
use core::mem::transmute;

use super::chunk::{self, Buffers, Shape};
use super::kernel::{BLOCK, Block, Kernel};

/// Defines a type whose values prove that the processor has some features, and that selects with them.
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

            /// See [`chunk::select`].
            pub(super) fn select(
                self,
                shape: &Shape,
                chunk: &[u8],
                symbol_bytes: usize,
                buffers: &mut Buffers,
            ) -> usize {
                // SAFETY: `self` proves that the features are available.
                unsafe { self.select_inlined(shape, chunk, symbol_bytes, buffers) }
            }

            $(#[target_feature(enable = $feature)])+
            fn select_inlined(
                self,
                shape: &Shape,
                chunk: &[u8],
                symbol_bytes: usize,
                buffers: &mut Buffers,
            ) -> usize {
                chunk::select(self, shape, chunk, symbol_bytes, buffers)
            }
        }
    };
}

kernel!(Avx2, has_avx2, "avx2", "bmi1", "popcnt");
kernel!(Avx512, has_avx512, "avx512bw", "avx512vbmi2", "bmi1", "popcnt");

impl Kernel for Avx2 {
    #[inline(always)]
    fn equal(self, x: &Block, y: &Block) -> u64 {
        // SAFETY: `self` proves that AVX2 is available, and any bytes are a valid vector.
        unsafe {
            let [x, y] = transmute::<[Block; 2], [[__m256i; 2]; 2]>([*x, *y]);
            let low = _mm256_movemask_epi8(_mm256_cmpeq_epi8(x[0], y[0])) as u32;
            let high = _mm256_movemask_epi8(_mm256_cmpeq_epi8(x[1], y[1])) as u32;
            u64::from(low) | u64::from(high) << 32
        }
    }
}

const INDEXES: Block = {
    let (mut indexes, mut index) = ([0; BLOCK], 0);
    while index < BLOCK {
        indexes[index] = index as u8;
        index += 1;
    }
    indexes
};

impl Kernel for Avx512 {
    #[inline(always)]
    fn equal(self, x: &Block, y: &Block) -> u64 {
        // SAFETY: `self` proves that AVX-512 is available, and any bytes are a valid vector.
        unsafe {
            let [x, y] = transmute::<[Block; 2], [__m512i; 2]>([*x, *y]);
            _mm512_cmpeq_epi8_mask(x, y)
        }
    }

    #[inline(always)]
    fn list_ones(self, bits: u64, base: u16, _: usize, list: &mut [u16; BLOCK]) {
        let halves = list.as_chunks_mut::<32>().0;
        // SAFETY: `self` proves that AVX-512 is available, and any bytes are valid on both sides.
        unsafe {
            let ones = _mm512_maskz_compress_epi8(bits, transmute::<Block, __m512i>(INDEXES));
            let base = _mm512_set1_epi16(base as i16);
            let low = _mm512_cvtepu8_epi16(_mm512_castsi512_si256(ones));
            halves[0] = transmute::<__m512i, [u16; 32]>(_mm512_add_epi16(low, base));
            if bits.count_ones() > 32 {
                let high = _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64::<1>(ones));
                halves[1] = transmute::<__m512i, [u16; 32]>(_mm512_add_epi16(high, base));
            }
        }
    }
}
