//! Keeps the longest ranges of one text that consist only of the other's grams.
//!
//! Every match lies within such a range. So a match outside the ranges that are kept is no longer
//! than the longest that was dropped.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Mutex;

use lcs_runtime::{Charge, Ledger, MOST_TASKS, Step, lock, with_capacity};

use super::gram_set::{GramSet, SYMBOLS_PER_TASK, next_superstep};
use crate::Symbol;
use crate::job::Job;
use crate::regions::Regions;

const MOST_KEPT: usize = 1024;

pub(super) struct Candidates {
    /// Has room for twice as many as are kept, and is cut back when full.
    ranges: Vec<Range<usize>>,
    kept: usize,
    longest_dropped: usize,
}

impl Candidates {
    /// Takes up to an eighth of the budget, for ranges of at least `min_len` symbols.
    pub(super) fn new(ledger: &Ledger, min_len: usize) -> Step<(Self, Charge<'_>)> {
        let bytes_each = 2 * size_of::<Range<usize>>();
        let kept = (ledger.available() / 8 / bytes_each).min(MOST_KEPT);
        let charge = ledger.charge(kept * bytes_each);
        Ok((Self { ranges: with_capacity(2 * kept)?, kept, longest_dropped: min_len - 1 }, charge))
    }

    pub(super) fn collect<S: Symbol>(
        &mut self,
        job: &Job<S>,
        grams: &GramSet,
        regions: Regions<S>,
    ) -> Step {
        // Early supersteps are small. They raise the length that a range must beat, so that the
        // tasks of later ones seldom take the lock.
        let (mut cursor, mut tasks) = (regions.cursor(), 1);
        while !cursor.is_done() {
            job.heartbeat()?;
            let (superstep, nanos) = next_superstep(&mut cursor, SYMBOLS_PER_TASK, tasks);
            let min_len = self.longest_dropped + 1;
            let shared = Mutex::new(&mut *self);
            job.workers.run(superstep.iter(), nanos, |part| {
                grams.for_each_known_range(regions.text, part, min_len, |range| {
                    lock(&shared).push(range);
                });
            });
            self.cut_back();
            tasks = MOST_TASKS.min(4 * tasks);
        }
        Ok(())
    }

    /// The ranges, and a length that no other exceeds.
    pub(super) fn longest_first(&mut self) -> (&[Range<usize>], usize) {
        self.ranges.sort_unstable_by_key(rank);
        (&self.ranges, self.longest_dropped)
    }

    fn push(&mut self, range: Range<usize>) {
        if self.ranges.len() == 2 * self.kept {
            self.cut_back();
        }
        self.ranges.push(range);
    }

    fn cut_back(&mut self) {
        if self.ranges.len() > self.kept {
            let (_, dropped, _) = self.ranges.select_nth_unstable_by_key(self.kept, rank);
            self.longest_dropped = self.longest_dropped.max(dropped.len());
            self.ranges.truncate(self.kept);
        }
    }
}

/// A total order, so that what is kept does not depend on the order in which threads deliver.
fn rank(range: &Range<usize>) -> (Reverse<usize>, usize) {
    (Reverse(range.len()), range.start)
}
