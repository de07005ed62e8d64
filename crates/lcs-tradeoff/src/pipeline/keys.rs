//! Packs an anchor into one word, its *key*.
//!
//! ```text
//! | summary of the context | side: 0 for the first text, 1 for the second | position |
//! ```
//!
//! Sorting the keys brings together the anchors of a group, with the first text's before the
//! second's. Equal contexts have equal summaries. Different contexts may too, which only makes a
//! group larger.

use lcs_windows::GramHasher;

use super::prefix::PrefixPacker;
use crate::Symbol;
use crate::extension::Texts;

/// One of several equal shares of the context hashes.
#[derive(Clone, Copy)]
pub(super) struct Class {
    pub(super) index: usize,
    pub(super) classes: usize,
}

#[derive(Clone, Copy)]
pub(super) struct KeyFormat {
    /// At most one of `hasher` and `packer` is set. With neither, all anchors form one group.
    hasher: Option<GramHasher>,
    packer: Option<PrefixPacker>,
    side_bit: u64,
}

impl KeyFormat {
    /// Groups by the `context` symbols after an anchor, and hashes them only if there is a seed.
    pub(super) fn new<S: Symbol>(texts: Texts<S>, context: usize, seed: Option<u64>) -> Self {
        let side_bit = (texts.a.len().max(texts.b.len()) as u64).next_power_of_two();
        let hasher = seed.filter(|_| context > 0).map(|seed| GramHasher::new(context, seed));
        let packer = (seed.is_none() && context > 0)
            .then(|| PrefixPacker::new(texts.a, context, side_bit.leading_zeros()));
        Self { hasher, packer, side_bit }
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
        let hash = match (&self.hasher, &self.packer) {
            (Some(hasher), _) => hasher.hash(text, position),
            (None, Some(packer)) => packer.pack(text, position),
            (None, None) => 0,
        };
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
