#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod bounded;
mod direct;
mod error;
mod key;
mod lce;
mod prefetch;
mod range_min;
mod ranking;
mod sample;
mod shape;
mod sorter;
mod texts;
mod tree;

pub use error::Error;
pub use lce::LceIndex;
pub use sorter::{Sorter, SparseSuffixArray};
pub use tree::{Node, NodeId, SparseSuffixTree};
