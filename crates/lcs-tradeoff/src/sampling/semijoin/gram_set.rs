//! The distinct grams of a text, and the parts of another text that consist of them.

use std::hint::select_unpredictable;
use std::ops::Range;

use smallvec::SmallVec;

use super::rolling::RollingHasher;
use crate::Symbol;
use crate::regions::{Cursor, Stretch};
use crate::runtime::{Charge, Job, Ledger, Step, WAVE, largest_fitting};
use crate::sampling::filter::Filter;
use crate::sampling::words::clear;

pub(super) const NANOS_PER_SYMBOL: usize = 2;
/// Far more than a gram, which a task reads before it has its first hash.
pub(super) const SYMBOLS_PER_TASK: usize = 1 << 15;

/// The next `tasks` parts of a text to be hashed, and the time that will take.
pub(super) fn next_wave<S: Symbol>(
    cursor: &mut Cursor<S>,
    task_len: usize,
    tasks: usize,
) -> (SmallVec<[Stretch; WAVE]>, usize) {
    let before = cursor.passed;
    let wave = std::iter::from_fn(|| cursor.next(task_len)).take(tasks).collect();
    (wave, (cursor.passed - before) * NANOS_PER_SYMBOL)
}

/// The symbols of the grams that start in a task's part.
pub(super) fn grams_of(Stretch { region, within }: &Stretch, gram_len: usize) -> Range<usize> {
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
        // One wave of new grams may overfill the set, but not by much.
        let wave_len = self.capacity.min(WAVE * SYMBOLS_PER_TASK);
        let task_len = wave_len.div_ceil(8).min(SYMBOLS_PER_TASK).max(4 * self.hasher.gram_len);
        let (text, mut checked_at) = (cursor.regions.text, cursor.passed);
        while !cursor.is_done() {
            job.heartbeat()?;
            let (wave, nanos) = next_wave(cursor, task_len, wave_len.div_ceil(task_len).min(WAVE));
            job.workers.run(wave.iter(), nanos, |part| self.add(text, part));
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
    pub(super) fn add<S: Symbol>(&self, text: &[S], part: &Stretch) {
        let hashes = self.hasher.hashes(&text[grams_of(part, self.hasher.gram_len)]);
        hashes.for_each(|hash| self.filter.insert(hash));
    }

    /// How many grams of `text` the set holds.
    pub(super) fn count_known<S: Symbol>(&self, text: &[S]) -> usize {
        let filter = &self.filter;
        self.hasher.hashes(text).map(|hash| usize::from(filter.may_contain(hash))).sum()
    }

    /// Emits each maximal range of the region that starts in `part`, has at least `min_len`
    /// symbols, and holds no gram that the set lacks. `min_len` is at least a gram.
    pub(super) fn for_each_known_range<S: Symbol>(
        &self,
        text: &[S],
        part: &Stretch,
        min_len: usize,
        mut emit: impl FnMut(Range<usize>),
    ) {
        let (Stretch { region, within }, filter) = (part, &self.filter);
        let overhang = self.hasher.gram_len - 1;
        // One gram earlier tells whether the first range starts before the part.
        let from = within.start.saturating_sub(1).max(region.start);
        let mut start = from;
        let symbols = &text[from..grams_of(part, overhang + 1).end];
        for (hash, position) in self.hasher.hashes(symbols).zip(from..) {
            let is_known = filter.may_contain(hash);
            let ended_grams = select_unpredictable(is_known, 0, position - start);
            if ended_grams >= min_len - overhang && start >= within.start {
                emit(start..position + overhang);
            }
            start = select_unpredictable(is_known, start, position + 1);
        }
        if within.contains(&start) {
            let beyond = self.hasher.hashes(&text[within.end..region.end]);
            let known = beyond.take_while(|&hash| filter.may_contain(hash)).count();
            let end = region.end.min(within.end + known + overhang);
            if end - start >= min_len {
                emit(start..end);
            }
        }
    }
}
