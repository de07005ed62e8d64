#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod best;
mod divide;
mod enumerate;
mod error;
mod families;
mod leaf;
mod lists;
mod reach;
mod strings;
mod trie;
mod witness;

pub use error::Error;
pub use families::Families;
pub use strings::max_pair_lcp;
pub use trie::Trie;
pub use witness::Witness;
