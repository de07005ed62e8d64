//! The hash table of sampled grams: chained, at about seven bytes a sample, filled by all threads.
//!
//! Threads link a chain in any order, but its members and its count are always the same.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::Plan;
use super::filter::{Filter, slot};
use super::samples::{Positions, Samples};
use crate::Symbol;
use crate::fingerprint::GramHasher;
use crate::runtime::{Job, Step, WAVE, Workers, prefetch, zeroed};

/// The most samples that a bucket can count.
pub(crate) const LONGEST_CHAIN: usize = 63;

// A bucket is `count:6 | entry:26` and a link is `tag:6 | entry:26`. An entry is a sample's
// number in the table plus one, and 0 ends a chain.
const ENTRY_BITS: u32 = 26;
const ENTRY_MASK: u32 = (1 << ENTRY_BITS) - 1;
const SAMPLES_PER_BUCKET: usize = 2;
const SAMPLES_PER_TASK: usize = 1 << 16;
const NANOS_PER_SAMPLE: usize = 15;
/// How many insertions have their memory accesses in flight together.
const BATCH: usize = 64;

#[inline(always)]
fn tag(hash: u64) -> u32 {
    hash as u32 & !ENTRY_MASK
}

#[inline(always)]
fn count(bucket: u32) -> usize {
    (bucket >> ENTRY_BITS) as usize
}

/// What the table keeps of one sample.
#[derive(Clone, Copy)]
pub(super) struct Link(u32);

impl Link {
    #[inline(always)]
    pub(super) fn next(self) -> u32 {
        self.0 & ENTRY_MASK
    }

    #[inline(always)]
    pub(super) fn may_have(self, hash: u64) -> bool {
        self.0 & !ENTRY_MASK == tag(hash)
    }
}

pub(crate) struct Table<'a, S> {
    text: &'a [S],
    positions: Positions<'a>,
    hasher: GramHasher,
    /// A bucket with this many samples is crowded: it takes no more, and its chain is never read.
    crowd: usize,
    piece: Range<usize>,
    filter: Filter,
    buckets: Box<[AtomicU32]>,
    links: Box<[AtomicU32]>,
}

impl Table<'_, ()> {
    pub(crate) const MOST_SAMPLES: usize = ENTRY_MASK as usize;

    pub(crate) fn heap_bytes(samples: usize) -> usize {
        let words = samples.div_ceil(SAMPLES_PER_BUCKET) + samples + 1;
        Filter::heap_bytes(samples) + words * size_of::<u32>()
    }
}

impl<'a, S: Symbol> Table<'a, S> {
    /// An empty table with room for `capacity` samples. The caller has charged for it.
    pub(crate) fn new(
        samples: &'a Samples<S>,
        plan: Plan,
        capacity: usize,
        seed: u64,
    ) -> Step<Self> {
        Ok(Self {
            text: samples.text,
            positions: samples.positions(),
            hasher: GramHasher::new(plan.gram_len, seed),
            crowd: plan.crowd,
            piece: 0..0,
            filter: Filter::new(capacity)?,
            buckets: zeroed(capacity.div_ceil(SAMPLES_PER_BUCKET))?,
            links: zeroed(capacity + 1)?,
        })
    }

    /// Replaces the contents with the samples numbered `piece`.
    pub(crate) fn fill(&mut self, job: &mut Job<S>, piece: Range<usize>) -> Step {
        // Writing first also spares fresh pages a read fault ahead of their write fault.
        clear(&mut self.filter.words, job.workers);
        clear(&mut self.buckets, job.workers);
        job.statistics.pieces += u64::from(piece.start > 0);
        job.statistics.samples += piece.len() as u64;
        self.piece = piece;
        let len = self.piece.len();
        let task_len = len.div_ceil(WAVE).clamp(BATCH, SAMPLES_PER_TASK);
        // A sparse sample is likely to be the first access to its page.
        let nanos_per_sample = NANOS_PER_SAMPLE + self.positions.step.min(1 << 16) / 32;
        for wave in (0..len).step_by(task_len * WAVE) {
            job.heartbeat()?;
            let end = len.min(wave + task_len * WAVE);
            job.workers.run(
                (wave..end).step_by(task_len),
                (end - wave) * nanos_per_sample,
                |first| {
                    self.insert(first as u32 + 1..end.min(first + task_len) as u32 + 1);
                },
            );
        }
        Ok(())
    }

