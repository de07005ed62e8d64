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
//!
//! An anchor whose offsets were rounded may also put a window into a group that has only some of its
//! copies. That count is too low, which does no harm beside the true one.

use std::mem;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use lcs_runtime::spill::ListSorter;

use crate::Symbol;
use crate::question::{Purpose, Quorum};
use crate::round::Pass;

/// The working space that counting takes, in blocks of the store.
pub(super) const BLOCKS: usize = 12;

pub(crate) struct Votes<'a, S> {
    pass: &'a Pass<'a, S>,
    pub(super) quorum: Quorum<'a>,
    /// `[input and first offset, input and end of the offsets, anchor]`.
    votes: ListSorter<'a, 3>,
    /// Twice an offset, plus one if a vote starts there rather than ends.
    edges: ListSorter<'a, 1>,
    /// The votes that may yet meet offsets with enough of them: `[first offset, end, anchor]`.
    undecided: ListSorter<'a, 3>,
    /// How many votes the pivot has so far.
    count: usize,
}

impl<S: Symbol> Pass<'_, S> {
    /// Whether every window that two of these few `anchors` share may be linked without counting.
    #[inline(always)]
    pub(super) fn needs_no_votes(&self, anchors: impl Iterator<Item = usize> + Clone) -> bool {
        let longest_row = match self.question.quorum {
            None => return true,
            Some(Quorum { at_least: 2, purpose: Purpose::Filter { longest_row } }) => longest_row,
            Some(_) => return false,
        };
        let (anchors, rows) = (anchors.map(|at| self.text.forward(at)), self.text.documents[1]);
        let are_apart =
            |x: usize, y| x.abs_diff(y) >= longest_row || rows.row_at(x) != rows.row_at(y);
        let mut indexed = anchors.clone().enumerate();
        indexed.all(|(index, x)| anchors.clone().take(index).all(|y| are_apart(x, y)))
    }
}

impl<'a, S: Symbol> Votes<'a, S> {
    /// `area` holds at least [`BLOCKS`].
    pub(crate) fn new(pass: &'a Pass<S>, quorum: Quorum<'a>, area: &'a mut [u64]) -> Self {
        let (votes, rest) = area.split_at_mut(area.len() / 3);
        let (edges, undecided) = rest.split_at_mut(votes.len());
        let [votes, undecided] = [votes, undecided].map(|area| ListSorter::new(pass.store, area));
        Self { pass, quorum, votes, edges: ListSorter::new(pass.store, edges), undecided, count: 0 }
    }

    /// Each input has this many keys, a power of two above any offset, so that the votes of two never touch.
    fn stride(&self) -> u64 {
        (self.pass.rule.window as u64 + 1).next_power_of_two()
    }

    #[inline(never)]
    pub(crate) fn add(&mut self, anchor: usize, offsets: Range<usize>) {
        let (documents, position) = (self.pass.text.documents[1], self.pass.text.forward(anchor));
        let input = match self.quorum.purpose {
            Purpose::FirstCommon(inputs) => inputs.of_document(documents.place(position).document),
            Purpose::Filter { .. } => documents.row_at(position),
        };
        let key = |offset: usize| (input as u64).wrapping_mul(self.stride()) | offset as u64;
        self.votes.push([key(offsets.start), key(offsets.end), anchor as u64]);
        self.count += 1;
    }

    /// Counts the votes so far, for the windows of `pivot`. If the question filters, `link` gets each
    /// voter with the offsets at which it is one of enough.
    pub(crate) fn count(&mut self, pivot: usize, link: &mut dyn FnMut(usize, Range<usize>)) {
        if self.count + 1 < self.quorum.at_least {
            self.count = 0;
            return self.votes.drain(&mut |_| {});
        }
        self.add(pivot, 0..self.pass.rule.slack() + 1);
        let (last, filters) = (self.stride() - 1, self.quorum.filters());
        let Self { pass, quorum, votes, edges, undecided, count: all } = self;
        let mut joined_end = 0;
        votes.drain(&mut |votes| {
            S::tally(votes.len());
            for &[start, end, anchor] in votes {
                // Only the part that this input has not yet voted for.
                if end > joined_end {
                    edges.push([2 * (start.max(joined_end) & last) + 1]);
                    edges.push([2 * (end & last)]);
                    joined_end = end;
                }
                if filters && anchor != pivot as u64 {
                    undecided.push([start & last, end & last, anchor]);
                }
            }
        });
        let mut has_enough = |offsets: Range<u64>| {
            if !filters {
                pass.findings.first_common.fetch_min(pivot + 1 - offsets.end as usize, Relaxed);
            }
            undecided.drain(&mut |waiting| {
                S::tally(waiting.len());
                for &vote @ [start, end, anchor] in waiting {
                    let shared = start.max(offsets.start) as usize..end.min(offsets.end) as usize;
                    if !shared.is_empty() {
                        link(anchor as usize, shared);
                    }
                    if end > offsets.end {
                        votes.push(vote);
                    }
                }
            });
            mem::swap(votes, undecided);
        };
        let (mut count, mut first) = (0, 0);
        edges.drain(&mut |edges| {
            for &[edge] in edges {
                match (edge % 2 == 1, count + usize::from(edge % 2 == 1) == quorum.at_least) {
                    (true, true) => first = edge / 2,
                    (false, true) => has_enough(first..edge / 2),
                    (_, false) => {}
                }
                count = if edge % 2 == 0 { count - 1 } else { count + 1 };
            }
        });
        undecided.drain(&mut |_| {});
        *all = 0;
    }
}
