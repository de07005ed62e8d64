//! The answer to a query.

use crate::leaf::Leaf;

/// A pair from each family, with the LCPs of their first and of their second strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Witness {
    /// The pair from family P, by its index there.
    pub p: usize,
    /// The pair from family Q, by its index there.
    pub q: usize,
    /// Their LCP in the first trie.
    pub first_lcp: usize,
    /// Their LCP in the second trie.
    pub second_lcp: usize,
}

impl Witness {
    /// From two first-trie leaves of different families, in either order. `q` counts from the start
    /// of family P until [`with_index_in_q`](Self::with_index_in_q) corrects it.
    pub(crate) fn new(x: Leaf, y: Leaf, first_lcp: usize, second_lcp: usize) -> Self {
        Self { p: x.key().min(y.key()), q: x.key().max(y.key()), first_lcp, second_lcp }
    }

    pub(crate) fn with_index_in_q(self, p_len: usize) -> Self {
        Self { q: self.q - p_len, ..self }
    }
}