    fn insert(&self, entries: Range<u32>) {
        let (mut starts, mut hashes) = ([0; BATCH], [0; BATCH]);
        let mut positions =
            self.positions.of_range(self.number(entries.start)..self.number(entries.end));
        for first in entries.clone().step_by(BATCH) {
            let batch = first..entries.end.min(first + BATCH as u32);
            for (start, position) in starts.iter_mut().zip(&mut positions) {
                *start = position;
                prefetch(self.text, *start);
                prefetch(self.text, *start + self.hasher.len() - 1);
            }
            self.hasher.hash_each(self.text, &starts[..batch.len()], |index, hash| {
                hashes[index % BATCH] = hash;
                self.filter.prefetch(hash);
                self.prefetch_bucket(hash);
            });
            for (&hash, entry) in hashes.iter().zip(batch) {
                self.filter.insert(hash);
                let push = |old| {
                    (count(old) < self.crowd)
                        .then(|| (old & !ENTRY_MASK) + (1 << ENTRY_BITS) + entry)
                };
                if let Ok(old) = self.bucket(hash).fetch_update(Relaxed, Relaxed, push) {
                    self.links[entry as usize].store(tag(hash) | (old & ENTRY_MASK), Relaxed);
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn prefetch_around(&self, position: usize) {
        prefetch(self.text, position.wrapping_sub(8));
        prefetch(self.text, position + self.hasher.len().max(32));
    }

    #[inline(always)]
    pub(super) fn prefetch_bucket(&self, hash: u64) {
        prefetch(&self.buckets, slot(hash, self.buckets.len()));
    }

    #[inline(always)]
    pub(super) fn prefetch_link(&self, entry: u32) {
        prefetch(&self.links, entry as usize);
    }

    /// The start of the chain for `hash`, or `None` if its bucket is crowded.
    #[inline(always)]
    pub(super) fn first_entry(&self, hash: u64) -> Option<u32> {
        let bucket = self.bucket(hash).load(Relaxed);
        (count(bucket) < self.crowd).then_some(bucket & ENTRY_MASK)
    }

    #[inline(always)]
    pub(super) fn link(&self, entry: u32) -> Link {
        Link(self.links[entry as usize].load(Relaxed))
    }

    pub(super) fn filter(&self) -> &Filter {
        &self.filter
    }

    pub(super) fn hasher(&self) -> &GramHasher {
        &self.hasher
    }

    #[inline(always)]
    fn bucket(&self, hash: u64) -> &AtomicU32 {
        &self.buckets[slot(hash, self.buckets.len())]
    }

    #[inline(always)]
    pub(super) fn position(&self, entry: u32) -> usize {
        self.positions.get(self.number(entry))
    }

    #[inline(always)]
    fn number(&self, entry: u32) -> usize {
        self.piece.start + entry as usize - 1
    }

    pub(crate) fn hash(&self, text: &[S], position: usize) -> u64 {
        self.hasher.hash(text, position)
    }

    /// Whether a probe with this hash meets a crowd.
    pub(crate) fn is_crowded(&self, hash: u64) -> bool {
        self.filter.may_contain(hash) && self.first_entry(hash).is_none()
    }

    /// The samples that may have this hash, in no fixed order; none if it meets a crowd.
    pub(crate) fn candidates(&self, hash: u64) -> impl Iterator<Item = usize> {
        let first = self.first_entry(hash).filter(|_| self.filter.may_contain(hash));
        std::iter::successors(first, |&entry| Some(self.link(entry).next()))
            .take_while(|&entry| entry != 0)
            .filter(move |&entry| self.link(entry).may_have(hash))
            .map(|entry| self.position(entry))
    }

    /// The position of each sample, from left to right.
    pub(crate) fn samples(&self) -> impl Iterator<Item = usize> {
        self.positions.of_range(self.piece.clone())
    }
}

fn clear<T: Default + Send>(words: &mut [T], workers: &Workers) {
    let nanos = size_of_val(words) / 8;
    workers.run(words.chunks_mut(SAMPLES_PER_TASK), nanos, |words| words.fill_with(T::default));
}
