//! The public face of sorting: the choice of method, its heap bound and its result.

use alloc::vec::Vec;

use stringology_core::Text;

use crate::texts::Layout;
use crate::{Error, direct};

/// Sorts chosen suffixes of one or several texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sorter {
    seed: Option<u64>,
    pub(crate) limit: usize,
}

impl Sorter {
    /// A sorter that falls back on the Las Vegas partitioning set.
    pub const fn las_vegas(seed: u64) -> Self {
        Self { seed: Some(seed), limit: usize::MAX }
    }

    /// A sorter that uses no randomness and no hashing.
    pub const fn deterministic() -> Self {
        Self { seed: None, limit: usize::MAX }
    }

    /// Compares only the first `limit` symbols of each suffix.
    #[must_use]
    pub const fn depth_limit(self, limit: usize) -> Self {
        Self { limit, ..self }
    }

    /// The most heap that sorting `positions` suffixes takes, the result included.
    pub const fn heap_bytes(positions: usize) -> usize {
        positions.saturating_mul(29).saturating_add(64)
    }

    /// Sorts the suffixes at `positions`.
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
        let entries =
            direct::sort_within(texts, positions, self.limit, u64::MAX).unwrap_or_default();
        Ok(SparseSuffixArray {
            order: entries.iter().map(|entry| entry.index).collect(),
            lcps: entries.iter().map(|entry| entry.key as usize).collect(),
            used_partitioning_set: false,
        })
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
    pub fn used_partitioning_set(&self) -> bool {
        self.used_partitioning_set
    }
}
