//! Round 3: comparing the text at each link, in the order of the targets.
//!
//! A comparison goes on to the right for as long as the texts agree, and the links that fall within
//! the result are skipped. So a long copy is read once, and each other link costs O(N).

use super::compare::{agree_ahead, agree_behind};
use super::goal::{Ask, Keep};
use super::plan::Plan;
use super::span::{Span, Spans};
use super::text::Extent;
use crate::Symbol;

/// How many links ahead the text is prefetched.
const LEAD: usize = 8;

/// Takes the links of one bucket.
pub(super) struct Confirmer<'a, S> {
    plan: &'a Plan<'a, S>,
    /// The latest span, which may still grow.
    open: Span,
    /// The extent of the latest target.
    extent: Extent<'a, S>,
}

impl<'a, S: Symbol> Confirmer<'a, S> {
    pub(super) fn new(plan: &'a Plan<S>) -> Self {
        Self { plan, open: Span::default(), extent: Extent { range: 0..0, symbols: &[] } }
    }

    pub(super) fn confirm(&mut self, links: &[[u64; 2]], spans: &mut Spans) {
        let plan = self.plan;
        S::tally(links.len());
        for (index, link) in links.iter().enumerate() {
            if let Some(&[target, source]) = links.get(index + LEAD)
                && !self.is_covered(target as usize)
            {
                plan.prefetch(target as usize);
                plan.prefetch(source as usize);
            }
            let [target, source] = link.map(|position| position as usize);
            if !self.is_covered(target)
                && let Some(span) = self.compare(target, source)
            {
                if span.start < self.open.end && self.open.start < span.end {
                    self.open.absorb(span);
                } else {
                    self.close(spans);
                    self.open = span;
                }
            }
        }
    }

    /// Passes on the open span.
    pub(super) fn close(&mut self, spans: &mut Spans) {
        let span = std::mem::take(&mut self.open);
        if span.end > 0 {
            spans.push(Span { end: self.across_run(span.end), ..span });
        }
    }

    /// Whether the windows at this anchor can change neither the open span nor its source.
    #[inline(always)]
    fn is_covered(&self, target: usize) -> bool {
        let rule = &self.plan.rule;
        target + rule.window <= self.open.end && target > self.open.start + rule.slack()
    }

    /// The windows that count because the texts agree around `target` and `source`.
    #[inline(always)]
    fn compare(&mut self, target: usize, source: usize) -> Option<Span> {
        let Plan { text, rule, goal, targets, .. } = self.plan;
        let window = rule.window;
        let mut first = target.saturating_sub(rule.slack()).max(targets.start);
        // Against its own mirror, a window's source moves left as it moves right. Their starts have
        // this sum, and the two are the same place in the middle.
        let sum = (source >= text.len && matches!(goal.ask, Ask::Dedup(_)))
            .then(|| (2 * text.len + target).saturating_sub(source + window));
        if let Some(sum) = sum.filter(|_| matches!(goal.ask, Ask::Dedup(Keep::First))) {
            first = first.max(sum / 2 + 1);
        }
        // The next task has anchors of its own, so there is no need to read into it.
        let mut last_allowed = self.plan.last_of_task(target);
        if self.open.start <= target && target + window <= self.open.end {
            last_allowed = last_allowed.min(target);
        }
        if first > target.min(last_allowed) {
            return None;
        }

        if !self.extent.range.contains(&target) {
            self.extent = text.extent(target);
        }
        let (before, after) = self.extent.around(target);
        let after = &after[..after.len().min(last_allowed + window - target)];
        let (source_before, source_after) = text.extent(source).around(source);
        let left = agree_behind(
            before,
            source_before,
            (target - first).min(before.len()).min(source_before.len()),
        );
        let right = agree_ahead(after, source_after, after.len().min(source_after.len()));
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

    /// If the window that ends at `end` lies in a run, so do copies of it a period apart, which have
    /// no anchors. Returns the end of the last of those in the task.
    fn across_run(&self, end: usize) -> usize {
        let Plan { text, rule, .. } = self.plan;
        let start = end - rule.window;
        let ahead = text.extent(start).around(start).1;
        let ahead = &ahead[..ahead.len().min(self.plan.last_of_task(start) - start + rule.window)];
        rule.run_at(ahead).map_or(end, |(period, len)| end + (len - rule.window) / period * period)
    }
}
