//! A set of the distinct grams of one text, and a scan for the ranges of another text that consist
//! only of them.
//!
//! The set is a Bloom filter. A false positive can only make such a range longer, so the ranges
//! always cover every match.

use std::hint::select_unpredictable;
use std::ops::Range;

use lcs_runtime::{Charge, Filter, Ledger, MOST_TASKS, Step, largest_fitting};
use smallvec::SmallVec;

use super::rolling::RollingHasher;
use crate::Symbol;
use crate::costs::NANOS_PER_ROLLED_SYMBOL;
use crate::job::Job;
use crate::regions::{Chunk, Cursor};
use crate::sampling::words::clear;

/// A task reads a whole gram before it has its first hash, so it should be far longer than one.
pub(super) const SYMBOLS_PER_TASK: usize = 1 << 15;

/// The next `tasks` parts of a text to be hashed, and the time that will take.
pub(super) fn next_superstep<S: Symbol>(
    cursor: &mut Cursor<S>,
    task_len: usize,
    tasks: usize,
) -> (SmallVec<[Chunk; MOST_TASKS]>, usize) {
    let before = cursor.passed;
    let superstep = std::iter::from_fn(|| cursor.next(task_len)).take(tasks).collect();
    (superstep, (cursor.passed - before) * NANOS_PER_ROLLED_SYMBOL)
}

/// The symbols of the grams that start in a task's part.
pub(super) fn grams_of(Chunk { region, within }: &Chunk, gram_len: usize) -> Range<usize> {
    within.start..region.end.min(within.end + gram_len - 1)
}

/// May claim a gram that was never added, but never denies one that was.
pub(super) struct GramSet {
    pub(super) hasher: RollingHasher,
    pub(super) capacity: usize,
    filter: Filter,
}

impl GramSet {
    /// An empty set that is sized for `grams` distinct ones, or for as many as the budget allows.
    pub(super) fn new(
        ledger: &Ledger,
        grams: usize,
        gram_len: usize,
        seed: u64,
    ) -> Step<(Self, Charge<'_>)> {
        let capacity = largest_fitting(ledger.available(), grams, Filter::heap_bytes).max(1);
        let charge = ledger.charge(Filter::heap_bytes(capacity));
        let hasher = RollingHasher::new(gram_len, seed);
        Ok((Self { hasher, capacity, filter: Filter::new(capacity)? }, charge))
    }

    /// Replaces the contents with the grams from `cursor` on, and stops early if the set gets full.
    pub(super) fn fill<S: Symbol>(&mut self, job: &Job<S>, cursor: &mut Cursor<S>) -> Step {
        clear(&mut self.filter.words, job.workers);
        // The set is checked only between supersteps, so each is too short to overfill it by much.
        let superstep_len = self.capacity.min(MOST_TASKS * SYMBOLS_PER_TASK);
        let task_len =
            superstep_len.div_ceil(8).min(SYMBOLS_PER_TASK).max(4 * self.hasher.gram_len);
        let (text, mut checked_at) = (cursor.regions.text, cursor.passed);
        while !cursor.is_done() {
            job.heartbeat()?;
            let (superstep, nanos) =
                next_superstep(cursor, task_len, superstep_len.div_ceil(task_len).min(MOST_TASKS));
            job.workers.run(superstep.iter(), nanos, |part| self.add(text, part));
            if cursor.passed - checked_at >= self.capacity / 2 {
                if self.filter.is_full() {
                    break;
                }
                checked_at = cursor.passed;
            }
        }
        Ok(())
    }

    /// Adds the grams that start in `part`.
    pub(super) fn add<S: Symbol>(&self, text: &[S], part: &Chunk) {
        let hashes = self.hasher.hashes(&text[grams_of(part, self.hasher.gram_len)]);
        hashes.for_each(|hash| self.filter.insert(hash));
    }

    /// How many grams of `text` the set holds.
    pub(super) fn count_known<S: Symbol>(&self, text: &[S]) -> usize {
        self.hasher.hashes(text).map(|hash| usize::from(self.filter.may_contain(hash))).sum()
    }

    /// Emits each maximal range of the region that starts in `part`, has at least `min_len`
    /// symbols, and holds no gram that the set lacks. `min_len` is at least a gram.
    pub(super) fn for_each_known_range<S: Symbol>(
        &self,
        text: &[S],
        part: &Chunk,
        min_len: usize,
        mut emit: impl FnMut(Range<usize>),
    ) {
        let Chunk { region, within } = part;
        let overhang = self.hasher.gram_len - 1;
        // Start one gram early. If the set holds that gram, the first range began before this chunk
        // and belongs to another task.
        let from = within.start.saturating_sub(1).max(region.start);
        let mut start = from;
        let symbols = &text[from..grams_of(part, overhang + 1).end];
        for (hash, position) in self.hasher.hashes(symbols).zip(from..) {
            let is_known = self.filter.may_contain(hash);
            let ended_grams = select_unpredictable(is_known, 0, position - start);
            if ended_grams >= min_len - overhang && start >= within.start {
                emit(start..position + overhang);
            }
            start = select_unpredictable(is_known, start, position + 1);
        }
        // The last range starts in this chunk but may end beyond it.
        if within.contains(&start) {
            let beyond = self.hasher.hashes(&text[within.end..region.end]);
            let known = beyond.take_while(|&hash| self.filter.may_contain(hash)).count();
            let end = region.end.min(within.end + known + overhang);
            if end - start >= min_len {
                emit(start..end);
            }
        }
    }
}
