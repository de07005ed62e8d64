//! Counting the inputs that hold each window of a pivot.
//!
//! Equal windows meet their first copy in one and the same [split](super::split), which therefore sees
//! all of them. Each member equals the pivot for a range of offsets, which is a *vote* by its input.
//! Joining the votes of each input, and then sweeping over the offsets, gives the counts:
//!
//! ```text
//! offset           0 1 2 3 4 5
//! pivot, input 1   ───────────
//! input 2          ─────   ─
//! input 3            ─────
//! inputs           2 3 3 2 2 1
//! ```

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use lcs_runtime::spill::ListSorter;

use crate::Symbol;
use crate::question::Quorum;
use crate::round::Pass;

pub(crate) struct Votes<'a, S> {
    pass: &'a Pass<'a, S>,
    quorum: Quorum<'a>,
    /// `[input and first offset, end of the offsets]`.
    votes: ListSorter<'a, 2>,
    /// Twice an offset, plus one if a vote starts there rather than ends.
    edges: ListSorter<'a, 1>,
}

impl<'a, S: Symbol> Votes<'a, S> {
    /// `area` holds at least eight blocks.
    pub(crate) fn new(pass: &'a Pass<S>, quorum: Quorum<'a>, area: &'a mut [u64]) -> Self {
        let (votes, edges) = area.split_at_mut(area.len() / 2);
        let (votes, edges) =
            (ListSorter::new(pass.store, votes), ListSorter::new(pass.store, edges));
        Self { pass, quorum, votes, edges }
    }

    /// More than any offset, so that the votes of two inputs never touch.
    fn stride(&self) -> u64 {
        self.pass.rule.window as u64 + 1
    }

    #[inline(never)]
    pub(crate) fn add(&mut self, anchor: usize, offsets: Range<usize>) {
        let (place, _) = self.pass.text.place(self.pass.text.rank(anchor, 1));
        let input = self.quorum.inputs.of_document(place.document) as u64;
        let key = |offset: usize| input.wrapping_mul(self.stride()).wrapping_add(offset as u64);
        self.votes.push([key(offsets.start), key(offsets.end)]);
    }

    /// Counts the votes so far, and records the pivot's first window with enough of them.
    pub(crate) fn count(&mut self, pivot: usize) {
        self.add(pivot, 0..self.pass.rule.slack() + 1);
        let stride = self.stride();
        let mut joined_end = 0;
        self.votes.drain(&mut |votes| {
            S::tally(votes.len());
            for &[start, end] in votes {
                // Only the part that this input has not yet voted for.
                if end > joined_end {
                    self.edges.push([2 * (start.max(joined_end) % stride) + 1]);
                    self.edges.push([2 * (end % stride)]);
                    joined_end = end;
                }
            }
        });
        let mut count = 0;
        let mut greatest = None;
        self.edges.drain(&mut |edges| {
            for &[edge] in edges {
                if edge % 2 == 0 && count >= self.quorum.at_least {
                    greatest = Some(edge as usize / 2 - 1);
                }
                count = if edge % 2 == 0 { count - 1 } else { count + 1 };
            }
        });
        if let Some(offset) = greatest {
            self.pass.findings.first_common.fetch_min(pivot - offset, Relaxed);
        }
    }
}
