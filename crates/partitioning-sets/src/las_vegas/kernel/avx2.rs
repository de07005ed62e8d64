//! The kernel for x86-64 processors with AVX2.

#![allow(unsafe_code)]

use core::arch::x86_64::*;
use core::ops::Range;

use super::interface::{GROUP, Kernel, Key, Lanes, MASK_LEN, Recurrence, SCAN_SLACK};
use super::portable::Portable;
use super::shuffle::{loadable_groups, shuffle};

cpufeatures::new!(avx2_support, "avx2");

/// Proof that the processor has AVX2.
#[derive(Clone, Copy)]
pub(in crate::las_vegas) struct Avx2(());

impl Kernel for Avx2 {
    #[inline]
    fn detect() -> Option<Self> {
        avx2_support::get().then_some(Self(()))
    }

    #[inline(always)]
    fn enter(self, work: impl FnOnce()) {
        #[target_feature(enable = "avx2")]
        fn with_avx2(work: impl FnOnce()) {
            work();
        }
        // SAFETY: `self` proves that AVX2 is available.
        unsafe { with_avx2(work) }
    }

    #[inline(always)]
    fn minimum(self, keys: &[Key]) -> Key {
        // SAFETY: `self` proves that AVX2 is available.
        unsafe { minimum(keys) }
    }

    #[inline(always)]
    fn first_at_most(self, keys: &[Key], range: Range<usize>, bound: Key) -> Option<usize> {
        // SAFETY: `self` proves that AVX2 is available.
        unsafe { first_at_most(keys, range, bound) }
    }

    #[inline(always)]
    fn widen(self, keys: &mut [Key], len: usize, offsets: [usize; 3]) {
        // SAFETY: `self` proves that AVX2 is available.
        unsafe { widen(keys, len, offsets) }
    }

    #[inline(always)]
    fn changes(self, keys: &[Key]) -> u64 {
        // SAFETY: `self` proves that AVX2 is available.
        unsafe { changes(keys) }
    }

