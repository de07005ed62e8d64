//! The contract between a rule for choosing anchors and the pipeline that solves them.
//!
//! A rule only has to cover strings without long runs. [`Selection`] adds the periodic anchors, so
//! that together they cover every string of the threshold's length.

use std::ops::Range;

use stringology_core::runs;

use super::periodic::anchors_of_run;
use crate::Symbol;

/// A rule for choosing anchors, for [`Search::longest_with`](crate::Search::longest_with).
///
/// # Contract
/// Take any two texts, a threshold and an attempt, and an occurrence in each text of a string of
/// at least `threshold` symbols. Unless that string contains one of the [`runs`](Self::runs), both
/// occurrences have an anchor at the same offset. A selector that breaks this can make a search
/// miss the longest match, but what it reports is still a match.
///
/// The pipeline may pass parts of the inputs as texts. What a selector allocates is outside the
/// budget. It may be called on threads with 256 KiB of stack, and should use under half of that.
///
/// ```
/// use std::ops::Range;
/// use lcs_tradeoff::{Search, anchors::AnchorSelector};
///
/// struct EveryPosition;
///
/// impl AnchorSelector<u8> for EveryPosition {
///     fn select(&self, _: &[u8], within: Range<usize>, _: usize, _: usize, emit: &mut dyn FnMut(usize)) {
///         within.for_each(emit);
///     }
/// }
///
/// let outcome = Search::new().longest_with(b"sailboat", b"boathouse", &EveryPosition);
/// assert_eq!(outcome.best.unwrap().len, 4);
/// ```
pub trait AnchorSelector<S: Symbol>: Sync {
    /// Emits the anchors of `text` that lie in `within`, in any order. The same arguments must
    /// give the same anchors. `attempt` counts from 0: see [`max_len`](Self::max_len).
    fn select(
        &self,
        text: &[S],
        within: Range<usize>,
        threshold: usize,
        attempt: usize,
        emit: &mut dyn FnMut(usize),
    );

    /// About how many anchors a text of `len` symbols has. It guides plans and nothing else.
    fn expected_len(&self, len: usize, threshold: usize) -> usize {
        len / threshold.max(1).isqrt()
    }

    /// If a text of `len` symbols gets more anchors than this, the pipeline starts again with the
    /// next attempt, a few times at most.
    fn max_len(&self, len: usize, threshold: usize) -> usize {
        let _ = (len, threshold);
        usize::MAX
    }

    /// `(d, ρ)`, to leave strings that contain a (d,ρ)-run to the
    /// [`periodic_anchors`](super::periodic_anchors). Needs 3ρ − 1 ≤ d ≤ `threshold`.
    fn runs(&self, threshold: usize) -> Option<(usize, usize)> {
        let _ = threshold;
        None
    }

    /// How many symbols of the string are sure to follow from the shared anchor on. If there are
    /// any, the pipeline groups the anchors by them and solves each group apart, which is faster.
    fn context(&self, threshold: usize) -> usize {
        let _ = threshold;
        0
    }
}

/// All anchors of `text` for `threshold`, the periodic ones included, increasing and distinct.
///
/// This is the selector's first attempt, so a randomised one meets its size bound in expectation.
/// For another try, select in both texts with another seed.
pub fn select_anchors<S: Symbol>(
    selector: &dyn AnchorSelector<S>,
    text: &[S],
    threshold: usize,
) -> Vec<usize> {
    let selection = Selection::new(selector, threshold.max(1), 0);
    let mut anchors = Vec::new();
    selection.for_each(text, 0..text.len(), &mut |anchor| anchors.push(anchor));
    anchors.sort_unstable();
    anchors.dedup();
    anchors
}

/// Longer contexts split the groups little further.
const MOST_CONTEXT_BYTES: usize = 256;

/// A selector, set up for one threshold and joined with the periodic anchors.
pub(crate) struct Selection<'a, S> {
    selector: &'a dyn AnchorSelector<S>,
    threshold: usize,
    attempt: usize,
    runs: Option<(usize, usize)>,
    /// Every long enough match has a shared anchor, selected or periodic, that is followed by at
    /// least this many symbols of the match.
    pub(crate) context: usize,
}

impl<'a, S: Symbol> Selection<'a, S> {
    pub(crate) fn new(
        selector: &'a dyn AnchorSelector<S>,
        threshold: usize,
        attempt: usize,
    ) -> Self {
        let runs = selector.runs(threshold);
        let mut context = selector.context(threshold).min(MOST_CONTEXT_BYTES / size_of::<S>());
        if let Some((min_len, max_period)) = runs {
            context = context.min(min_len).min(threshold.saturating_sub(max_period));
        }
        Self { selector, threshold, attempt, runs, context }
    }

    pub(crate) fn expected_len(&self, len: usize) -> usize {
        self.selector.expected_len(len, self.threshold).min(len)
    }

    pub(crate) fn max_len(&self, len: usize) -> usize {
        self.selector.max_len(len, self.threshold)
    }

    /// Emits the anchors in `within`. Returns how many came from the selector and from runs.
    pub(crate) fn for_each(
        &self,
        text: &[S],
        within: Range<usize>,
        emit: &mut dyn FnMut(usize),
    ) -> (usize, usize) {
        let (mut selected, mut periodic) = (0, 0);
        let mut keep = |anchor: usize, count: &mut usize| {
            if within.contains(&anchor) && anchor + self.context <= text.len() {
                *count += 1;
                emit(anchor);
            }
        };
        let mut keep_selected = |anchor| keep(anchor, &mut selected);
        self.selector.select(
            text,
            within.clone(),
            self.threshold,
            self.attempt,
            &mut keep_selected,
        );
        if let Some((min_len, max_period)) = self.runs {
            // A run that crosses the edge of `around` seems to start or end there, which gives it
            // false anchors. With this margin they all fall outside `within`.
            let margin = min_len.saturating_add(2);
            let start = within.start.saturating_sub(margin);
            let around = &text[start..within.end.saturating_add(margin).min(text.len())];
            for run in runs(around, min_len, max_period) {
                for anchor in anchors_of_run(around, &run, self.context) {
                    keep(start + anchor, &mut periodic);
                }
            }
        }
        (selected, periodic)
    }
}
