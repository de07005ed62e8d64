//! Sorting records in memory, by one pass that deals them into many small bins.
//!
//! Keys are hashes or positions, so they are spread about evenly and most bins get one or two.

/// Fewer records are quicker to sort by comparing.
const FEWEST_DEALT: usize = 48;
/// Bins up to this size are left to one pass of insertion sort.
const SMALL_BIN: usize = 12;

/// Maps keys from `least` to `greatest` onto at most `bins` bins, in order.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    least: u64,
    shift: u32,
}

impl Scale {
    /// `bins` is a power of two above 1.
    pub(super) fn new([least, greatest]: [u64; 2], bins: usize) -> Self {
        let bits = u64::BITS - (greatest - least).leading_zeros();
        Self { least, shift: bits.saturating_sub(bins.ilog2()) }
    }

    #[inline(always)]
    pub(super) fn bin(self, key: u64) -> usize {
        ((key - self.least) >> self.shift) as usize
    }
}

/// `bounds`, the least and the greatest key so far, widened by `keys`.
pub(super) fn widened(bounds: [u64; 2], keys: impl Iterator<Item = u64>) -> [u64; 2] {
    keys.fold(bounds, |[least, greatest], key| [least.min(key), greatest.max(key)])
}

/// Writes `records` to `sorted`, which is as long, in the order of their keys. A key is the first
/// word without its lowest `shift` bits. `spare` is working space, of which half a word for each
/// record is enough.
pub(crate) fn sort_into<const WIDTH: usize>(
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
    let scale = Scale::new(widened([u64::MAX, 0], records.iter().map(key)), ends.len());
    ends.fill(0);
    records.iter().for_each(|record| ends[scale.bin(key(record))] += 1);
    let (mut total, mut largest) = (0, 0);
    for end in &mut *ends {
        largest = largest.max(*end);
        total += std::mem::replace(end, total);
    }
    for record in records {
        let end = &mut ends[scale.bin(key(record))];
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
    let (len, key_bits) = (slots.len() as u64, u64::MAX << shift);
    let slot = |record: &[u64; WIDTH]| {
        let key = record[0] & key_bits;
        let hash = (key ^ key >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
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
