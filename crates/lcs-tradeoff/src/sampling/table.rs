//! The hash table of sampled grams, with chaining and a Bloom filter in front.
//!
//! It takes about seven bytes a sample. Beyond 2²⁶ samples its words are twice as wide, which makes
//! thirteen. It stores no grams, so a lookup yields only candidates, to be checked on the text.
//!
//! A bucket that reaches the chain limit is full. All grams that hash to it count as *frequent*,
//! and a lookup then reports that in place of any samples. All threads fill the table at once, so
//! the order of a chain varies from run to run. But which buckets are full, and which samples the
//! others hold, never does.

use std::ops::Range;

use lcs_runtime::{Filter, MOST_TASKS, Step, prefetch, slot};
use lcs_windows::GramHasher;

use super::layout::bucket_count;
use super::plan::Plan;
use super::samples::Samples;
use super::words::{MOST_LABEL, Word, Words, clear};
use crate::Symbol;
use crate::costs::{NANOS_PER_SAMPLE, page_fault_nanos};
use crate::job::Job;

const SAMPLES_PER_TASK: usize = 1 << 16;
/// How many insertions have their memory accesses in flight together.
const BATCH: usize = 64;

/// A few bits of a hash that are stored with its sample, to tell it from others in the same bucket.
/// They are bits that chose neither the bucket nor the place in the filter.
#[inline(always)]
fn tag(hash: u64) -> usize {
    (hash >> 16) as usize & MOST_LABEL
}

/// What the table keeps of one sample.
#[derive(Clone, Copy)]
pub(super) struct Link(Word);

impl Link {
    #[inline(always)]
    pub(super) fn next(self) -> usize {
        self.0.entry()
    }

    #[inline(always)]
    pub(super) fn may_have(self, hash: u64) -> bool {
        self.0.label() == tag(hash)
    }
}

/// An entry is a sample's number in the table plus one, and 0 ends a chain.
pub(crate) struct Table<'a, S> {
    pub(crate) samples: &'a Samples<'a, S>,
    pub(super) hasher: GramHasher,
    /// A bucket with this many samples is full: it takes no more, and its chain is never read.
    chain_limit: usize,
    piece: Range<usize>,
    pub(super) filter: Filter,
    bucket_count: usize,
    /// The first entry of each chain, labelled with the chain's length.
    buckets: Words,
    /// For each entry, the next one in its chain. The label is the tag of the entry itself.
    links: Words,
}

impl<'a, S: Symbol> Table<'a, S> {
    /// An empty table with room for `capacity` samples. The caller has charged for it.
    pub(crate) fn new(
        samples: &'a Samples<S>,
        plan: Plan,
        capacity: usize,
        seed: u64,
    ) -> Step<Self> {
        let bucket_count = bucket_count(capacity);
        Ok(Self {
            samples,
            hasher: GramHasher::new(plan.gram_len, seed),
            chain_limit: plan.chain_limit,
            piece: 0..0,
            filter: Filter::new(capacity)?,
            bucket_count,
            buckets: Words::new(bucket_count, capacity)?,
            links: Words::new(capacity + 1, capacity)?,
        })
    }

    /// Replaces the contents with the samples numbered `piece`.
    pub(crate) fn fill(&mut self, job: &mut Job<S>, piece: Range<usize>) -> Step {
        // New memory is zero already, but clearing it still pays. A fresh page that is read before
        // it is written faults twice.
        clear(&mut self.filter.words, job.workers);
        self.buckets.clear(job.workers);
        job.statistics.pieces += u64::from(piece.start > 0);
        job.statistics.samples += piece.len() as u64;
        self.piece = piece;
        let len = self.piece.len();
        let task_len = len.div_ceil(MOST_TASKS).clamp(BATCH, SAMPLES_PER_TASK);
        // A sparse sample is likely to be the first access to its page.
        let nanos_per_sample = NANOS_PER_SAMPLE + page_fault_nanos(self.samples.step);
        for superstep in (0..len).step_by(task_len * MOST_TASKS) {
            job.heartbeat()?;
            let end = len.min(superstep + task_len * MOST_TASKS);
            job.workers.run(
                (superstep..end).step_by(task_len),
                (end - superstep) * nanos_per_sample,
                |first| {
                    self.insert(first + 1..end.min(first + task_len) + 1);
                },
            );
        }
        Ok(())
    }

