//! Sparse suffix arrays, sparse suffix trees and longest common extensions in small space.

#![no_std]

extern crate alloc;

mod direct;
mod error;
mod key;
mod lce;
mod prefetch;
mod range_min;
mod shape;
mod sorter;
mod texts;
mod tree;

pub use error::Error;
pub use lce::LceIndex;
pub use sorter::{Sorter, SparseSuffixArray};
pub use tree::{Node, NodeId, SparseSuffixTree};
