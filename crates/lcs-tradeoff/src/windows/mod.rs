//! The engine of all searches on documents: which windows of N symbols have a copy elsewhere.
//!
//! Hashing and sorting every window would take n words. But each window can choose one of its short
//! substrings, its *anchor*, by its content alone. Then equal windows choose alike, neighbouring
//! windows mostly choose the same place, and only O(n/N) places are chosen:
//!
//! ```text
//! said that the [morn]ing ferry leaves      Only places with equal anchors
//!   Notice: the [morn]ing ferry is late     can share a window.
//! ```
//!
//! A search is three rounds of independent tasks:
//!
//! 1. [`scan`] each part of the text, [`select`] its anchors, and sort them into buckets by a hash.
//!    Two shortcuts leave some out: the [`sieve`], and a table of [`recent`] anchors.
//! 2. [`settle`] each bucket. This gives [links](link): pairs of anchors that may share a window.
//! 3. [`confirm`] the links of each part of the text. This gives [spans](span), ranges that have a copy,
//!    which are joined into stretches.
//!
//! Two things stay true. The first window of every stretch, or in [`utf8`] the one that decides its
//! source, is linked to its earliest copy. And nothing is reported that was not compared on the text.
//! So the result, sources included, depends neither on the hashes nor on how the work is divided.
//!
//! Two more questions change one step each. To count the inputs that hold a window, round 2 takes
//! [`votes`]. To find the longest match from each position, round 3 is [`extend`].
//!
//! The paper asks only for a longest match. The anchors are those of its Lemma 9 and Proposition
//! 14, and [`schedule`] is its Algorithm 1.

mod anchor;
mod compare;
mod confirm;
mod differences;
mod extend;
mod goal;
mod group;
mod link;
mod linker;
mod memory;
mod open;
mod passes;
mod plan;
mod recent;
mod rounds;
mod rule;
mod scan;
mod schedule;
mod select;
mod settle;
mod sieve;
mod span;
mod tasks;
mod text;
mod utf8;
mod votes;

pub(crate) use goal::{Ask, Goal};
pub use goal::{Inputs, Keep};
pub(crate) use memory::with_memory;
pub(crate) use passes::{Passes, Tally};
pub(crate) use rule::bits_per_symbol;
pub(crate) use span::{Span, Visit};
pub use tasks::Task;
pub(crate) use text::Joined;
