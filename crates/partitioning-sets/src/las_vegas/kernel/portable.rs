//! The kernel for every processor, which also finishes the vector kernels' loops.

use core::ops::Range;

use super::interface::{GROUP, Kernel, Key, Lanes, MASK_LEN, Recurrence};

#[derive(Clone, Copy)]
pub(in crate::las_vegas) struct Portable;

/// The 16 bytes from `position` on, the first one lowest.
#[inline(always)]
fn load<const REVERSED: bool>(bytes: &[u8], position: usize) -> u128 {
    let append = |word, &byte| word << 8 | u128::from(byte);
    if REVERSED {
        let rest = &bytes[..bytes.len().saturating_sub(position)];
        rest.last_chunk().map_or_else(|| rest.iter().fold(0, append), |&b| u128::from_be_bytes(b))
    } else {
        let rest = &bytes[position.min(bytes.len())..];
        rest.first_chunk().map_or_else(|| rest.iter().rfold(0, append), |&b| u128::from_le_bytes(b))
    }
}

/// The term that the low seven bytes of `word` add to a key.
#[inline(always)]
fn weigh(word: u128, [low, high]: [Key; 2]) -> Key {
    let (first_four, last_three) = (word as Key, (word >> 32) as Key & 0xff_ffff);
    first_four.wrapping_mul(low).wrapping_add(last_three.wrapping_mul(high))
}

impl Kernel for Portable {
    #[inline]
    fn detect() -> Option<Self> {
        Some(Self)
    }

    #[inline]
    fn minimum(self, keys: &[Key]) -> Key {
        keys.iter().copied().fold(Key::MAX, Key::min)
    }

    #[inline]
    fn first_at_most(self, keys: &[Key], range: Range<usize>, bound: Key) -> Option<usize> {
        let start = range.start;
        keys[range].iter().position(|&key| key <= bound).map(|index| start + index)
    }

    fn widen(self, keys: &mut [Key], len: usize, offsets: [usize; 3]) {
        for start in (0..len).step_by(8) {
            let mut least = [Key::MAX; 8];
            for offset in [0, offsets[0], offsets[1], offsets[2]] {
                let others = &keys[start + offset..][..8];
                least = core::array::from_fn(|lane| least[lane].min(others[lane]));
            }
            keys[start..][..8].copy_from_slice(&least);
        }
    }

    #[inline]
    fn changes(self, keys: &[Key]) -> u64 {
        keys[..=MASK_LEN]
            .windows(2)
            .rfold(0, |mask, pair| mask << 1 | u64::from(pair[0] != pair[1]))
    }

    fn roll<const REVERSED: bool>(
        self,
        recurrence: &Recurrence,
        bytes: &[u8],
        position: usize,
        lanes: &mut Lanes,
        keys: &mut [Key],
    ) {
        let mut current = *lanes;
        for (index, group) in keys.as_chunks_mut::<GROUP>().0.iter_mut().enumerate() {
            let at = position + index * GROUP;
            let leaving = load::<REVERSED>(bytes, at);
            let entering = load::<REVERSED>(bytes, at + recurrence.distance);
            for lane in 0..GROUP {
                group[lane] = current[lane];
                current[lane] = (current[lane].wrapping_mul(recurrence.base))
                    .wrapping_add(weigh(entering >> (8 * lane), recurrence.entering))
                    .wrapping_add(weigh(leaving >> (8 * lane), recurrence.leaving))
                    .wrapping_add(recurrence.drift);
            }
        }
        *lanes = current;
    }
}
