//! An anchor in one word: the hash of its context, then its side, then its position. Sorting the
//! words forms the groups, each with the first text's anchors first.

use crate::Symbol;
use crate::extension::Texts;
use crate::fingerprint::GramHasher;

/// One of several equal shares of the context hashes.
#[derive(Clone, Copy)]
pub(super) struct Class {
    pub(super) index: usize,
    pub(super) classes: usize,
}

#[derive(Clone, Copy)]
pub(super) struct KeyFormat {
    hasher: Option<GramHasher>,
    side_bit: u64,
}

impl KeyFormat {
    pub(super) fn new<S: Symbol>(texts: Texts<S>, context: usize, seed: u64) -> Self {
        let longest = texts.a.len().max(texts.b.len()) as u64;
        let hasher = (context > 0).then(|| GramHasher::new(context, seed));
        Self { hasher, side_bit: longest.next_power_of_two() }
    }

    /// The key of an anchor, unless it belongs to another class.
    #[inline]
    pub(super) fn key<S: Symbol>(
        &self,
        text: &[S],
        side: usize,
        position: usize,
        class: Class,
    ) -> Option<u64> {
        let hash = self.hasher.as_ref().map_or(0, |hasher| hasher.hash(text, position));
        let index = (u64::from(hash as u32) * class.classes as u64) >> 32;
        let key = self.group(hash) | (side as u64 * self.side_bit) | position as u64;
        (index == class.index as u64).then_some(key)
    }

    #[inline]
    pub(super) fn group(&self, key: u64) -> u64 {
        key & !(self.side_bit | (self.side_bit - 1))
    }

    /// `key`, with its hash replaced.
    #[inline]
    pub(super) fn regrouped(&self, key: u64, hash: u64) -> u64 {
        key ^ self.group(key ^ hash)
    }

    pub(super) fn uses_hashing(&self) -> bool {
        self.hasher.is_some()
    }

    #[inline]
    pub(super) fn is_in_a(&self, key: u64) -> bool {
        key & self.side_bit == 0
    }

    #[inline]
    pub(super) fn position(&self, key: u64) -> usize {
        (key & (self.side_bit - 1)) as usize
    }
}