    #[inline(always)]
    fn roll<const REVERSED: bool>(
        self,
        recurrence: &Recurrence,
        bytes: &[u8],
        position: usize,
        lanes: &mut Lanes,
        keys: &mut [Key],
    ) {
        // SAFETY: `self` proves that AVX2 is available.
        let done = unsafe { roll::<REVERSED>(recurrence, bytes, position, lanes, keys) };
        if done < keys.len() {
            Portable.roll::<REVERSED>(recurrence, bytes, position + done, lanes, &mut keys[done..]);
        }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(keys: &[Key; 8]) -> __m256i {
    // SAFETY: the array is 32 bytes long, and the load needs no alignment.
    unsafe { _mm256_loadu_si256(keys.as_ptr().cast()) }
}

/// One bit for each lane of four comparisons.
#[inline]
#[target_feature(enable = "avx2")]
fn lane_mask(comparison: impl Fn(usize) -> __m256i) -> u32 {
    let packed = _mm256_packs_epi16(
        _mm256_packs_epi32(comparison(0), comparison(1)),
        _mm256_packs_epi32(comparison(2), comparison(3)),
    );
    // Packing interleaves the halves of the vectors.
    let order = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
    _mm256_movemask_epi8(_mm256_permutevar8x32_epi32(packed, order)) as u32
}

#[inline]
#[target_feature(enable = "avx2")]
fn changes(keys: &[Key]) -> u64 {
    let (left, right) = (keys[..MASK_LEN].as_chunks().0, keys[1..=MASK_LEN].as_chunks().0);
    let equal = |vector: usize| _mm256_cmpeq_epi32(load(&left[vector]), load(&right[vector]));
    !(u64::from(lane_mask(equal)) | u64::from(lane_mask(|vector| equal(4 + vector))) << 32)
}

#[inline]
#[target_feature(enable = "avx2")]
fn widen(keys: &mut [Key], len: usize, offsets: [usize; 3]) {
    let vectors = len.div_ceil(8);
    assert!(offsets.iter().all(|&offset| keys[offset..].len() / 8 >= vectors));
    for vector in 0..vectors {
        // SAFETY: by the assertion, `vectors` whole vectors follow the start and each offset.
        unsafe {
            let own = keys.as_mut_ptr().add(8 * vector);
            let at = |offset| _mm256_loadu_si256(own.add(offset).cast());
            let near = _mm256_min_epi32(at(0), at(offsets[0]));
            let far = _mm256_min_epi32(at(offsets[1]), at(offsets[2]));
            _mm256_storeu_si256(own.cast(), _mm256_min_epi32(near, far));
        }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn minimum(keys: &[Key]) -> Key {
    let Some(last) = keys.last_chunk() else { return Portable.minimum(keys) };
    let mut least = load(last);
    for vector in keys.as_chunks().0 {
        least = _mm256_min_epi32(least, load(vector));
    }
    let four = _mm_min_epi32(_mm256_castsi256_si128(least), _mm256_extracti128_si256::<1>(least));
    let two = _mm_min_epi32(four, _mm_shuffle_epi32::<0b1110>(four));
    _mm_cvtsi128_si32(_mm_min_epi32(two, _mm_shuffle_epi32::<0b01>(two)))
}

#[inline]
#[target_feature(enable = "avx2")]
fn first_at_most(keys: &[Key], range: Range<usize>, bound: Key) -> Option<usize> {
    let bounds = _mm256_set1_epi32(bound);
    let mut start = range.start;
    while start < range.end {
        let Some(chunk) = keys[start..].first_chunk::<SCAN_SLACK>() else {
            return Portable.first_at_most(keys, start..range.end, bound);
        };
        let above =
            lane_mask(|vector| _mm256_cmpgt_epi32(load(&chunk.as_chunks().0[vector]), bounds));
        if above != u32::MAX {
            let index = start + above.trailing_ones() as usize;
            return (index < range.end).then_some(index);
        }
        start += SCAN_SLACK;
    }
    None
}

/// Rolls for as long as whole vectors can be loaded. Returns the number of keys written.
#[inline]
#[target_feature(enable = "avx2")]
fn roll<const REVERSED: bool>(
    recurrence: &Recurrence,
    bytes: &[u8],
    position: usize,
    lanes: &mut Lanes,
    keys: &mut [Key],
) -> usize {
    let groups = loadable_groups(recurrence, bytes, position, keys);
    if groups == 0 {
        return 0;
    }
    let first_four = load(&const { shuffle(REVERSED, 0, 4) });
    let last_three = load(&const { shuffle(REVERSED, 4, 3) });
    let weigh = |at: usize, [low, high]: [Key; 2]| {
        let offset = if REVERSED { bytes.len() - 16 - at } else { at };
        // SAFETY: `groups` is small enough that `at + 16 <= bytes.len()` in both calls below.
        let loaded = unsafe { _mm_loadu_si128(bytes.as_ptr().add(offset).cast()) };
        let loaded = _mm256_broadcastsi128_si256(loaded);
        _mm256_add_epi32(
            _mm256_mullo_epi32(_mm256_shuffle_epi8(loaded, first_four), _mm256_set1_epi32(low)),
            _mm256_mullo_epi32(_mm256_shuffle_epi8(loaded, last_three), _mm256_set1_epi32(high)),
        )
    };
    let Recurrence { base, entering, leaving, drift, distance } = *recurrence;
    let change_at = |group: usize| {
        let at = position + group * GROUP;
        let change = _mm256_add_epi32(weigh(at, leaving), weigh(at + distance, entering));
        _mm256_add_epi32(change, _mm256_set1_epi32(drift))
    };
    let next = |current, change| {
        _mm256_add_epi32(_mm256_mullo_epi32(current, _mm256_set1_epi32(base)), change)
    };
    // Each change is summed one step early. Otherwise the compiler adds its terms to `current` one
    // by one, which doubles the chain that limits the loop.
    let (mut current, mut change) = (load(lanes), change_at(0));
    for group in 0..groups - 1 {
        // SAFETY: another group follows in `keys`, and the eighth lane lands on its first key.
        unsafe { _mm256_storeu_si256(keys.as_mut_ptr().add(group * GROUP).cast(), current) };
        (current, change) = (next(current, change), change_at(group + 1));
    }
    // SAFETY: both types are 32 bytes of plain integers.
    let unpack = |vector| unsafe { core::mem::transmute::<__m256i, Lanes>(vector) };
    keys[(groups - 1) * GROUP..][..GROUP].copy_from_slice(&unpack(current)[..GROUP]);
    *lanes = unpack(next(current, change));
    groups * GROUP
}
