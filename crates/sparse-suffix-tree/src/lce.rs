//! Longest common extensions from a ranked sample of the suffixes.

use alloc::vec::Vec;

use stringology_core::{Symbol, Text};

use crate::Sorter;
use crate::ranking::Ranking;
use crate::sample::{BUILT_IN, Sample};
use crate::texts::Layout;

/// With fewer samples than this, windows are about as long as the texts.
const LEAST_CAPACITY: usize = 16;

/// Finds the longest common prefix of any two suffixes, also called their longest common
/// extension (LCE).
///
/// For k texts with n symbols in all, the index takes O(n/τ + k) words. A query compares O(τ)
/// symbols and makes two look-ups of O(log n) steps at most, however long the answer is. Building
/// the index takes O(n log n) time if τ ≥ log n, and O(n log² n) otherwise. With a Las Vegas
/// sorter the times are expected; answers are always exact.
#[derive(Clone, Debug)]
pub struct LceIndex<T> {
    texts: Vec<T>,
    layout: Layout,
    ranking: Ranking,
}

impl<T: Text> LceIndex<T> {
    /// Indexes `texts` with at most one sampled suffix for each `tau` symbols.
    ///
    /// `sorter` only chooses the partitioning set; its depth limit plays no part.
    pub fn new(texts: &[T], tau: usize, sorter: Sorter) -> Self {
        Self::with_capacity(texts, sorter, |end| end / tau.max(1))
    }

    /// Indexes `texts` with a peak heap of at most `bytes`, construction included.
    ///
    /// That makes τ about `33 * n / bytes`, but never less than 64, since a denser index would
    /// answer no faster. Returns `None` if `bytes` is too little for any useful index: under
    /// 536, plus 17 for each text on a 64-bit target.
    pub fn within_bytes(texts: &[T], bytes: usize, sorter: Sorter) -> Option<Self> {
        let fixed = size_of_val(texts) + texts.len() + Ranking::FIXED_BYTES;
        let capacity = bytes.checked_sub(fixed)? / Ranking::PEAK_BYTES;
        (capacity >= LEAST_CAPACITY)
            .then(|| Self::with_capacity(texts, sorter, |end| capacity.min(end / 64)))
    }

    fn with_capacity(texts: &[T], sorter: Sorter, capacity: impl Fn(usize) -> usize) -> Self {
        let layout = Layout::new(texts, texts.len());
        let all = layout.of(texts);
        let sample = Sample::new(all, capacity(all.end()), sorter.seed);
        let ranking = Ranking::new(all, sample).expect(BUILT_IN);
        Self { texts: texts.to_vec(), layout, ranking }
    }

    /// The length of the longest common prefix of the suffixes at the global positions `i` and
    /// `j`. A position past the last text counts as an empty suffix.
    pub fn common_prefix(&self, i: usize, j: usize) -> usize {
        let texts = self.layout.of(&self.texts);
        if i.max(j) >= texts.end() {
            return 0;
        }
        let (suffix, window) = (texts.suffix(i), self.ranking.window());
        let scanned = suffix.fragment(0..window).common_prefix(texts.suffix(j));
        if scanned < window {
            return scanned;
        }
        T::Symbol::tally(2);
        let signature = |position| self.ranking.signature(position).expect(BUILT_IN);
        self.ranking.common(signature(i), signature(j)).unwrap_or(suffix.len())
    }
}
