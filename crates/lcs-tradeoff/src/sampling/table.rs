//! The hash table of sampled grams: chained, at about seven bytes a sample, filled by all threads.
//!
//! Threads link a chain in any order, but its members and its count are always the same.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::filter::{Filter, slot};
use super::samples::{Positions, Samples};
use crate::Symbol;
use crate::fingerprint::GramHasher;
use crate::runtime::{Job, Step, WAVE, Workers, prefetch, zeroed};

/// How many probes have their memory accesses in flight together.
pub(crate) const BATCH: usize = 128;
/// A bucket with this many samples is crowded: it takes no more, and its chain is never read.
pub(crate) const CROWD: usize = 63;

// A bucket is `count:6 | entry:26` and a link is `tag:6 | entry:26`. An entry is a sample's
// number in the table plus one, and 0 ends a chain.
const ENTRY_BITS: u32 = 26;
const ENTRY_MASK: u32 = (1 << ENTRY_BITS) - 1;
const SAMPLES_PER_BUCKET: usize = 2;
const SAMPLES_PER_TASK: usize = 1 << 16;
const NANOS_PER_SAMPLE: usize = 15;

#[inline(always)]
fn tag(hash: u64) -> u32 {
    hash as u32 & !ENTRY_MASK
}

#[inline(always)]
fn count(bucket: u32) -> usize {
    (bucket >> ENTRY_BITS) as usize
}

