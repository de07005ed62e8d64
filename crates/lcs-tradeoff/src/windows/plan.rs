//! What all threads know of one pass through the three rounds.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use super::anchor::AnchorFormat;
use super::compare::{Around, agree_around};
use super::goal::Goal;
use super::rule::Rule;
use super::span::Division;
use super::text::Joined;
use crate::Symbol;
use crate::runtime::Monitor;
use crate::spill::{MOST_BUCKETS, Store};

/// How many window starts one task of round 1 takes, if the search has `windows` windows of length
/// `window`. It is a power of two.
pub(super) fn task_len(windows: usize, window: usize) -> usize {
    (windows / MOST_BUCKETS).clamp(1 << 15, 1 << 18).max(8 * window).next_power_of_two()
}

/// What a pass finds besides spans.
pub(crate) struct Findings {
    /// Whether some match is as long as the rule's reach.
    pub(super) has_longer: AtomicBool,
    /// The start of the first window that enough inputs hold, or `usize::MAX`.
    pub(crate) first_common: AtomicUsize,
}

impl Findings {
    pub(super) fn new() -> Self {
        Self { has_longer: false.into(), first_common: usize::MAX.into() }
    }
}

pub(super) struct Plan<'a, S> {
    pub(super) text: &'a Joined<'a, S>,
    pub(super) goal: Goal<'a>,
    /// [`Goal::sources_among_targets`], kept at hand for the inner loops.
    pub(super) sources_among_targets: [bool; 2],
    pub(super) rule: Rule,
    pub(super) seed: u64,
    pub(super) monitor: Monitor<'a>,
    pub(super) findings: &'a Findings,
    /// The starts of the windows that this pass reports.
    pub(super) targets: Range<usize>,
    pub(super) format: AnchorFormat,
    /// A power of two.
    pub(super) buckets: usize,
    /// Round 1 cuts the text at the multiples of this.
    pub(super) task_len: usize,
    /// Assigns each link to a bucket by the position of its target. No bucket divides a task.
    pub(super) links: Division,
}

impl<S: Symbol> Plan<'_, S> {
    /// The last window to report among those of the task that holds `position`.
    #[inline(always)]
    pub(super) fn last_of_task(&self, position: usize) -> usize {
        (position | (self.task_len - 1)).min(self.targets.end - 1)
    }

    /// Whether windows at the anchor `source` can make those at `target` count.
    #[inline(always)]
    pub(super) fn may_link(&self, target: usize, source: usize) -> bool {
        let [earlier, later] = self.sources_among_targets;
        let is_source =
            !self.text.is_target(source) | (source < target) & earlier | (source > target) & later;
        self.text.is_target(target) & is_source
    }

    pub(super) fn has_source_and_target(
        &self,
        positions: impl ExactSizeIterator<Item = usize>,
    ) -> bool {
        let count = positions.len();
        let targets = positions.filter(|&position| self.text.is_target(position)).count();
        targets > 0 && (targets < count || self.sources_among_targets[0])
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, anchor: usize) {
        self.text.prefetch(anchor, self.rule.slack(), self.rule.window);
    }

    /// How far the texts agree on each side of two anchors, looking no further than the windows at
    /// these offsets reach. All those windows must lie within `x`.
    #[inline(always)]
    pub(super) fn agree(
        &self,
        x: Around<S>,
        y: Around<S>,
        [least, greatest]: [usize; 2],
    ) -> [usize; 2] {
        let most = [greatest.min(y.0.len()), (self.rule.window - least).min(y.1.len())];
        agree_around((x, y), most, [self.rule.slack(), self.rule.window])
    }

    /// False once the caller has asked to stop, or the store has failed.
    #[inline(always)]
    pub(super) fn goes_on(&self, store: &Store) -> bool {
        store.goes_on(&self.monitor)
    }
}
