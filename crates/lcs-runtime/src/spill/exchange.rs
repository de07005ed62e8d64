//! Buckets as bytes, for tasks that share no memory.
//!
//! ```text
//! label | where each bucket ends | bucket 0, its checksum | bucket 1, its checksum | …
//! ```
//!
//! All are little-endian words. The label is a hash of everything that gives the records a meaning.
//! There are two sets of buckets, one after the other, for two kinds of record.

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

const BUCKETS: usize = 2 * MOST_BUCKETS;
const HEADER_WORDS: usize = 1 + BUCKETS;
/// The buffer with which a bucket is copied to the store.
const READ_WORDS: usize = 4 * MOST_BLOCK_WORDS;
/// Whole records of any width that is exchanged fill a multiple of this many words.
const RECORD_WORDS: usize = 6;

fn checksum(sum: u64, words: &[u64]) -> u64 {
    words
        .iter()
        .fold(sum, |sum, &word| sum.wrapping_mul(GOLDEN_RATIO).wrapping_add(word ^ word >> 32))
}

/// Empties both `sets` into `out`.
pub fn export(
    store: &Store,
    sets: [&Buckets; 2],
    label: u64,
    out: &mut dyn Write,
) -> Result<(), Stop> {
    let mut write = |words: &mut [u64]| {
        words.iter_mut().for_each(|word| *word = word.to_le());
        out.write_all(bytemuck::cast_slice(words)).map_err(Stop::Io)
    };
    let mut header = [label; HEADER_WORDS];
    let mut end = HEADER_WORDS;
    for (entry, words) in header[1..].iter_mut().zip(sets.iter().flat_map(|set| set.sizes())) {
        end += words + 1;
        *entry = end as u64;
    }
    write(&mut header)?;
    let mut block = [0; MOST_BLOCK_WORDS];
    for bucket in 0..BUCKETS {
        let mut chain = sets[bucket / MOST_BUCKETS].take(bucket % MOST_BUCKETS);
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
    /// The words in each bucket, over all shares, for each set. The buckets of the second set are
    /// numbered after those of the first.
    pub fn sizes(&self) -> Result<[[usize; MOST_BUCKETS]; 2], Stop> {
        let mut sizes = [[0usize; MOST_BUCKETS]; 2];
        let mut header = [0; HEADER_WORDS];
        for share in 0..self.shares {
            self.read(share, 0, &mut header)?;
            if std::mem::replace(&mut header[0], HEADER_WORDS as u64) != self.label {
                return Err(invalid("comes from other inputs, other settings or another version"));
            }
            for (size, ends) in sizes.as_flattened_mut().iter_mut().zip(header.windows(2)) {
                let words = ends[1].saturating_sub(ends[0]).saturating_sub(1);
                *size = size.saturating_add(words as usize);
            }
        }
        Ok(sizes)
    }

    /// Copies one bucket of all shares to `store`, which remembers any failure.
    #[inline(never)]
    pub fn bucket(&self, store: &Store, bucket: usize) -> Chain {
        let (mut chain, mut buffer, mut block) =
            (Chain::default(), [0; READ_WORDS], [0; MOST_BLOCK_WORDS]);
        let most = (store.block_words - LINK_WORDS) / RECORD_WORDS * RECORD_WORDS;
        for share in 0..self.shares {
            self.visit(store, (share, bucket), &mut buffer, &mut |words| {
                for words in words.chunks(most) {
                    block[..words.len()].copy_from_slice(words);
                    store.push(&mut block[..words.len() + LINK_WORDS], |relink| relink(&mut chain));
                }
            });
        }
        chain
    }

    /// Passes on one bucket of one share, in whole records that fill `buffer`. They are only known to
    /// be undamaged at the end, if `store` has not stopped.
    pub fn visit(
        &self,
        store: &Store,
        (share, bucket): (usize, usize),
        buffer: &mut [u64],
        visit: &mut dyn FnMut(&[u64]),
    ) {
        let mut read_all = || {
            let mut range = [0; 2];
            self.read(share, bucket as u64, &mut range)?;
            let mut next = if bucket == 0 { HEADER_WORDS as u64 } else { range[0] };
            let end = range[1].saturating_sub(1);
            let most = (buffer.len() - 1) / RECORD_WORDS * RECORD_WORDS;
            let mut sum = mix(self.label, bucket as u64);
            while !store.has_stopped() {
                // The word after the last records is their checksum.
                let words = end.saturating_sub(next).min(most as u64) as usize;
                self.read(share, next, &mut buffer[..words + 1])?;
                (next, sum) = (next + words as u64, checksum(sum, &buffer[..words]));
                if next >= end && buffer[words] != sum {
                    return Err(invalid("is damaged"));
                }
                visit(&buffer[..words]);
                if next >= end {
                    break;
                }
            }
            Ok(())
        };
        if !store.has_stopped() {
            read_all().unwrap_or_else(|stop| store.stop(stop));
        }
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
