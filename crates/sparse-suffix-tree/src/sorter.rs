//! The entry point for sorting: tries the direct sort, and falls back on the bounded sort.

use alloc::vec::Vec;

use partitioning_sets::PartitioningSet;
use stringology_core::Text;

use crate::sample::{BUILT_IN, Sample};
use crate::texts::{Layout, Texts};
use crate::{Error, bounded, direct};

/// Sorts chosen suffixes of one or several texts.
///
/// It compares the suffixes directly while that is cheap, and otherwise turns to a partitioning
/// set. The two constructors differ only in that set; [`sort_with`](Self::sort_with) takes one of
/// your own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sorter {
    pub(crate) seed: Option<u64>,
    pub(crate) limit: usize,
}

impl Sorter {
    /// A sorter that falls back on the Las Vegas partitioning set, the faster one. The seed
    /// affects the time taken and the order of equal suffixes, and nothing else.
    pub const fn las_vegas(seed: u64) -> Self {
        Self { seed: Some(seed), limit: usize::MAX }
    }

    /// A sorter that uses no randomness and no hashing.
    pub const fn deterministic() -> Self {
        Self { seed: None, limit: usize::MAX }
    }

    /// Compares only the first `limit` symbols of each suffix, which caps the LCPs at `limit`.
    #[must_use]
    pub const fn depth_limit(self, limit: usize) -> Self {
        Self { limit, ..self }
    }

    /// The most heap that sorting `positions` suffixes takes, the result included, whatever the
    /// texts: 29 bytes each, plus 64.
    pub const fn heap_bytes(positions: usize) -> usize {
        positions.saturating_mul(29).saturating_add(64)
    }

    /// Sorts the suffixes at the global `positions`, which may come in any order and may repeat.
    ///
    /// For b positions in texts of total length n, it takes O(n log n + b log b) time and at most
    /// [`heap_bytes(b)`](Self::heap_bytes) of heap.
    ///
    /// # Errors
    /// If a position lies past the last text, or there are more than `u32::MAX` positions.
    pub fn sort<T: Text>(
        self,
        texts: &[T],
        positions: &[usize],
    ) -> Result<SparseSuffixArray, Error> {
        self.sort_sampling(texts, positions, &|_, _| None)
    }

    /// Like [`sort`](Self::sort), with a partitioning set of the caller's choice.
    ///
    /// The sorter needs a set that is sparse enough for its heap. So it asks `set_for_span` for
    /// sets of growing [span](PartitioningSet::span), O(log n) at most, and takes the first that
    /// fits. It asks for none if comparing the suffixes directly proves cheap.
    ///
    /// **The result is exact with any set.** The sorter checks each promise where it relies on it,
    /// and turns to its own set if one is broken or no set fits.
    /// [`SparseSuffixArray::used_given_set`] tells which happened. The heap stays within
    /// [`heap_bytes`](Self::heap_bytes), plus whatever the set itself allocates. The time bound
    /// holds if τ and δ are O(span), and does not count the set's own time.
    ///
    /// ```
    /// use partitioning_sets::Deterministic;
    /// use sparse_suffix_tree::Sorter;
    ///
    /// // So repetitive that comparing the suffixes directly would take quadratic time.
    /// let text = b"to be or not ".repeat(4000);
    /// let positions: Vec<usize> = (0..text.len()).step_by(13).collect();
    ///
    /// let sorter = Sorter::las_vegas(0);
    /// let array = sorter.sort_with(&[&text[..]], &positions, Deterministic::for_span)?;
    /// assert!(array.used_given_set());
    /// assert_eq!(array.order()[..3], [3999, 3998, 3997]);
    /// # Ok::<(), sparse_suffix_tree::Error>(())
    /// ```
    ///
    /// `examples/sort_with_own_set.rs` writes such a set from scratch.
    ///
    /// # Errors
    /// As for [`sort`](Self::sort).
    pub fn sort_with<T: Text, P: PartitioningSet>(
        self,
        texts: &[T],
        positions: &[usize],
        set_for_span: impl Fn(usize) -> P,
    ) -> Result<SparseSuffixArray, Error> {
        self.sort_sampling(texts, positions, &|texts, capacity| {
            Sample::fit(texts, capacity, |span, _| set_for_span(span))
        })
    }

    /// `given_sample` draws a sample of some capacity with the caller's set, if there is one.
    fn sort_sampling<T: Text>(
        self,
        texts: &[T],
        positions: &[usize],
        given_sample: &dyn Fn(Texts<'_, T>, usize) -> Option<Sample>,
    ) -> Result<SparseSuffixArray, Error> {
        let (count, limit) = (positions.len(), u32::MAX as usize);
        if count > limit {
            return Err(Error::TooManyPositions { count, limit });
        }
        let layout = Layout::new(texts, count / 16);
        let texts = layout.of(texts);
        if let Some(&position) = positions.iter().find(|&&position| position >= texts.end()) {
            return Err(Error::PositionOutOfRange { position, end: texts.end() });
        }
        let allowance = self.allowance::<T>(texts.end(), count);
        let direct = direct::sort_within(texts, positions, self.limit, allowance);
        let used_partitioning_set = direct.is_none();
        let mut used_given_set = false;
        let entries = direct.unwrap_or_else(|| {
            let capacity = bounded::sample_capacity(texts, count);
            let sort = |sample| bounded::sort(texts, positions, self.limit, sample);
            let given = given_sample(texts, capacity).and_then(|sample| sort(sample).ok());
            used_given_set = given.is_some();
            given.unwrap_or_else(|| sort(Sample::new(texts, capacity, self.seed)).expect(BUILT_IN))
        });
        Ok(SparseSuffixArray {
            order: entries.iter().map(|entry| entry.index).collect(),
            lcps: entries.iter().map(|entry| entry.key as usize).collect(),
            used_partitioning_set,
            used_given_set,
        })
    }

    /// The work after which the direct sort gives up: about what the bounded sort would cost.
    fn allowance<T: Text>(self, symbols: usize, suffixes: usize) -> u64 {
        // The cost of sampling and ranking, in plain scans of the texts.
        let scans = if self.seed.is_some() { 128 } else { 512 };
        // Each suffix is scanned at most once, so this few cannot cost more than the bounded sort.
        if suffixes <= scans {
            return u64::MAX;
        }
        let visits = suffixes as u64 * u64::from(suffixes.ilog2()) * direct::VISIT_COST;
        (symbols as u64)
            .saturating_mul((scans * size_of::<T::Symbol>()) as u64)
            .saturating_add(visits)
    }
}

/// Suffixes in lexicographic order, with the longest common prefix (LCP) of each two neighbours.
#[derive(Clone, Debug)]
pub struct SparseSuffixArray {
    order: Vec<u32>,
    lcps: Vec<usize>,
    used_partitioning_set: bool,
    used_given_set: bool,
}

impl SparseSuffixArray {
    /// Indexes into the list of positions, from the least suffix to the greatest.
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// For each rank, the length of the LCP with the rank before. The first is 0.
    pub fn lcps(&self) -> &[usize] {
        &self.lcps
    }

    /// Whether a set given to [`Sorter::sort_with`] did the work. If not, then none was needed,
    /// none was sparse enough, or the set broke a promise.
    pub fn used_given_set(&self) -> bool {
        self.used_given_set
    }

    /// Whether the direct sort gave up, so that a partitioning set did the work.
    #[doc(hidden)]
    pub fn used_partitioning_set(&self) -> bool {
        self.used_partitioning_set
    }
}
