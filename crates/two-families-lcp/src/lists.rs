//! The lists that the searches work on, and their buffers.

use alloc::vec::Vec;

use crate::leaf::Leaf;

/// The same pairs in the order of each trie.
#[derive(Default)]
pub(crate) struct Lists {
    pub(crate) first: Vec<Leaf>,
    pub(crate) second: Vec<Leaf>,
}

/// Buffers that hold nothing from one step to the next.
pub(crate) struct Scratch {
    pub(crate) by_rank: Vec<u32>,
    pub(crate) leaves: Vec<Leaf>,
}
