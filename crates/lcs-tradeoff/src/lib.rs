#![doc = include_str!("../README.md")]

mod all_matches;
pub mod anchors;
mod constant_space;
mod costs;
mod descent;
mod engine;
mod extension;
mod job;
mod one_call;
mod order;
mod outcome;
mod pipeline;
#[cfg(all(debug_assertions, not(test)))]
mod precompiled;
mod questions;
mod regions;
mod sampling;
mod search;
mod short;
mod slabs;

pub use engine::{Engine, ParseEngineError};
pub use lcs_runtime::spill::{Scratch, TaskResults};
#[doc(hidden)]
pub use lcs_windows::Rows;
pub use lcs_windows::{
    Batch, Documents, Holder, Inputs, Only, Passage, Place, Strands, Stretch, Task,
};
pub use one_call::{longest_common_str, longest_common_substring};
pub use outcome::{Match, Outcome, Progress, Statistics};
pub use questions::{Coverage, Divided, Found, Keep};
pub use search::Search;
pub use stringology_core::Symbol;
pub use {partitioning_sets, sparse_suffix_tree, stringology_core, two_families_lcp};
