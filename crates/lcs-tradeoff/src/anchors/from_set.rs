//! Lemma 9 for any partitioning set: its positions are anchors for the strings without a long run.

use std::fmt;
use std::ops::Range;

use partitioning_sets::PartitioningSet;

use super::selector::AnchorSelector;
use super::selectors::{DifferenceCoverAnchors, runs_left_by};
use crate::Symbol;

/// Anchors from a [`PartitioningSet`] of your choice, for
/// [`Search::longest_with`](crate::Search::longest_with).
///
/// The search tries several thresholds, so this takes a function that makes a set for a given
/// [span](PartitioningSet::span). It is called often, and must give the same set for the same span.
///
/// # Contract
/// **The answer is exact if each set keeps the trait's promise about its span.** That cannot be
/// checked in less time than the search takes. A set that breaks it can make the search miss the
/// longest match, but what is reported is still a match, and nothing panics. What a set allocates
/// is outside the budget.
///
/// A set's stated parameters are checked. If they do not suit the threshold, as when its span is
/// longer than was asked for, that round uses [`DifferenceCoverAnchors`] and is still exact.
///
/// ```
/// use lcs_tradeoff::partitioning_sets::Deterministic;
/// use lcs_tradeoff::{Search, anchors::SetAnchors};
///
/// let anchors = SetAnchors::new(Deterministic::for_span);
/// let outcome = Search::new().longest_with(b"sailboat", b"boathouse", &anchors);
/// assert_eq!(outcome.best.unwrap().len, 4);
/// ```
///
/// `examples/own_set.rs` writes a set from scratch.
#[derive(Clone, Copy)]
pub struct SetAnchors<F> {
    set_for_span: F,
}

impl<P: PartitioningSet, F: Fn(usize) -> P + Sync> SetAnchors<F> {
    /// Takes the anchors for each threshold ℓ from `set_for_span(ℓ)`.
    pub const fn new(set_for_span: F) -> Self {
        Self { set_for_span }
    }

    /// The set for `threshold`, if its parameters meet the contract of [`AnchorSelector`].
    fn set(&self, threshold: usize) -> Option<P> {
        let set = (self.set_for_span)(threshold);
        let runs_can_be_anchored = runs_left_by(&set)
            .is_none_or(|(len, period)| len <= threshold && period <= len.saturating_add(1) / 3);
        let is_suitable = set.context() <= set.span() && set.span() <= threshold;
        (is_suitable && runs_can_be_anchored).then_some(set)
    }
}

impl<S: Symbol, P: PartitioningSet, F: Fn(usize) -> P + Sync> AnchorSelector<S> for SetAnchors<F> {
    fn select(
        &self,
        text: &[S],
        within: Range<usize>,
        threshold: usize,
        attempt: usize,
        emit: &mut dyn FnMut(usize),
    ) {
        match self.set(threshold) {
            Some(set) => set.for_each_position(text, within, emit),
            None => DifferenceCoverAnchors.select(text, within, threshold, attempt, emit),
        }
    }

    fn expected_len(&self, len: usize, threshold: usize) -> usize {
        match self.set(threshold) {
            Some(set) => set.expected_len(len),
            None => AnchorSelector::<S>::expected_len(&DifferenceCoverAnchors, len, threshold),
        }
    }

    fn runs(&self, threshold: usize) -> Option<(usize, usize)> {
        runs_left_by(&self.set(threshold)?)
    }

    fn context(&self, threshold: usize) -> usize {
        self.set(threshold).map_or(0, |set| set.context())
    }
}

impl<F> fmt::Debug for SetAnchors<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SetAnchors").finish_non_exhaustive()
    }
}
