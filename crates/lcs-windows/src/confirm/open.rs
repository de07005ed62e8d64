//! Joining spans that one thread finds one after another, so that few of them need to be sorted.

use lcs_runtime::spill::Dealer;

use super::Span;
use crate::Symbol;
use crate::round::Pass;

pub(crate) struct OpenSpan<'a, S> {
    pub(super) pass: &'a Pass<'a, S>,
    /// The latest span, which may still grow.
    pub(super) span: Span,
    pub(super) dealer: Dealer<'a, 3>,
}

impl<'a, S: Symbol> OpenSpan<'a, S> {
    pub(crate) fn new(pass: &'a Pass<S>, blocks: &'a mut [u64]) -> Self {
        Self { pass, span: Span::default(), dealer: pass.gathered.dealer(blocks) }
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, span: Span) {
        if span.start < self.span.end && self.span.start < span.end {
            self.span.absorb(span, self.pass.text, self.pass.rule.window);
        } else {
            // Closing it will read the text.
            self.pass.prefetch(span.end - self.pass.rule.window);
            self.close();
            self.span = span;
        }
    }

    /// Passes on the latest span.
    pub(crate) fn close(&mut self) {
        let span = std::mem::take(&mut self.span);
        if span.end > 0 {
            let end = self.across_run(span.end);
            self.pass.gathered.push(Span { end, ..span }, &mut self.dealer);
        }
    }

    /// If the window that ends at `end` lies in a run, it recurs at every period, and those copies have
    /// no anchors of their own. Returns the end of the last of them in this task.
    fn across_run(&self, end: usize) -> usize {
        let Pass { text, rule, .. } = self.pass;
        let start = end - rule.window;
        let ahead = text.around_in_extent(start).1;
        let ahead = &ahead[..ahead.len().min(self.pass.last_of_task(start) - start + rule.window)];
        rule.run_at(ahead).map_or(end, |(period, len)| end + (len - rule.window) / period * period)
    }
}
