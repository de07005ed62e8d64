//! The hash table of sampled grams: chained, at eight bytes a sample, and filled by all threads.
//!
//! A bucket is one word with a small Bloom filter, so most probes end after one memory access.
//! Threads link a chain in any order, but its members, count and filter are always the same.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use smallvec::SmallVec;

use super::Plan;
use crate::Symbol;
use crate::fingerprint::GramHasher;
use crate::regions::Regions;
use crate::runtime::{Charge, Job, Ledger, Step, WAVE, prefetch, zeroed};

/// How many probes have their memory accesses in flight together.
pub(crate) const BATCH: usize = 128;
/// A bucket with this many samples is crowded: it stops counting and its chain is never read.
pub(crate) const CROWD: usize = 63;

// A bucket is `filter:32 | count:6 | entry:26` and a link is `tag:6 | entry:26`. An entry is a
// sample's number in the table plus one, and 0 ends a chain.
const ENTRY_BITS: u32 = 26;
const ENTRY_MASK: u32 = (1 << ENTRY_BITS) - 1;
const SAMPLES_PER_BUCKET: usize = 2;
const SAMPLES_PER_TASK: usize = 1 << 16;
const NANOS_PER_SAMPLE: usize = 15;

/// Three filter bits for each value of ten hash bits.
static FILTER_PATTERNS: [u32; 1024] = {
    let mut patterns = [0; 1024];
    let mut index = 0;
    while index < 1024 {
        let (first, gaps) = (index as u32 % 32, index as u32 / 32);
        let (second, third) = (1 + gaps % 6, 8 + gaps / 6 + 2 * (gaps % 6));
        patterns[index] = (1u32 | 1 << second | 1 << third).rotate_left(first);
        index += 1;
    }
    patterns
};

#[inline(always)]
fn filter_bits(hash: u64) -> u64 {
    u64::from(FILTER_PATTERNS[hash as usize % 1024]) << 32
}

#[inline(always)]
fn tag(hash: u64) -> u32 {
    hash as u32 & !ENTRY_MASK
}

#[inline(always)]
fn count(bucket: u64) -> usize {
    (bucket as u32 >> ENTRY_BITS) as usize
}

/// The sampled positions of some regions, numbered from 0.
pub(crate) struct Samples<'a, S> {
    pub(crate) text: &'a [S],
    step: usize,
    /// For each region, the number of its first sample and where it starts.
    starts: SmallVec<[(usize, usize); 1]>,
    pub(crate) len: usize,
    _charge: Charge<'a>,
}

/// [`Samples`] as the threads see them.
#[derive(Clone, Copy)]
struct Positions<'a> {
    step: usize,
    starts: &'a [(usize, usize)],
}

impl Positions<'_> {
    #[inline(always)]
    fn get(self, number: usize) -> usize {
        let (first, start) = match self.starts {
            [only] => *only,
            starts => starts[starts.partition_point(|&(first, _)| first <= number) - 1],
        };
        start + (number - first) * self.step
    }
}

impl<'a, S: Symbol> Samples<'a, S> {
    pub(crate) fn heap_bytes(regions: Regions<S>) -> usize {
        regions.iter().count() * size_of::<(usize, usize)>()
    }

    pub(crate) fn new(ledger: &'a Ledger, regions: Regions<'a, S>, plan: Plan) -> Self {
        let _charge = ledger.charge(Self::heap_bytes(regions));
        let (mut starts, mut len) = (SmallVec::with_capacity(regions.iter().count()), 0);
        for region in regions.iter() {
            starts.push((len, region.start));
            len += (region.len() + 1).saturating_sub(plan.gram_len).div_ceil(plan.step);
        }
        Self { text: regions.text, step: plan.step, starts, len, _charge }
    }

    /// Equal shares of the sample numbers, each of at most `capacity`.
    pub(crate) fn pieces(
        &self,
        capacity: usize,
    ) -> impl ExactSizeIterator<Item = Range<usize>> + use<S> {
        let (len, share) = (self.len, self.len.div_ceil(self.len.div_ceil(capacity).max(1)).max(1));
        (0..len).step_by(share).map(move |first| first..len.min(first + share))
    }
}

