//! Longest common extensions.

use alloc::vec::Vec;

use stringology_core::Text;

use crate::Sorter;
use crate::texts::Layout;

/// Finds the longest common prefix of any two suffixes. For now it scans them.
#[derive(Clone, Debug)]
pub struct LceIndex<T> {
    texts: Vec<T>,
    layout: Layout,
}

impl<T: Text> LceIndex<T> {
    /// Indexes `texts`.
    pub fn new(texts: &[T], _tau: usize, _sorter: Sorter) -> Self {
        Self { texts: texts.to_vec(), layout: Layout::new(texts, texts.len()) }
    }

    /// Indexes `texts` within `bytes` of heap.
    pub fn within_bytes(texts: &[T], bytes: usize, sorter: Sorter) -> Option<Self> {
        (size_of_val(texts) + texts.len() <= bytes).then(|| Self::new(texts, 0, sorter))
    }

    /// The length of the longest common prefix of the suffixes at `i` and `j`.
    pub fn common_prefix(&self, i: usize, j: usize) -> usize {
        let texts = self.layout.of(&self.texts);
        if i.max(j) >= texts.end() { 0 } else { texts.suffix(i).common_prefix(texts.suffix(j)) }
    }
}
