//! The kernel for little-endian AArch64 processors, with four keys in a vector.

#![allow(unsafe_code)]

use core::arch::aarch64::*;
use core::ops::Range;

use super::interface::{GROUP, Kernel, Key, Lanes, MASK_LEN, Recurrence};
use super::portable::Portable;
use super::shuffle::{loadable_groups, shuffle};

/// The NEON instructions. This module is compiled only for targets that always have them.
#[derive(Clone, Copy)]
pub(in crate::las_vegas) struct Neon;

impl Kernel for Neon {
    #[inline]
    fn detect() -> Option<Self> {
        Some(Self)
    }

    #[inline]
    fn minimum(self, keys: &[Key]) -> Key {
        let Some(last) = keys.last_chunk::<8>() else { return Portable.minimum(keys) };
        // Two running minima, so that neither waits for the other.
        let mut least = [load(last), load(&last[4..])];
        for chunk in keys.as_chunks::<8>().0 {
            least = [min(least[0], load(chunk)), min(least[1], load(&chunk[4..]))];
        }
        // SAFETY: the target has NEON.
        unsafe { vminvq_s32(min(least[0], least[1])) }
    }

    #[inline]
    fn first_at_most(self, keys: &[Key], range: Range<usize>, bound: Key) -> Option<usize> {
        for start in range.clone().step_by(16) {
            let Some(chunk) = keys[start..].first_chunk::<16>() else {
                return Portable.first_at_most(keys, start..range.end, bound);
            };
            // SAFETY: the target has NEON.
            let nibbles = unsafe {
                let found = narrow(|at| vcleq_s32(load(&chunk[at..]), vdupq_n_s32(bound)));
                // A narrowing shift leaves four bits for each key.
                let nibbles = vshrn_n_u16::<4>(vreinterpretq_u16_u8(found));
                vget_lane_u64::<0>(vreinterpret_u64_u8(nibbles))
            };
            if nibbles != 0 {
                let index = start + nibbles.trailing_zeros() as usize / 4;
                return (index < range.end).then_some(index);
            }
        }
        None
    }

    #[inline]
    fn widen(self, keys: &mut [Key], len: usize, offsets: [usize; 3]) {
        let vectors = len.div_ceil(4);
        assert!(offsets.iter().all(|&offset| keys[offset..].len() / 4 >= vectors));
        for vector in 0..vectors {
            // SAFETY: the target has NEON. By the assertion, `vectors` whole vectors follow the
            // start and each offset.
            unsafe {
                let own = keys.as_mut_ptr().add(4 * vector);
                let [a, b, c] = offsets.map(|offset| vld1q_s32(own.add(offset)));
                vst1q_s32(own, min(min(vld1q_s32(own), a), min(b, c)));
            }
        }
    }

    #[inline]
    fn changes(self, keys: &[Key]) -> u64 {
        let keys = &keys[..=MASK_LEN];
        // SAFETY: the target has NEON.
        unsafe {
            // Each comparison keeps one bit of its byte, and three pairwise sums pack eight bytes
            // into one.
            let bits = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let [a, b, c, d] = [0, 16, 32, 48].map(|first| {
                let keys = &keys[first..];
                vandq_u8(narrow(|at| vceqq_s32(load(&keys[at..]), load(&keys[at + 1..]))), bits)
            });
            let quarters = vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d));
            !vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(quarters, quarters)))
        }
    }

    #[inline]
    fn roll<const REVERSED: bool>(
        self,
        recurrence: &Recurrence,
        bytes: &[u8],
        position: usize,
        lanes: &mut Lanes,
        keys: &mut [Key],
    ) {
        let Recurrence { base, entering, leaving, drift, distance } = *recurrence;
        let groups = loadable_groups(recurrence, bytes, position, keys);
        let (whole, rest) = keys.split_at_mut(groups * GROUP);
        let mut current = [load(lanes), load(&lanes[4..])];
        for (index, group) in whole.as_chunks_mut::<GROUP>().0.iter_mut().enumerate() {
            let at = position + index * GROUP;
            // SAFETY: the target has NEON.
            unsafe {
                // The two stores overlap in lane 3, so that the unused lane 7 is not written.
                store(group, current[0]);
                store(&mut group[3..], vextq_s32::<3>(current[0], current[1]));
                for (half, current) in current.iter_mut().enumerate() {
                    let out = weigh::<REVERSED>(bytes, at, half, leaving);
                    let into = weigh::<REVERSED>(bytes, at + distance, half, entering);
                    let change = vaddq_s32(vaddq_s32(out, into), vdupq_n_s32(drift));
                    *current = vmlaq_n_s32(change, *current, base);
                }
            }
        }
        store(lanes, current[0]);
        store(&mut lanes[4..], current[1]);
        Portable.roll::<REVERSED>(recurrence, bytes, position + whole.len(), lanes, rest);
    }
}

/// The first four of `keys`.
#[inline(always)]
fn load(keys: &[Key]) -> int32x4_t {
    // SAFETY: the target has NEON, and the slice covers the vector.
    unsafe { vld1q_s32(keys[..4].as_ptr()) }
}

/// Overwrites the first four of `keys`.
#[inline(always)]
fn store(keys: &mut [Key], vector: int32x4_t) {
    // SAFETY: the target has NEON, and the slice covers the vector.
    unsafe { vst1q_s32(keys[..4].as_mut_ptr(), vector) }
}

#[inline(always)]
fn min(a: int32x4_t, b: int32x4_t) -> int32x4_t {
    // SAFETY: the target has NEON.
    unsafe { vminq_s32(a, b) }
}

/// One byte for each of 16 keys. `compare` gives the outcomes for the four keys from an index on.
#[inline(always)]
fn narrow(compare: impl Fn(usize) -> uint32x4_t) -> uint8x16_t {
    // SAFETY: the target has NEON.
    unsafe {
        let [a, b, c, d] = [0, 4, 8, 12].map(|at| vreinterpretq_u8_u32(compare(at)));
        vuzp1q_u8(vuzp1q_u8(a, b), vuzp1q_u8(c, d))
    }
}

/// The weighted words of seven bytes that start at the four positions from `at + 4 * half` on.
/// The 16 bytes from `at` on must exist.
#[inline(always)]
fn weigh<const REVERSED: bool>(
    bytes: &[u8],
    at: usize,
    half: usize,
    [low, high]: [Key; 2],
) -> int32x4_t {
    let offset = if REVERSED { bytes.len() - 16 - at } else { at };
    // SAFETY: the target has NEON, and the slice covers the vector.
    unsafe {
        let loaded = vld1q_u8(bytes[offset..][..16].as_ptr());
        let pick = |shuffle: &Lanes| {
            vreinterpretq_s32_u8(vqtbl1q_u8(
                loaded,
                vreinterpretq_u8_s32(load(&shuffle[4 * half..])),
            ))
        };
        let first_four = pick(&const { shuffle(REVERSED, 0, 4) });
        let last_three = pick(&const { shuffle(REVERSED, 4, 3) });
        vmlaq_n_s32(vmulq_n_s32(first_four, low), last_three, high)
    }
}
