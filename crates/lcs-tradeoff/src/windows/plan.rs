//! What all threads know of one pass through the three rounds.

use std::ops::Range;

use super::anchor::AnchorFormat;
use super::goal::{Goal, Keep, Sources};
use super::select::Rule;
use super::text::Joined;
use crate::Symbol;
use crate::runtime::Monitor;
use crate::spill::{Stop, Store};

/// A task of round 1 takes this many symbols, or more if windows are long.
const TASK_LEN: Range<usize> = 1 << 15..1 << 18;

pub(super) struct Plan<'a, S> {
    pub(super) text: &'a Joined<'a, S>,
    pub(super) goal: Goal,
    pub(super) rule: Rule,
    pub(super) seed: u64,
    pub(super) monitor: Monitor<'a>,
    /// The starts of the windows that this pass reports.
    pub(super) targets: Range<usize>,
    pub(super) format: AnchorFormat,
    /// A power of two.
    pub(super) buckets: usize,
    /// Round 1 cuts the text at the multiples of this power of two.
    pub(super) task_len: usize,
    /// A bucket of links or of stretches holds the targets of whole tasks: 2 to this power.
    bucket_bits: u32,
}

impl<'a, S: Symbol> Plan<'a, S> {
    pub(super) fn new(
        text: &'a Joined<S>,
        (goal, rule): (Goal, Rule),
        (seed, monitor): (u64, Monitor<'a>),
        targets: Range<usize>,
        buckets: usize,
    ) -> Self {
        let task_len = (targets.len() / buckets).clamp(TASK_LEN.start, TASK_LEN.end);
        let task_len = task_len.max(8 * rule.window).next_power_of_two();
        let last = targets.end + rule.window;
        let fits = |&bits: &u32| (last >> bits) - (targets.start >> bits) < buckets;
        let bucket_bits = (task_len.ilog2()..usize::BITS).find(fits).unwrap_or(usize::BITS - 1);
        let format = AnchorFormat::new(text.len << usize::from(goal.uses_mirror()), rule.slack());
        Self { text, goal, rule, seed, monitor, targets, format, buckets, task_len, bucket_bits }
    }

    /// The last window to report among those of the task that holds `position`.
    #[inline(always)]
    pub(super) fn last_of_task(&self, position: usize) -> usize {
        (position | (self.task_len - 1)).min(self.targets.end - 1)
    }

    /// `None` if no window that this pass reports holds `position`.
    #[inline(always)]
    pub(super) fn bucket_of_target(&self, position: usize) -> Option<usize> {
        let Range { start, end } = self.targets;
        (start..end + self.rule.slack())
            .contains(&position)
            .then(|| (position >> self.bucket_bits) - (start >> self.bucket_bits))
    }

    /// Whether windows at the anchor `source` can make those at `target` count.
    #[inline(always)]
    pub(super) fn may_link(&self, target: usize, source: usize) -> bool {
        let targets = self.text.targets();
        if !targets.contains(&source) || !targets.contains(&target) {
            return targets.contains(&target);
        }
        self.goal.sources()[0] == Sources::Targets
            && (source < target || (source > target && self.goal.keep == Some(Keep::None)))
    }

    pub(super) fn has_source_and_target(
        &self,
        positions: impl ExactSizeIterator<Item = usize>,
    ) -> bool {
        let count = positions.len();
        let targets = positions.filter(|position| self.text.targets().contains(position)).count();
        targets > 0 && (targets < count || self.goal.sources()[0] == Sources::Targets)
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, anchor: usize) {
        self.text.prefetch(anchor, self.rule.window);
    }

    /// False once the caller has asked to stop, or the store has failed.
    #[inline(always)]
    pub(super) fn goes_on(&self, store: &Store) -> bool {
        if self.monitor.check().is_err() {
            store.stop(Stop::Cancelled);
        }
        !store.has_stopped()
    }
}
