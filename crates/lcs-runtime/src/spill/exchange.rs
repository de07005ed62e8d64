//! Buckets as bytes, for tasks that share no memory.
//!
//! ```text
//! label | where each bucket starts, and the last ends | bucket 0, its checksum | bucket 1, its checksum | …
//! ```
//!
//! All are little-endian words. The label is a hash of everything that gives the records a meaning. A
//! result may have several sets of buckets, one after the other. An empty bucket takes no word, so
//! the entries of the table carry checks of their own.

use std::io::{self, Write};

use super::buckets::{Buckets, MOST_BUCKETS};
use super::parcels::{Layout, Parcel, Reading};
use super::store::{Stop, Store};
use crate::{GOLDEN_RATIO, mix};

/// What the tasks of one round wrote, usually as one file each.
pub trait TaskResults: Sync {
    /// Fills all of `buffer` from `offset` of what the task with this share wrote.
    ///
    /// # Errors
    /// Any error ends the task, which returns it.
    fn read_at(&self, share: usize, offset: u64, buffer: &mut [u8]) -> io::Result<()>;
}

/// The bits of an entry of the table that count words. The others check it.
const OFFSET: u64 = (1 << 42) - 1;
/// Longer reads would leave the processor's cache before their records are used.
const MOST_READ_WORDS: usize = 1 << 14;

fn entry(label: u64, index: usize, offset: u64) -> u64 {
    mix(mix(label, index as u64), offset) & !OFFSET | offset
}

fn checksum(sum: u64, words: &[u64]) -> u64 {
    words
        .iter()
        .fold(sum, |sum, &word| sum.wrapping_mul(GOLDEN_RATIO).wrapping_add(word ^ word >> 32))
}

/// Empties `sets` into `out`. `area` has room to [unpack](Store::unpack) any parcel among them.
pub fn export(
    store: &Store,
    sets: &[(&Buckets, Layout)],
    label: u64,
    area: &mut [u64],
    out: &mut dyn Write,
) -> Result<(), Stop> {
    let mut write = |words: &[u64]| {
        let written = match cfg!(target_endian = "little") {
            true => out.write_all(bytemuck::cast_slice(words)),
            false => words.iter().try_for_each(|word| out.write_all(&word.to_le_bytes())),
        };
        written.unwrap_or_else(|cause| store.stop(Stop::Io(cause)));
    };
    let buckets = || sets.iter().flat_map(|&set| (0..MOST_BUCKETS).map(move |at| (set, at)));
    let mut offset = 2 + (sets.len() * MOST_BUCKETS) as u64;
    write(&[label, entry(label, 0, offset)]);
    for (index, ((set, layout), bucket)) in buckets().enumerate() {
        let chain = set.take(bucket);
        let words = store.unpacked_words(chain, layout, area) as u64;
        set.put(bucket, chain);
        offset += words + u64::from(words > 0);
        if offset > OFFSET {
            let cause = "a task's result is too large; take more shares";
            return Err(Stop::Io(io::Error::new(io::ErrorKind::InvalidInput, cause)));
        }
        write(&[entry(label, index + 1, offset)]);
    }
    for (index, ((set, layout), bucket)) in buckets().enumerate() {
        let (chain, mut sum) = (set.take(bucket), mix(label, index as u64));
        store.for_each_unpacked(&chain.into(), layout, Reading::Frees, area, &mut |words| {
            sum = checksum(sum, words);
            write(words);
        });
        if chain.words > 0 {
            write(&[sum]);
        }
    }
    store.result()
}

/// The buckets that some tasks have exported.
pub struct Import<'a> {
    /// What the tasks wrote.
    pub results: &'a dyn TaskResults,
    /// The label that they must have given to [`export`].
    pub label: u64,
}

/// Gets the number of a bucket, and some of its records.
type VisitRecords<'v> = &'v mut dyn FnMut(usize, &[u64]);

impl Import<'_> {
    /// Passes on some `buckets`, which are in order, of one set of one share. They are only known to be
    /// undamaged if this succeeds. `buffer` has room for two of the longest records.
    pub fn visit(
        &self,
        (share, set): (usize, usize),
        buckets: &[usize],
        layout: Layout,
        buffer: &mut [u64],
        visit: VisitRecords,
    ) -> Result<(), Stop> {
        let (Some(&first), Some(&last)) = (buckets.first(), buckets.last()) else { return Ok(()) };
        let table = &mut [0; MOST_BUCKETS + 1][..last + 2];
        self.read(share, 1 + (set * MOST_BUCKETS + first) as u64, &mut table[first..])?;
        let is_sound =
            |at: usize| table[at] == entry(self.label, set * MOST_BUCKETS + at, table[at] & OFFSET);
        if !(first..table.len()).all(is_sound) {
            return Err(self.fault(share));
        }
        let len = buffer.len().min(MOST_READ_WORDS);
        let buffer = &mut buffer[..len];
        for &bucket in buckets {
            let (mut next, end) = (table[bucket] & OFFSET, table[bucket + 1] & OFFSET);
            let (mut sum, mut held) = (mix(self.label, (set * MOST_BUCKETS + bucket) as u64), 0);
            while next < end {
                // The word after the last records is their checksum.
                let words = (end - 1 - next).min((len - 1 - held) as u64) as usize;
                let is_last = next + words as u64 + 1 == end;
                self.read(share, next, &mut buffer[held..][..words + usize::from(is_last)])?;
                sum = checksum(sum, &buffer[held..][..words]);
                (next, held) = (next + words as u64 + u64::from(is_last), held + words);
                let whole = whole_records(layout, &buffer[..held]);
                if whole == 0 || is_last && (buffer[held] != sum || whole < held) {
                    return Err(self.fault(share));
                }
                visit(bucket, &buffer[..whole]);
                buffer.copy_within(whole..held, 0);
                held -= whole;
            }
        }
        Ok(())
    }

    fn read(&self, share: usize, word: u64, words: &mut [u64]) -> Result<(), Stop> {
        let read = self.results.read_at(share, 8 * word, bytemuck::cast_slice_mut(words));
        words.iter_mut().for_each(|word| *word = u64::from_le(*word));
        read.map_err(Stop::Io)
    }

    /// Why a check of this share has failed.
    fn fault(&self, share: usize) -> Stop {
        let mut label = [0];
        let cause = match self.read(share, 0, &mut label) {
            Err(stop) => return stop,
            Ok(()) if label == [self.label] => "is damaged",
            Ok(()) => "comes from other inputs, other settings or another version",
        };
        Stop::Io(io::Error::new(io::ErrorKind::InvalidData, format!("a task's result {cause}")))
    }
}

/// How many of `words` belong to records that are all there.
fn whole_records(layout: Layout, words: &[u64]) -> usize {
    match layout {
        Layout::Words(width) => words.len() / width * width,
        Layout::Parcels => Parcel::each(words).map(|parcel| Parcel::words(parcel.body.len())).sum(),
    }
}
