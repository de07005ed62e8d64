#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod deterministic;
mod difference_cover;
mod las_vegas;
mod minimizers;
mod seeds;
mod set;

pub use deterministic::Deterministic;
pub use difference_cover::DifferenceCover;
pub use las_vegas::{Built, LasVegas};
pub use minimizers::{Minimizers, Selections};
pub use set::PartitioningSet;
