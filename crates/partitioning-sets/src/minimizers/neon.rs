//! The kernel for 64-bit ARM processors, all of which have NEON.

#![allow(unsafe_code)]

use core::arch::aarch64::*;

use super::kernel::{Block, Kernel};

#[derive(Clone, Copy)]
pub(super) struct Neon;

impl Kernel for Neon {
    /// NEON cannot gather a bit from each lane. But this load deals the bytes to four vectors in
    /// turn, so that shifts can merge four neighbouring results into each lane, and then two lanes.
    #[inline(always)]
    fn equal(self, x: &Block, y: &Block) -> u64 {
        // SAFETY: this module is only built where NEON is available, and each load reads one block.
        unsafe {
            let (x, y) = (vld4q_u8(x.as_ptr()), vld4q_u8(y.as_ptr()));
            let low = vsriq_n_u8::<1>(vceqq_u8(x.1, y.1), vceqq_u8(x.0, y.0));
            let high = vsriq_n_u8::<1>(vceqq_u8(x.3, y.3), vceqq_u8(x.2, y.2));
            let four = vsriq_n_u8::<2>(high, low);
            let eight = vshrn_n_u16::<4>(vreinterpretq_u16_u8(vsriq_n_u8::<4>(four, four)));
            vget_lane_u64::<0>(vreinterpret_u64_u8(eight))
        }
    }
}
