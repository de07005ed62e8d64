//! The compact record that all working lists consist of.

use core::hint::select_unpredictable;

/// A leaf in a list that is in trie order, with its LCP to the leaf before it.
///
/// In a first-trie list the key is the pair's id. In a second-trie list it is the pair's rank: its
/// index in the first-trie list.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(4))]
pub(crate) struct Leaf {
    pub(crate) lcp: usize,
    key_and_family: u32,
}

impl Leaf {
    /// Keys have 31 bits, and this largest one stands for no leaf.
    pub(crate) const NO_KEY: usize = (u32::MAX >> 1) as usize;

    #[inline(always)]
    pub(crate) fn new(key: usize, in_q: bool, lcp: usize) -> Self {
        Self { lcp, key_and_family: (key as u32) << 1 | u32::from(in_q) }
    }

    #[inline(always)]
    pub(crate) fn key(self) -> usize {
        (self.key_and_family >> 1) as usize
    }

    #[inline(always)]
    pub(crate) fn in_q(self) -> bool {
        self.key_and_family & 1 == 1
    }

    #[inline(always)]
    pub(crate) fn with_key(self, key: usize) -> Self {
        Self::new(key, self.in_q(), self.lcp)
    }

    #[inline(always)]
    pub(crate) fn with_lcp(self, lcp: usize) -> Self {
        Self { lcp, ..self }
    }
}

/// An element with room for one word, so that a buffer of either type can be borrowed as scratch.
pub(crate) trait Cell {
    fn word(&mut self) -> &mut u32;
}

impl Cell for u32 {
    #[inline(always)]
    fn word(&mut self) -> &mut u32 {
        self
    }
}

impl Cell for Leaf {
    #[inline(always)]
    fn word(&mut self) -> &mut u32 {
        &mut self.key_and_family
    }
}

/// Copies chosen leaves of a list. Each gets its LCP with the chosen leaf before it, which is the
/// least LCP in between. It does not branch, as the choice is seldom predictable.
pub(crate) struct Sublist {
    pub(crate) len: usize,
    lcp: usize,
}

impl Sublist {
    pub(crate) fn new() -> Self {
        Self { len: 0, lcp: 0 }
    }

    /// Takes the list's next leaf. Overwrites `out[self.len]` even if the leaf is not kept.
    #[inline(always)]
    pub(crate) fn feed(&mut self, out: &mut [Leaf], leaf: Leaf, keep: bool) {
        let lcp = self.lcp.min(leaf.lcp);
        out[self.len] = leaf.with_lcp(lcp);
        self.len += usize::from(keep);
        self.lcp = select_unpredictable(keep, usize::MAX, lcp);
    }
}
