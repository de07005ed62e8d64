//! The paper's three choices of anchors: Lemma 9 on either partitioning set, and the warm-up.
//!
//! The paper splits ℓ into fifths. We ask each partitioning set for the sparsest parameters that
//! cover ℓ, which cuts the anchors several times. Tiny thresholds take every position.

use std::ops::Range;

use partitioning_sets::{Deterministic, DifferenceCover, LasVegas, PartitioningSet};

use super::selector::AnchorSelector;
use crate::Symbol;

/// The runs within which `set` may select nothing, as [`AnchorSelector::runs`] states them.
pub(super) fn runs_left_by(set: &impl PartitioningSet) -> Option<(usize, usize)> {
    (set.max_period() > 0).then(|| (set.run_len(), set.max_period()))
}

/// The Las Vegas partitioning set and the periodic anchors: O(n/ℓ) in all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LasVegasAnchors {
    seed: u64,
}

impl LasVegasAnchors {
    /// The seed changes how many anchors there are, never their guarantee.
    pub const fn new(seed: u64) -> Self {
        Self { seed }
    }

    fn set(&self, threshold: usize) -> LasVegas {
        LasVegas::for_span(threshold, self.seed)
    }
}

impl<S: Symbol> AnchorSelector<S> for LasVegasAnchors {
    fn select(
        &self,
        text: &[S],
        within: Range<usize>,
        threshold: usize,
        attempt: usize,
        emit: &mut dyn FnMut(usize),
    ) {
        let set = LasVegas::for_span(threshold, self.seed.wrapping_add(attempt as u64));
        // Only a reseeded set is sure to use the fingerprint with a proved size.
        let set = if attempt == 0 { set } else { set.reseeded() };
        set.for_each_position(text, within, emit);
    }

    fn expected_len(&self, len: usize, threshold: usize) -> usize {
        self.set(threshold).expected_len(len)
    }

    fn max_len(&self, len: usize, threshold: usize) -> usize {
        self.set(threshold).max_len(len)
    }

    fn runs(&self, threshold: usize) -> Option<(usize, usize)> {
        runs_left_by(&self.set(threshold))
    }

    fn context(&self, threshold: usize) -> usize {
        self.set(threshold).context()
    }
}

/// The deterministic partitioning set and the periodic anchors: O(n log* n / ℓ) in all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct DeterministicAnchors;

impl DeterministicAnchors {
    /// The selector. It has no settings.
    pub const fn new() -> Self {
        Self
    }
}

impl<S: Symbol> AnchorSelector<S> for DeterministicAnchors {
    fn select(
        &self,
        text: &[S],
        within: Range<usize>,
        threshold: usize,
        _attempt: usize,
        emit: &mut dyn FnMut(usize),
    ) {
        Deterministic::for_span(threshold).for_each_position(text, within, emit);
    }

    fn expected_len(&self, len: usize, threshold: usize) -> usize {
        Deterministic::for_span(threshold).expected_len(len)
    }

    fn runs(&self, threshold: usize) -> Option<(usize, usize)> {
        runs_left_by(&Deterministic::for_span(threshold))
    }

    fn context(&self, threshold: usize) -> usize {
        Deterministic::for_span(threshold).context()
    }
}

/// A difference cover: O(n/√ℓ) anchors that depend on positions alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct DifferenceCoverAnchors;

impl DifferenceCoverAnchors {
    /// The selector. It has no settings.
    pub const fn new() -> Self {
        Self
    }
}

impl<S: Symbol> AnchorSelector<S> for DifferenceCoverAnchors {
    fn select(
        &self,
        text: &[S],
        within: Range<usize>,
        threshold: usize,
        _attempt: usize,
        emit: &mut dyn FnMut(usize),
    ) {
        let within = within.start..within.end.min(text.len());
        DifferenceCover::new(threshold).for_each_position(within, emit);
    }

    fn expected_len(&self, len: usize, threshold: usize) -> usize {
        DifferenceCover::new(threshold).expected_len(len)
    }
}
