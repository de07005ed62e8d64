//! The kernel that finds the bytes in which two short blocks differ. It needs only the vectors that
//! every processor of its kind has, so it can be inlined.

#![allow(unsafe_code)]

/// Half a cache line.
pub(crate) const HALF: usize = 32;

/// Bit i tells whether the blocks differ in byte i.
#[inline(always)]
pub(crate) fn differences(x: &[u8; HALF], y: &[u8; HALF]) -> u32 {
    cfg_select! {
        all(target_arch = "x86_64", target_feature = "sse2") => {
            use std::arch::x86_64::{__m128i, _mm_cmpeq_epi8, _mm_movemask_epi8};

            let [x, y]: [[__m128i; 2]; 2] = [bytemuck::cast(*x), bytemuck::cast(*y)];
            // SAFETY: this branch is only built where SSE2 is available.
            let equal = |part: usize| unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(x[part], y[part])) };
            !(equal(0) | equal(1) << 16) as u32
        }
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little") => {
            use std::arch::aarch64::*;

            // SAFETY: this branch is only built where NEON is available, and each load reads one block.
            unsafe {
                // Each equal byte keeps its own bit, and three pairwise sums gather eight of them.
                let bits = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
                let (x, y) = (vld1q_u8_x2(x.as_ptr()), vld1q_u8_x2(y.as_ptr()));
                let low = vandq_u8(vceqq_u8(x.0, y.0), bits);
                let twos = vpaddq_u8(low, vandq_u8(vceqq_u8(x.1, y.1), bits));
                let fours = vpaddq_u8(twos, twos);
                !vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(fours, fours)))
            }
        }
        _ => { !stringology_core::equal_bytes(x, y) as u32 }
    }
}

#[test]
fn both_kernels_mark_the_bytes_that_differ() {
    let rng = &mut test_strings::Rng::new(1);
    for bits in (0..200).map(|_| (rng.bits() & rng.bits()) as u32) {
        let y = std::array::from_fn(|index| 7 + 0x80 * (bits >> index & 1) as u8);
        assert_eq!(differences(&[7; HALF], &y), bits);
        assert_eq!(!stringology_core::equal_bytes(&[7; HALF], &y) as u32, bits);
    }
}
