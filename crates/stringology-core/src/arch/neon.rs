//! The 128-bit vectors of little-endian AArch64 processors.

#![allow(unsafe_code)]

use core::arch::aarch64::*;
use core::ops::Range;

use super::layout::Probes;
use super::vector::{self, Simd};
use crate::symbol::Symbol;

/// The NEON instructions. This module is compiled only for targets that always have them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Neon;

impl Neon {
    #[inline]
    pub(super) fn detect() -> Option<Self> {
        Some(Self)
    }

    #[inline]
    pub(super) fn prefix(self, a: &[u8], b: &[u8]) -> usize {
        vector::prefix(self, a, b)
    }

    #[inline]
    pub(super) fn suffix(self, a: &[u8], b: &[u8]) -> usize {
        vector::suffix(self, a, b)
    }

    pub(super) fn sift<S: Symbol, const REVERSED: bool>(
        self,
        probes: &Probes,
        pattern: &[S],
        text: &[S],
        starts: Range<usize>,
    ) -> usize {
        vector::sift::<S, REVERSED, _>(self, probes, pattern, text, starts)
    }
}

impl Simd<16> for Neon {
    type Vector = uint8x16_t;
    const BITS_PER_BYTE: usize = 4;

    #[inline(always)]
    fn load(self, bytes: &[u8; 16]) -> uint8x16_t {
        // SAFETY: the target has NEON, and the reference covers the vector.
        unsafe { vld1q_u8(bytes.as_ptr()) }
    }

    #[inline(always)]
    fn splat(self, symbol: u64, width: usize) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe {
            match width {
                1 => vdupq_n_u8(symbol as u8),
                2 => vreinterpretq_u8_u16(vdupq_n_u16(symbol as u16)),
                4 => vreinterpretq_u8_u32(vdupq_n_u32(symbol as u32)),
                _ => vreinterpretq_u8_u64(vdupq_n_u64(symbol)),
            }
        }
    }

    #[inline(always)]
    fn equal(self, a: uint8x16_t, b: uint8x16_t, width: usize) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe {
            match width {
                1 => vceqq_u8(a, b),
                2 => vreinterpretq_u8_u16(vceqq_u16(
                    vreinterpretq_u16_u8(a),
                    vreinterpretq_u16_u8(b),
                )),
                4 => vreinterpretq_u8_u32(vceqq_u32(
                    vreinterpretq_u32_u8(a),
                    vreinterpretq_u32_u8(b),
                )),
                _ => vreinterpretq_u8_u64(vceqq_u64(
                    vreinterpretq_u64_u8(a),
                    vreinterpretq_u64_u8(b),
                )),
            }
        }
    }

    #[inline(always)]
    fn and(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vandq_u8(a, b) }
    }

    /// No instruction gathers one bit from each byte. A narrowing shift keeps the middle eight
    /// bits of each pair of bytes, which is four bits from each.
    #[inline(always)]
    fn mask(self, comparison: uint8x16_t) -> u64 {
        // SAFETY: the target has NEON.
        unsafe {
            let halves = vshrn_n_u16::<4>(vreinterpretq_u16_u8(comparison));
            vget_lane_u64::<0>(vreinterpret_u64_u8(halves))
        }
    }
}