pub(crate) struct Table<'a, S> {
    text: &'a [S],
    positions: Positions<'a>,
    hasher: GramHasher,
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
    pub(crate) fn new(samples: &'a Samples<S>, hasher: GramHasher, capacity: usize) -> Step<Self> {
        Ok(Self {
            text: samples.text,
            positions: samples.positions(),
            hasher,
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
            job.check_cancelled()?;
            let end = len.min(wave + task_len * WAVE);
            job.workers.run((wave..end).step_by(task_len), (end - wave) * nanos_per_sample, |first| {
                self.insert(first as u32 + 1..end.min(first + task_len) as u32 + 1);
            });
        }
        Ok(())
    }

    fn insert(&self, entries: Range<u32>) {
        let (mut starts, mut hashes) = ([0; BATCH], [0; BATCH]);
        for first in entries.clone().step_by(BATCH) {
            let batch = first..entries.end.min(first + BATCH as u32);
            for (start, entry) in starts.iter_mut().zip(batch.clone()) {
                *start = self.position(entry);
                self.prefetch_gram(*start);
            }
            self.hasher.hash_each(self.text, &starts[..batch.len()], |index, hash| {
                hashes[index % BATCH] = hash;
                self.filter.prefetch(hash);
                prefetch(&self.buckets, slot(hash, self.buckets.len()));
            });
            for (&hash, entry) in hashes.iter().zip(batch) {
                self.filter.insert(hash);
                let push = |old| (count(old) < CROWD).then(|| (old & !ENTRY_MASK) + (1 << ENTRY_BITS) + entry);
                if let Ok(old) = self.bucket(hash).fetch_update(Relaxed, Relaxed, push) {
                    self.links[entry as usize].store(tag(hash) | (old & ENTRY_MASK), Relaxed);
                }
            }
        }
    }

    #[inline(always)]
    fn prefetch_gram(&self, start: usize) {
        prefetch(self.text, start);
        prefetch(self.text, start + self.hasher.len() - 1);
    }

    #[inline(always)]
    fn bucket(&self, hash: u64) -> &AtomicU32 {
        &self.buckets[slot(hash, self.buckets.len())]
    }

    #[inline(always)]
    fn position(&self, entry: u32) -> usize {
        self.positions.get(self.piece.start + entry as usize - 1)
    }

    pub(crate) fn hash(&self, text: &[S], position: usize) -> u64 {
        self.hasher.hash(text, position)
    }

    /// Whether a probe with this hash meets a crowd.
    pub(crate) fn is_crowded(&self, hash: u64) -> bool {
        self.filter.may_contain(hash) && count(self.bucket(hash).load(Relaxed)) == CROWD
    }

    /// The samples that may have this hash, in no fixed order. Its bucket is not crowded.
    pub(crate) fn candidates(&self, hash: u64) -> impl Iterator<Item = usize> {
        let link = |entry: u32| self.links[entry as usize].load(Relaxed);
        let first = self.bucket(hash).load(Relaxed) & ENTRY_MASK;
        std::iter::successors(Some(first), move |&entry| Some(link(entry) & ENTRY_MASK))
            .take_while(|&entry| entry != 0)
            .filter(move |&entry| link(entry) & !ENTRY_MASK == tag(hash))
            .map(|entry| self.position(entry))
    }

    /// The position and hash of each sample in a crowded bucket, from left to right.
    pub(crate) fn crowded_samples(&self) -> impl Iterator<Item = (usize, u64)> {
        let positions = self.piece.clone().map(|number| self.positions.get(number));
        let hashed = positions.map(|position| (position, self.hash(self.text, position)));
        hashed.filter(|&(_, hash)| self.is_crowded(hash))
    }

    /// Looks up the grams of `probed` at up to [`BATCH`] positions. Calls `candidate` with a
    /// sample's position and a probe's index, in no fixed order, for each pair that may be equal.
    /// Returns one bit for each probe that met a crowd; those get no calls.
    #[inline(always)]
    pub(crate) fn join(
        &self,
        probed: &[S],
        probes: &[usize],
        mut candidate: impl FnMut(usize, usize),
    ) -> u128 {
        // Each stage prefetches for the next, and compacts without branching on the data.
        let mut hashes = [0; BATCH];
        self.hasher.hash_each(probed, probes, |probe, hash| {
            hashes[probe % BATCH] = hash;
            self.filter.prefetch(hash);
        });
        let (mut walkers, mut walking) = ([0u8; BATCH], 0);
        for (&hash, probe) in hashes[..probes.len()].iter().zip(0..) {
            walkers[walking % BATCH] = probe;
            walking += usize::from(self.filter.may_contain(hash));
        }
        let hash_of = |probe: u8| hashes[usize::from(probe) % BATCH];
        for &probe in &walkers[..walking] {
            prefetch(&self.buckets, slot(hash_of(probe), self.buckets.len()));
        }
        let (mut entries, mut crowded) = ([0; BATCH], 0);
        for (&probe, entry) in walkers[..walking].iter().zip(&mut entries) {
            let bucket = self.bucket(hash_of(probe)).load(Relaxed);
            if count(bucket) == CROWD {
                crowded |= 1 << probe;
            } else {
                *entry = bucket & ENTRY_MASK;
                prefetch(&self.links, *entry as usize);
            }
        }
        let (mut hit_probes, mut hit_entries) = ([0; BATCH], [0; BATCH]);
        while walking > 0 {
            S::tally(walking);
            let (mut hits, mut still_walking) = (0, 0);
            for index in 0..walking {
                let (probe, entry) = (walkers[index % BATCH], entries[index % BATCH]);
                let link = self.links[entry as usize].load(Relaxed);
                let next = link & ENTRY_MASK;
                prefetch(&self.links, next as usize);
                (hit_probes[hits % BATCH], hit_entries[hits % BATCH]) = (probe, entry);
                hits += usize::from((entry != 0) & (link - next == tag(hash_of(probe))));
                (walkers[still_walking % BATCH], entries[still_walking % BATCH]) = (probe, next);
                still_walking += usize::from(next != 0);
            }
            walking = still_walking;
            hit_entries[..hits].iter().for_each(|&entry| self.prefetch_gram(self.position(entry)));
            for (&probe, &entry) in hit_probes[..hits].iter().zip(&hit_entries) {
                candidate(self.position(entry), usize::from(probe));
            }
        }
        crowded
    }
}

fn clear<T: Default + Send>(words: &mut [T], workers: Workers) {
    let nanos = size_of_val(words) / 8;
    workers.run(words.chunks_mut(SAMPLES_PER_TASK), nanos, |words| words.fill_with(T::default));
}
