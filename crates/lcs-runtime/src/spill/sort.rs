//! Sorting records in memory, by one pass that deals them into many small bins.
//!
//! Keys are hashes or positions, so they are spread about evenly and most bins get one or two.

use crate::GOLDEN_RATIO;

/// Fewer records are quicker to sort by comparing.
const FEWEST_DEALT: usize = 48;
/// Bins up to this size are left to one pass of insertion sort.
const SMALL_BIN: usize = 12;

/// The range of some keys.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) least: u64,
    pub(super) greatest: u64,
}

impl Bounds {
    pub(super) const NONE: Self = Self { least: u64::MAX, greatest: 0 };

    pub(super) fn widened(self, keys: impl Iterator<Item = u64>) -> Self {
        keys.fold(self, |old, key| Self {
            least: old.least.min(key),
            greatest: old.greatest.max(key),
        })
    }

    /// Maps these keys in order onto at most `bins` bins, a power of two above 1.
    #[inline]
    pub(super) fn scale(self, bins: usize) -> impl Fn(u64) -> usize {
        let bits = u64::BITS - (self.greatest - self.least).leading_zeros();
        let shift = bits.saturating_sub(bins.ilog2());
        #[inline(always)]
        move |key| ((key - self.least) >> shift) as usize
    }
}

/// Writes `records` to `sorted`, which is as long, in the order of their keys. A key is the first
/// word without its lowest `shift` bits. `spare` is working space, of which half a word for each
/// record is enough.
pub fn sort_into<const WIDTH: usize>(
    records: &[[u64; WIDTH]],
    shift: u32,
    sorted: &mut [[u64; WIDTH]],
    spare: &mut [u64],
) {
    let key = |record: &[u64; WIDTH]| record[0] >> shift;
    let most_bins = records.len().min(2 * spare.len());
    if most_bins < FEWEST_DEALT || u32::try_from(records.len()).is_err() {
        sorted.copy_from_slice(records);
        return sorted.sort_unstable_by_key(key);
    }
    let ends: &mut [u32] = &mut bytemuck::cast_slice_mut(spare)[..1 << most_bins.ilog2()];
    let bin = Bounds::NONE.widened(records.iter().map(key)).scale(ends.len());
    ends.fill(0);
    records.iter().for_each(|record| ends[bin(key(record))] += 1);
    let (mut total, mut largest) = (0, 0);
    for end in &mut *ends {
        largest = largest.max(*end);
        total += std::mem::replace(end, total);
    }
    for record in records {
        let end = &mut ends[bin(key(record))];
        sorted[*end as usize] = *record;
        *end += 1;
    }
    if largest as usize > SMALL_BIN {
        let mut start = 0;
        for end in ends.iter().map(|&end| end as usize) {
            if end - start > SMALL_BIN {
                sorted[start..end].sort_unstable_by_key(key);
            }
            start = end;
        }
    }
    for index in 1..sorted.len() {
        let (record, mut hole) = (sorted[index], index);
        while hole > 0 && key(&sorted[hole - 1]) > key(&record) {
            sorted[hole] = sorted[hole - 1];
            hole -= 1;
        }
        sorted[hole] = record;
    }
}

/// Moves to the front every record that shares its key with another, and returns how many records
/// it kept. Keys must be hashes. About a tenth of the records with a unique key are kept too, by
/// chance. `spare` has at least a word for each record, and `shift` is as for [`sort_into`].
pub(super) fn drop_most_singles<const WIDTH: usize>(
    records: &mut [[u64; WIDTH]],
    shift: u32,
    spare: &mut [u64],
) -> usize {
    if records.len() < FEWEST_DEALT {
        return records.len();
    }
    // A slot is 1 after one record has fallen on it, and stays above 1 after any more.
    let slots: &mut [u8] = bytemuck::cast_slice_mut(&mut spare[..records.len().min(1 << 28)]);
    let len = slots.len() as u64;
    let slot = |record: &[u64; WIDTH]| {
        let key = record[0] >> shift << shift;
        let hash = (key ^ key >> 32).wrapping_mul(GOLDEN_RATIO) >> 32;
        ((hash * len) >> 32) as usize
    };
    slots.fill(0);
    for slot in records.iter().map(slot) {
        slots[slot] = slots[slot] << 1 | 1;
    }
    let mut kept = 0;
    for index in 0..records.len() {
        let record = records[index];
        records[kept] = record;
        kept += usize::from(slots[slot(&record)] > 1);
    }
    kept
}