    fn insert(&self, entries: Range<usize>) {
        let (mut starts, mut hashes) = ([0; BATCH], [0; BATCH]);
        let mut positions =
            self.samples.of_range(self.number(entries.start)..self.number(entries.end));
        for first in entries.clone().step_by(BATCH) {
            let batch = first..entries.end.min(first + BATCH);
            for (start, position) in starts.iter_mut().zip(&mut positions) {
                *start = position;
                prefetch(self.samples.text, *start);
                prefetch(self.samples.text, *start + self.hasher.len - 1);
            }
            self.hasher.hash_each(self.samples.text, &starts[..batch.len()], |index, hash| {
                hashes[index % BATCH] = hash;
                self.filter.prefetch(hash);
                self.prefetch_bucket(hash);
            });
            for (&hash, entry) in hashes.iter().zip(batch) {
                self.filter.insert(hash);
                let push = |old: Word| {
                    (old.label() < self.chain_limit).then(|| Word::new(entry, old.label() + 1))
                };
                if let Some(old) = self.buckets.update(self.bucket(hash), push) {
                    self.links.store(entry, Word::new(old.entry(), tag(hash)));
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn prefetch_around(&self, position: usize) {
        prefetch(self.samples.text, position.wrapping_sub(8));
        prefetch(self.samples.text, position + self.hasher.len.max(32));
    }

    #[inline(always)]
    pub(super) fn prefetch_bucket(&self, hash: u64) {
        self.buckets.prefetch(self.bucket(hash));
    }

    #[inline(always)]
    pub(super) fn prefetch_link(&self, entry: usize) {
        self.links.prefetch(entry);
    }

    /// The start of the chain for `hash`, or `None` if its bucket is full.
    #[inline(always)]
    pub(super) fn first_entry(&self, hash: u64) -> Option<usize> {
        let bucket = self.buckets.load(self.bucket(hash));
        (bucket.label() < self.chain_limit).then_some(bucket.entry())
    }

    #[inline(always)]
    pub(super) fn link(&self, entry: usize) -> Link {
        Link(self.links.load(entry))
    }

    #[inline(always)]
    fn bucket(&self, hash: u64) -> usize {
        slot(hash, self.bucket_count)
    }

    #[inline(always)]
    pub(super) fn position(&self, entry: usize) -> usize {
        self.samples.get(self.number(entry))
    }

    #[inline(always)]
    fn number(&self, entry: usize) -> usize {
        self.piece.start + entry - 1
    }

    pub(crate) fn hash(&self, text: &[S], position: usize) -> u64 {
        self.hasher.hash(text, position)
    }

    /// Whether the gram with this hash counts as frequent.
    pub(crate) fn is_frequent(&self, hash: u64) -> bool {
        self.filter.may_contain(hash) && self.first_entry(hash).is_none()
    }

    /// The samples that may have this hash, in no fixed order; none if the gram is frequent.
    pub(crate) fn candidates(&self, hash: u64) -> impl Iterator<Item = usize> {
        let first = self.first_entry(hash).filter(|_| self.filter.may_contain(hash));
        std::iter::successors(first, |&entry| Some(self.link(entry).next()))
            .take_while(|&entry| entry != 0)
            .filter(move |&entry| self.link(entry).may_have(hash))
            .map(|entry| self.position(entry))
    }

    /// The position of each sample, from left to right.
    pub(crate) fn samples(&self) -> impl Iterator<Item = usize> {
        self.samples.of_range(self.piece.clone())
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn entries_past_the_narrow_words_are_found() {
    const LEN: usize = (1 << 26) + 20;
    // The pages before the tail are never touched.
    let mut text = vec![0u8; LEN];
    let tail = LEN - 40..LEN;
    text[tail.clone()].copy_from_slice(&test_strings::periodic(&[1, 2, 3, 4], 40));
    let _ = crate::Search::new().run(&text, &text, |job| {
        let plan = Plan::new([LEN; 2], 1, 1, usize::MAX);
        let (samples, _charge) =
            Samples::new(job.ledger, crate::regions::Regions::whole(&text), plan);
        let table = Table::new(&samples, plan, LEN, 0)?;
        table.insert(tail.start + 1..tail.end + 1);
        let found = table.candidates(table.hash(&text, tail.start));
        assert!(found.eq(tail.step_by(4).rev()));
        Ok(())
    });
}