pub(crate) struct Table<'a, S> {
    text: &'a [S],
    positions: Positions<'a>,
    hasher: GramHasher,
    piece: Range<usize>,
    buckets: Box<[AtomicU64]>,
    links: Box<[AtomicU32]>,
}

impl Table<'_, ()> {
    pub(crate) const MOST_SAMPLES: usize = ENTRY_MASK as usize;

    pub(crate) fn heap_bytes(samples: usize) -> usize {
        samples.div_ceil(SAMPLES_PER_BUCKET) * size_of::<u64>() + (samples + 1) * size_of::<u32>()
    }
}

impl<'a, S: Symbol> Table<'a, S> {
    /// An empty table with room for `capacity` samples. The caller has charged for it.
    pub(crate) fn new(samples: &'a Samples<S>, hasher: GramHasher, capacity: usize) -> Step<Self> {
        Ok(Self {
            text: samples.text,
            positions: Positions { step: samples.step, starts: &samples.starts },
            hasher,
            piece: 0..0,
            buckets: zeroed(capacity.div_ceil(SAMPLES_PER_BUCKET))?,
            links: zeroed(capacity + 1)?,
        })
    }

    /// Replaces the contents with the samples numbered `piece`.
    pub(crate) fn fill(&mut self, job: &mut Job<S>, piece: Range<usize>) -> Step {
        if !self.piece.is_empty() {
            job.statistics.pieces += 1;
            let nanos = self.buckets.len();
            job.workers.run(self.buckets.chunks_mut(SAMPLES_PER_TASK), nanos, |buckets| {
                buckets.iter_mut().for_each(|bucket| *bucket.get_mut() = 0);
            });
        }
        job.statistics.samples += piece.len() as u64;
        self.piece = piece;
        let len = self.piece.len();
        let task_len = len.div_ceil(WAVE).clamp(BATCH, SAMPLES_PER_TASK);
        // A sparse sample is likely to be the first access to its page.
        let nanos_per_sample = NANOS_PER_SAMPLE + self.positions.step.min(1 << 16) / 32;
        for wave in (0..len).step_by(task_len * WAVE) {
            job.check_cancelled()?;
            let end = len.min(wave + task_len * WAVE);
            job.workers.run(
                (wave..end).step_by(task_len),
                (end - wave) * nanos_per_sample,
                |first| {
                    self.insert(first + 1..end.min(first + task_len) + 1);
                },
            );
        }
        Ok(())
    }

    fn insert(&self, entries: Range<usize>) {
        const LOOKAHEAD: usize = 16;
        let mut hashes = [0; BATCH];
        for first in entries.clone().step_by(BATCH) {
            let batch = first..entries.end.min(first + BATCH);
            for (hash, entry) in hashes.iter_mut().zip(batch.clone()) {
                let position = self.position(entry as u32);
                let ahead = position + LOOKAHEAD * self.positions.step;
                prefetch(self.text, ahead);
                prefetch(self.text, ahead + self.hasher.len() - 1);
                *hash = self.hasher.hash(self.text, position);
                prefetch(&self.buckets, self.bucket_index(*hash));
            }
            hashes.iter().zip(batch).for_each(|(&hash, entry)| self.link(hash, entry));
        }
    }

    #[inline(always)]
    fn link(&self, hash: u64, entry: usize) {
        let (bucket, bits) = (&self.buckets[self.bucket_index(hash)], filter_bits(hash));
        let linked = bucket.fetch_update(Relaxed, Relaxed, |old| {
            if count(old) < CROWD {
                Some((((old | bits) & !u64::from(ENTRY_MASK)) + (1 << ENTRY_BITS)) | entry as u64)
            } else {
                // Not writing keeps threads from fighting over the bucket of a zero run.
                (old & bits != bits).then_some(old | bits)
            }
        });
        if let Ok(old) = linked {
            self.links[entry].store(tag(hash) | (old as u32 & ENTRY_MASK), Relaxed);
        }
    }

