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
mod order;
mod outcome;
mod pipeline;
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
pub use outcome::{Match, Outcome, Progress, Statistics};
pub use questions::{Coverage, Divided, Found, Holder, Only, Passage, Stretch};
pub use search::Search;
pub use spill::{Scratch, TaskResults};
pub use stringology_core::Symbol;
pub use windows::{Inputs, Keep, Task};

/// A longest common substring of `a` and `b`, or `None` if they share no symbol.
///
/// This is [`Search::longest`] with the default settings: at most 256 MiB of heap, and all
/// cores once the inputs are large.
///
/// ```
/// let found = lcs_tradeoff::longest_common_substring(b"sailboat", b"a boathouse").unwrap();
/// assert_eq!((found.a_start, found.b_start, found.len), (4, 2, 4));
/// ```
pub fn longest_common_substring<S: Symbol>(a: &[S], b: &[S]) -> Option<Match> {
    Search::new().longest(a, b).best
}
