//! Counting the inputs that hold each window of a pivot.
//!
//! Equal windows meet their first copy in one and the same [step](super::group), so that step sees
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

use super::goal::Inputs;
use super::plan::Plan;
use crate::Symbol;
use crate::spill::{ListSorter, Store};

pub(super) struct Votes<'a, S> {
    plan: &'a Plan<'a, S>,
    inputs: Inputs<'a>,
    at_least: usize,
    /// `[input and first offset, end of the offsets]`.
    votes: ListSorter<'a, 2>,
    /// Twice an offset, plus one if a vote starts there rather than ends.
    edges: ListSorter<'a, 1>,
}

impl<'a, S: Symbol> Votes<'a, S> {
    /// `area` holds at least eight blocks.
    pub(super) fn new(
        plan: &'a Plan<S>,
        store: &'a Store,
        inputs: Inputs<'a>,
        at_least: usize,
        area: &'a mut [u64],
    ) -> Self {
        let (first, second) = area.split_at_mut(area.len() / 2);
        let (votes, edges) = (ListSorter::new(store, first), ListSorter::new(store, second));
        Self { plan, inputs, at_least, votes, edges }
    }

    /// More than any offset, so that the votes of two inputs never touch.
    fn stride(&self) -> u64 {
        self.plan.rule.window as u64 + 1
    }

    #[inline(never)]
    pub(super) fn add(&mut self, anchor: usize, offsets: Range<usize>) {
        let (place, _) = self.plan.text.place(self.plan.text.rank(anchor, 1));
        let base = (self.inputs.of_document(place.document) as u64).wrapping_mul(self.stride());
        self.votes
            .push([offsets.start, offsets.end].map(|offset| base.wrapping_add(offset as u64)));
    }

    /// Counts the votes so far, and records the pivot's first window with enough of them.
    pub(super) fn count(&mut self, pivot: usize) {
        self.add(pivot, 0..self.plan.rule.slack() + 1);
        let (stride, mut joined_end) = (self.stride(), 0);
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
        let (mut count, mut greatest) = (0, None);
        self.edges.drain(&mut |edges| {
            for &[edge] in edges {
                if edge % 2 == 0 && count >= self.at_least {
                    greatest = Some(edge as usize / 2 - 1);
                }
                count = if edge % 2 == 0 { count - 1 } else { count + 1 };
            }
        });
        if let Some(offset) = greatest {
            self.plan.findings.first_common.fetch_min(pivot - offset, Relaxed);
        }
    }
}