    #[inline(always)]
    fn bucket_index(&self, hash: u64) -> usize {
        (((hash >> 32) * self.buckets.len() as u64) >> 32) as usize
    }

    #[inline(always)]
    fn position(&self, entry: u32) -> usize {
        self.positions.get(self.piece.start + entry as usize - 1)
    }

    /// The bucket of `hash`, or an empty one if its filter rules the hash out.
    #[inline(always)]
    fn bucket(&self, hash: u64) -> u64 {
        let (bucket, bits) =
            (self.buckets[self.bucket_index(hash)].load(Relaxed), filter_bits(hash));
        if bucket & bits == bits { bucket } else { 0 }
    }

    pub(crate) fn hash(&self, text: &[S], position: usize) -> u64 {
        self.hasher.hash(text, position)
    }

    /// At least the number of samples with this hash, up to [`CROWD`].
    pub(crate) fn population(&self, hash: u64) -> usize {
        count(self.bucket(hash))
    }

    /// The samples that may have this hash, in no fixed order. Its bucket is not crowded.
    pub(crate) fn candidates(&self, hash: u64) -> impl Iterator<Item = usize> {
        let link = |entry: u32| self.links[entry as usize].load(Relaxed);
        let first = self.bucket(hash) as u32 & ENTRY_MASK;
        std::iter::successors(Some(first), move |&entry| Some(link(entry) & ENTRY_MASK))
            .take_while(|&entry| entry != 0)
            .filter(move |&entry| link(entry) & !ENTRY_MASK == tag(hash))
            .map(|entry| self.position(entry))
    }

    /// The position and hash of each sample in a crowded bucket, from left to right.
    pub(crate) fn crowded_samples(&self) -> impl Iterator<Item = (usize, u64)> {
        let positions = self.piece.clone().map(|number| self.positions.get(number));
        let hashed = positions.map(|position| (position, self.hash(self.text, position)));
        hashed.filter(|&(_, hash)| self.population(hash) == CROWD)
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
        for (hash, &position) in hashes.iter_mut().zip(probes) {
            *hash = self.hasher.hash(probed, position);
            prefetch(&self.buckets, self.bucket_index(*hash));
        }
        let (mut walks, mut walking) = ([(0u32, 0u32); BATCH], 0);
        for (&hash, probe) in hashes[..probes.len()].iter().zip(0..) {
            let (bucket, bits) =
                (self.buckets[self.bucket_index(hash)].load(Relaxed), filter_bits(hash));
            walks[walking % BATCH] = (probe, bucket as u32);
            walking += usize::from(bucket & bits == bits);
        }
        let mut crowded = 0;
        for (probe, link) in &mut walks[..walking] {
            if count(u64::from(*link)) == CROWD {
                crowded |= 1 << *probe;
                *link = 0;
            }
            *link &= ENTRY_MASK;
            prefetch(&self.links, *link as usize);
        }
        let mut found = [(0u32, 0u32); BATCH];
        while walking > 0 {
            S::tally(walking);
            let (mut hits, mut still_walking) = (0, 0);
            for index in 0..walking {
                let (probe, entry) = walks[index % BATCH];
                let link = self.links[entry as usize].load(Relaxed);
                let next = link & ENTRY_MASK;
                prefetch(&self.links, next as usize);
                found[hits % BATCH] = (probe, entry);
                hits += usize::from(
                    (entry != 0) & (link - next == tag(hashes[probe as usize % BATCH])),
                );
                walks[still_walking % BATCH] = (probe, next);
                still_walking += usize::from(next != 0);
            }
            walking = still_walking;
            for &(_, entry) in &found[..hits] {
                prefetch(self.text, self.position(entry).wrapping_sub(1));
                prefetch(self.text, self.position(entry) + self.hasher.len());
            }
            for &(probe, entry) in &found[..hits] {
                candidate(self.position(entry), probe as usize);
            }
        }
        crowded
    }
}
