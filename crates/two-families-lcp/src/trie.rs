//! A trie, given by the order of its leaves and the LCPs of neighbours.

use alloc::vec;

use crate::leaf::Leaf;

/// A compacted trie of one string from each pair, given by its leaves from left to right.
///
/// Any order will do in which the LCP of two leaves is the least adjacent LCP between them, as it
/// is in sorted order. Equal strings are allowed.
#[derive(Clone, Copy, Debug)]
pub struct Trie<'a> {
    order: &'a [u32],
    lcps: &'a [usize],
}

impl<'a> Trie<'a> {
    /// `order` lists the pair ids `0..N` in leaf order, and `lcps[i]` is the LCP of leaves `i - 1`
    /// and `i`. `lcps[0]` is ignored. [`Families::new`](crate::Families::new) checks both.
    pub fn new(order: &'a [u32], lcps: &'a [usize]) -> Self {
        Self { order, lcps }
    }

    pub(crate) fn len(self) -> usize {
        self.order.len()
    }

    #[inline(always)]
    pub(crate) fn leaves(
        self,
        p_len: usize,
    ) -> impl DoubleEndedIterator<Item = Leaf> + ExactSizeIterator + Clone {
        let leaves = self.order.iter().zip(self.lcps);
        leaves.map(move |(&id, &lcp)| Leaf::new(id as usize, id as usize >= p_len, lcp))
    }

    pub(crate) fn has_len(self, len: usize) -> bool {
        self.order.len() == len && self.lcps.len() == len
    }

    pub(crate) fn is_permutation(self) -> bool {
        let mut seen = vec![false; self.len()];
        for &id in self.order {
            let Some(seen) = seen.get_mut(id as usize) else { return false };
            *seen = true;
        }
        seen.iter().fold(true, |all, &seen| all & seen)
    }
}
