#![doc = include_str!("../README.md")]

mod all_matches;
pub mod anchors;
mod constant_space;
mod costs;
mod descent;
mod documents;
mod engine;
mod extension;
mod fingerprint;
mod job;
mod one_call;
mod order;
mod outcome;
mod pipeline;
#[cfg(all(debug_assertions, not(test)))]
mod precompiled;
mod questions;
mod regions;
mod runtime;
mod sampling;
mod search;
mod short;
mod spill;
mod windows;

pub use documents::{Batch, Documents, Place, Strands};
pub use engine::{Engine, ParseEngineError};
pub use one_call::{longest_common_str, longest_common_substring};
pub use outcome::{Match, Outcome, Progress, Statistics};
pub use questions::{Coverage, Divided, Found, Holder, Only, Passage, Stretch};
pub use search::Search;
pub use spill::{Scratch, TaskResults};
pub use stringology_core::Symbol;
pub use windows::{Inputs, Keep, Task};
pub use {partitioning_sets, sparse_suffix_tree, stringology_core, two_families_lcp};
