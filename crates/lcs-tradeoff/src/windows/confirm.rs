//! Round 3: turning links into spans, in the order of their targets.
//!
//! If round 2 has not compared the text at a link, that happens here. The comparison goes on to the
//! right for as long as the texts agree, and later links that fall within its result are skipped. So a
//! long copy is read once, and each other link costs O(N).

use std::ops::Range;

use super::compare::{agree_ahead, agree_behind};
use super::goal::{Ask, Keep};
use super::link::{self, Link};
use super::open::OpenSpan;
use super::plan::Plan;
use super::span::{Span, Spans};
use super::text::Extent;
use crate::Symbol;

/// How many links ahead the text is prefetched.
const LEAD: usize = 8;

/// Takes the links of one bucket.
pub(super) struct Confirmer<'a, S> {
    plan: &'a Plan<'a, S>,
    open: OpenSpan<'a, S>,
    /// The extent of the latest target.
    extent: Extent<'a, S>,
}

impl<'a, S: Symbol> Confirmer<'a, S> {
    pub(super) fn new(plan: &'a Plan<S>) -> Self {
        Self { plan, open: OpenSpan::new(plan), extent: Extent { range: 0..0, symbols: &[] } }
    }

    pub(super) fn confirm(&mut self, links: &[Link], spans: &mut Spans) {
        let (plan, most_skipped) = (self.plan, self.plan.text.most_skipped());
        S::tally(links.len());
        for (index, &link) in links.iter().enumerate() {
            if let Some((target, source, equal)) =
                links.get(index + LEAD).copied().map(link::unpack)
                && (equal.is_empty() & !self.is_covered(target))
            {
                plan.prefetch(target);
                plan.prefetch(source);
            }
            let (target, source, equal) = link::unpack(link);
            let Span { start, end, .. } = self.open.span;
            // In repetitive text, nearly all links are compared and only lengthen the open span.
            let first = (target + 1).wrapping_sub(equal.end);
            let is_plain =
                !equal.is_empty() & (source < plan.text.len) & (target < plan.targets.end);
            if is_plain & (start + most_skipped < first) & (first < end) {
                self.open.span.end = end.max(target + plan.rule.window - equal.start);
            } else if !self.is_covered(target)
                && let Some(span) = self.span(target, source, equal)
            {
                self.open.add(span, spans);
            }
        }
    }

    /// Passes on the span that is still growing.
    pub(super) fn close(&mut self, spans: &mut Spans) {
        self.open.close(spans);
    }

    /// Whether all windows at this anchor lie within the open span, after those that may decide
    /// its source. They can then change nothing.
    #[inline(always)]
    fn is_covered(&self, target: usize) -> bool {
        let (Plan { text, rule, .. }, Span { start, end, .. }) = (self.plan, self.open.span);
        target + rule.window <= end && target > start + text.most_skipped() + rule.slack()
    }

    /// The span of the windows at the anchor `target` that have a copy at the anchor `source`.
    /// `equal` has their offsets, or is empty if round 2 has not compared the text.
    #[inline(always)]
    fn span(&mut self, target: usize, source: usize, equal: Range<usize>) -> Option<Span> {
        let Plan { text, rule, goal, targets, .. } = self.plan;
        let window = rule.window;
        let mut first = target.saturating_sub(rule.slack()).max(targets.start);
        // If the copy is on the other strand of the same text, it moves left as the window moves right.
        // So their starts have a fixed sum. At half of that they are one place, which does not count.
        let sum = (source >= text.len && matches!(goal.ask, Ask::Dedup(_)))
            .then(|| (2 * text.len + target).saturating_sub(source + window));
        if let Some(sum) = sum.filter(|_| matches!(goal.ask, Ask::Dedup(Keep::First))) {
            first = first.max(sum / 2 + 1);
        }
        // The next task has anchors of its own, so there is no need to read into it.
        let mut last_allowed = self.plan.last_of_task(target);
        // Nor is there any need to read the open span again: only its start and its source can change.
        if self.open.span.start <= target && target + window <= self.open.span.end {
            last_allowed = last_allowed.min(target);
        }
        if first > target.min(last_allowed) {
            return None;
        }

        let most = [target - first, last_allowed + window - target];
        let [left, right] = match equal.is_empty() {
            true => self.compare(target, source, most),
            false => [most[0].min(equal.end - 1), most[1].min(window - equal.start)],
        };
        let (mut start, mut end) = (target - left, target + right);
        if end - start < window {
            return None;
        }
        if let Some(sum) = sum {
            (start, end) = (
                start + usize::from(2 * start == sum),
                end - usize::from(2 * (end - window) == sum),
            );
            if end < start + window {
                return None;
            }
        }
        let source = text.rank(source + start - target, window);
        Some(Span { start, end, source })
    }

    /// How far the texts agree to the left and to the right, up to `most`.
    #[inline(always)]
    fn compare(&mut self, target: usize, source: usize, most: [usize; 2]) -> [usize; 2] {
        let text = self.plan.text;
        if !self.extent.range.contains(&target) {
            self.extent = text.extent(target);
        }
        let (before, after) = self.extent.around(target);
        let (source_before, source_after) = text.extent(source).around(source);
        [
            agree_behind(before, source_before, most[0].min(before.len()).min(source_before.len())),
            agree_ahead(after, source_after, most[1].min(after.len()).min(source_after.len())),
        ]
    }
}
