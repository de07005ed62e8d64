//! The deterministic construction: blocks merged level by level.
//!
//! It follows the idea of Birenzwige, Golan and Porat with rules and constants of its own, which
//! are set out on [`Deterministic`]. `level` does one level, and `colour` the coin tossing in it.
//!
//! No level is ever stored whole. The text is read in batches, and each batch passes through all the
//! levels, each of which remembers only its last few cuts.

mod colour;
mod level;

use core::ops::Range;

use stringology_core::{Text, runs};

use crate::set::{PartitioningSet, surroundings};
use level::{BATCH, Batch, Level, outside_cut};

/// Keeps every derived length, and the first colours, within a word.
const MAX_D: usize = usize::MAX >> if usize::BITS > 32 { 9 } else { 5 };
const MAX_LEVELS: usize = MAX_D.ilog2() as usize;

/// A (6d, 8d)-partitioning set of at most 2n/(d + 1) positions, without randomness or hashing.
///
/// It takes O(n log d) time and O(log d) words.
///
/// # The rule
/// *Cuts* divide the text into *blocks*, and at first every position is a cut. Then come ⌊log₂ d⌋
/// levels that remove cuts, with thresholds t that double up to d. The cuts that remain are the
/// set. Each level
///
/// 1. fuses equal neighbouring blocks of at most t symbols into one item, and calls an item
///    *short* if it still has at most t symbols;
/// 2. colours each cut by the first bit at which the blocks on its two sides differ, so that the
///    two ends of a short item get different colours;
/// 3. reduces the colours to four, in four rounds of deterministic coin tossing;
/// 4. keeps the cuts that touch a long item and, among those with two short items on each side,
///    the local minima of the colour.
///
/// With four colours, a merged block has at most six short items, which gives τ. A decision looks
/// no further than 4t, and these add up to δ. Two neighbouring blocks always total more than t
/// symbols, which gives the size. Four rounds suffice for 64-bit words, so the paper's log* n is a
/// constant here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Deterministic {
    d: usize,
    span: usize,
}

impl Deterministic {
    /// The set whose long blocks have a period of at most `d`. For `d` below 2 it is every
    /// position. A `d` beyond 2⁵⁵ − 1 (2²⁷ − 1 on 32-bit targets) is lowered to that.
    pub fn with_max_period(d: usize) -> Self {
        let set = Self { d: d.clamp(1, MAX_D), span: 0 };
        // Without a cut, the offsets that are δ away from both ends lie in a block longer than τ.
        Self { span: 2 * set.delta() + set.tau(), ..set }
    }

    /// The sparsest set whose [`span`](PartitioningSet::span) is at most `span`. A span of 0
    /// counts as 1, and spans below 28 select every position.
    pub fn for_span(span: usize) -> Self {
        // The span grows with d and is at most 22 d, so this takes few steps.
        let mut set = Self::with_max_period(span / 22);
        while set.d < MAX_D && Self::with_max_period(set.d + 1).span <= span {
            set = Self::with_max_period(set.d + 1);
        }
        if set.d == 1 { Self { d: 1, span: span.max(1) } } else { set }
    }

    fn thresholds(&self) -> impl Iterator<Item = usize> {
        (0..self.d.ilog2()).rev().map(|halvings| self.d >> halvings)
    }

    /// Streams the surroundings of `within` through the levels, a batch at a time.
    fn merge_blocks<T: Text>(&self, text: T, within: Range<usize>, emit: &mut dyn FnMut(usize)) {
        if within.is_empty() {
            return;
        }
        let margin = self.delta() + 1;
        let (text, offset) = surroundings(text, &within, margin, margin);
        let wanted = within.start.max(1) - offset..within.end - offset;
        let mut levels = [Level::new(0); MAX_LEVELS];
        let levels = &mut levels[..self.d.ilog2() as usize];
        for (level, threshold) in levels.iter_mut().zip(self.thresholds()) {
            *level = Level::new(threshold);
        }
        let mut climb = |levels: &mut [Level], batch: &mut Batch| {
            for level in levels {
                if batch.cuts().is_empty() {
                    return;
                }
                level.merge_blocks(text, batch);
            }
            batch
                .cuts()
                .iter()
                .filter(|cut| wanted.contains(cut))
                .for_each(|cut| emit(offset + cut));
        };
        let batch = &mut Batch::new();
        for start in (0..=text.len()).step_by(BATCH) {
            levels[0].merge_symbols(text, start..(start + BATCH).min(text.len() + 1), batch);
            climb(&mut levels[1..], batch);
        }
        // Each level is still waiting for the right-hand neighbours of its last four cuts.
        // Imaginary cuts beyond the text supply them.
        batch.set_cuts((0..4 * levels.len() + 4).map(outside_cut));
        climb(levels, batch);
    }
}

impl PartitioningSet for Deterministic {
    fn tau(&self) -> usize {
        if self.d == 1 { 1 } else { 6 * self.d }
    }

    fn delta(&self) -> usize {
        4 * self.thresholds().sum::<usize>()
    }

    fn max_period(&self) -> usize {
        if self.d == 1 { 0 } else { self.d }
    }

    fn span(&self) -> usize {
        self.span
    }

    fn run_len(&self) -> usize {
        self.span - 2 * self.delta()
    }

    fn context(&self) -> usize {
        if self.d == 1 { self.span } else { self.delta() + 1 }
    }

    fn expected_len(&self, n: usize) -> usize {
        if self.d == 1 { n } else { n.div_ceil(self.d + self.d / 2) }
    }

    fn max_len(&self, n: usize) -> usize {
        if self.d == 1 { n } else { n / (self.d + 1) * 2 + 1 }
    }

    fn for_each_position<T: Text>(
        &self,
        text: T,
        within: Range<usize>,
        mut emit: impl FnMut(usize),
    ) {
        let within = within.start..within.end.min(text.len());
        if self.d == 1 || within.is_empty() {
            return within.for_each(emit);
        }
        // Deep in a run the cuts repeat with its period. If that is at most d/2, two neighbouring
        // blocks would total at most d symbols, so there are no cuts and the levels can skip it.
        let (margin, mut start) = (self.delta() + 1, within.start);
        let worth_skipping = 3 * margin + BATCH;
        for run in runs(text.fragment(within.clone()), worth_skipping, self.d / 2) {
            self.merge_blocks(text, start..within.start + run.start + margin, &mut emit);
            start = within.start + run.end - margin;
        }
        self.merge_blocks(text, start..within.end, &mut emit);
    }
}
