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
mod reach;
mod strings;

pub use error::Error;
pub use families::{Families, Trie, Witness};
pub use strings::max_pair_lcp;
