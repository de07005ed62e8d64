//! Buckets as bytes, for tasks that share no memory.
//!
//! ```text
//! label | where each bucket ends | bucket 0, its checksum | bucket 1, its checksum | …
//! ```
//!
//! All are little-endian words. The label is a hash of everything that gives the records a meaning.

use std::io::{self, Write};

use super::buckets::{Buckets, MOST_BUCKETS};
use super::store::{Chain, LINK_WORDS, MOST_BLOCK_WORDS, Stop, Store};
use crate::{GOLDEN_RATIO, mix};

/// What the tasks of one round wrote, usually as one file each.
pub trait TaskResults: Sync {
    /// Fills all of `buffer` from `offset` of what the task with this share wrote.
    ///
    /// # Errors
    /// Any error ends the task, which returns it.
    fn read_at(&self, share: usize, offset: u64, buffer: &mut [u8]) -> io::Result<()>;
}

const HEADER_WORDS: usize = 1 + MOST_BUCKETS;
/// Whole records of any width that is exchanged fill a multiple of this many words.
const RECORD_WORDS: usize = 6;

fn checksum(sum: u64, words: &[u64]) -> u64 {
    words
        .iter()
        .fold(sum, |sum, &word| sum.wrapping_mul(GOLDEN_RATIO).wrapping_add(word ^ word >> 32))
}

/// Empties `buckets` into `out`.
pub fn export(
    store: &Store,
    buckets: &Buckets,
    label: u64,
    out: &mut dyn Write,
) -> Result<(), Stop> {
    let mut write = |words: &mut [u64]| {
        words.iter_mut().for_each(|word| *word = word.to_le());
        out.write_all(bytemuck::cast_slice(words)).map_err(Stop::Io)
    };
    let mut header = [label; HEADER_WORDS];
    let mut end = HEADER_WORDS;
    for (entry, words) in header[1..].iter_mut().zip(buckets.sizes()) {
        end += words + 1;
        *entry = end as u64;
    }
    write(&mut header)?;
    let mut block = [0; MOST_BLOCK_WORDS];
    for bucket in 0..MOST_BUCKETS {
        let mut chain = buckets.take(bucket);
        let mut sum = mix(label, bucket as u64);
        while let Some(words) = store.pop(&mut chain, &mut block) {
            sum = checksum(sum, &block[..words]);
            write(&mut block[..words])?;
        }
        write(&mut [sum])?;
    }
    store.result()
}

/// The buckets that some tasks have exported.
pub struct Import<'a> {
    /// What the tasks wrote.
    pub results: &'a dyn TaskResults,
    /// How many tasks there were.
    pub shares: usize,
    /// The label that they must have given to [`export`].
    pub label: u64,
}

impl Import<'_> {
    /// The words in each bucket, over all shares.
    pub fn sizes(&self) -> Result<[usize; MOST_BUCKETS], Stop> {
        let mut sizes = [0usize; MOST_BUCKETS];
        let mut header = [0; HEADER_WORDS];
        for share in 0..self.shares {
            self.read(share, 0, &mut header)?;
            if std::mem::replace(&mut header[0], HEADER_WORDS as u64) != self.label {
                return Err(invalid("comes from other inputs, other settings or another version"));
            }
            for (size, ends) in sizes.iter_mut().zip(header.windows(2)) {
                let words = ends[1].saturating_sub(ends[0]).saturating_sub(1);
                *size = size.saturating_add(words as usize);
            }
        }
        Ok(sizes)
    }

    /// Copies one bucket of all shares to `store`, which remembers any failure.
    pub fn bucket(&self, store: &Store, bucket: usize) -> Chain {
        let mut chain = Chain::default();
        let append = |share| self.append(store, share, bucket, &mut chain);
        (0..self.shares).try_for_each(append).unwrap_or_else(|stop| store.stop(stop));
        chain
    }

    fn append(
        &self,
        store: &Store,
        share: usize,
        bucket: usize,
        chain: &mut Chain,
    ) -> Result<(), Stop> {
        let mut range = [0; 2];
        self.read(share, bucket as u64, &mut range)?;
        let mut next = if bucket == 0 { HEADER_WORDS as u64 } else { range[0] };
        let end = range[1].saturating_sub(1);
        let most = (store.block_words - LINK_WORDS) / RECORD_WORDS * RECORD_WORDS;
        let mut block = [0; MOST_BLOCK_WORDS];
        let mut sum = mix(self.label, bucket as u64);
        while next < end && !store.has_stopped() {
            let words = (end - next).min(most as u64) as usize;
            self.read(share, next, &mut block[..words])?;
            (next, sum) = (next + words as u64, checksum(sum, &block[..words]));
            store.push(&mut block[..words + LINK_WORDS], |relink| relink(chain));
        }
        self.read(share, end, &mut block[..1])?;
        if block[0] == sum { Ok(()) } else { Err(invalid("is damaged")) }
    }

    fn read(&self, share: usize, word: u64, words: &mut [u64]) -> Result<(), Stop> {
        let read =
            self.results.read_at(share, word.saturating_mul(8), bytemuck::cast_slice_mut(words));
        words.iter_mut().for_each(|word| *word = u64::from_le(*word));
        read.map_err(Stop::Io)
    }
}

fn invalid(cause: &str) -> Stop {
    Stop::Io(io::Error::new(io::ErrorKind::InvalidData, format!("a task's result {cause}")))
}
