//! Joining spans that one thread finds one after another, so that few of them need to be sorted.

use super::plan::Plan;
use super::span::{Span, Spans};
use crate::Symbol;

pub(super) struct OpenSpan<'a, S> {
    plan: &'a Plan<'a, S>,
    /// The latest span, which may still grow.
    pub(super) span: Span,
}

impl<'a, S: Symbol> OpenSpan<'a, S> {
    pub(super) fn new(plan: &'a Plan<S>) -> Self {
        Self { plan, span: Span::default() }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, span: Span, spans: &mut Spans) {
        if span.start < self.span.end && self.span.start < span.end {
            self.span.absorb(span, self.plan.text, self.plan.rule.window);
        } else {
            // Closing it will read the text.
            self.plan.prefetch(span.end - self.plan.rule.window);
            self.close(spans);
            self.span = span;
        }
    }

    /// Passes on the latest span.
    pub(super) fn close(&mut self, spans: &mut Spans) {
        let span = std::mem::take(&mut self.span);
        if span.end > 0 {
            spans.push(Span { end: self.across_run(span.end), ..span });
        }
    }

    /// If the window that ends at `end` lies in a run, it recurs at every period, and those copies have
    /// no anchors of their own. Returns the end of the last of them in this task.
    fn across_run(&self, end: usize) -> usize {
        let Plan { text, rule, .. } = self.plan;
        let start = end - rule.window;
        let ahead = text.extent(start).around(start).1;
        let ahead = &ahead[..ahead.len().min(self.plan.last_of_task(start) - start + rule.window)];
        rule.run_at(ahead).map_or(end, |(period, len)| end + (len - rule.window) / period * period)
    }
}
