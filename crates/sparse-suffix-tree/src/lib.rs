//! Sparse suffix arrays, sparse suffix trees and longest common extensions in small space.

#![no_std]

extern crate alloc;

mod direct;
mod error;
mod key;
mod lce;
mod prefetch;
mod sorter;
mod texts;

pub use error::Error;
pub use lce::LceIndex;
pub use sorter::{Sorter, SparseSuffixArray};
