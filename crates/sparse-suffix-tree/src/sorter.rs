//! The public face of sorting: the choice of method, its heap bound and its result.

use alloc::vec::Vec;

use stringology_core::Text;

use crate::texts::Layout;
use crate::{Error, bounded, direct};

/// Sorts chosen suffixes of one or several texts.
///
/// It compares the suffixes directly while that is cheap, and otherwise turns to a partitioning
/// set. The two constructors differ only in that set.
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
        let entries =
            direct.unwrap_or_else(|| bounded::sort(texts, positions, self.limit, self.seed));
        Ok(SparseSuffixArray {
            order: entries.iter().map(|entry| entry.index).collect(),
            lcps: entries.iter().map(|entry| entry.key as usize).collect(),
            used_partitioning_set,
        })
    }

    /// The work after which the direct sort gives up: about what the bounded sort would cost.
    fn allowance<T: Text>(self, symbols: usize, suffixes: usize) -> u64 {
        let scans = if self.seed.is_some() { 128 } else { 512 };
        // So few suffixes cannot add up to more scans than that.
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

    /// Whether the direct sort ran over its meter, so that a partitioning set did the work.
    #[doc(hidden)]
    pub fn used_partitioning_set(&self) -> bool {
        self.used_partitioning_set
    }
}
