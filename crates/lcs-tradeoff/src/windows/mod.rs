//! The engine of all searches on documents: which windows of N symbols have a copy elsewhere.
//!
//! Hashing and sorting every window would take n words. But equal windows can be made to share an
//! anchor, of which there are only O(n/N). So a search is three rounds of independent tasks:
//!
//! 1. [`scan`] each part of the text, [`select`] its anchors, and deal them into buckets by a hash;
//! 2. [`settle`] each bucket, which links the anchors that may share a window;
//! 3. [`confirm`] the links of each part of the text, which gives spans to join into stretches.
//!
//! What stays true: every window that counts has a link to its earliest copy, unless it is a shift
//! of such a window within a run; and nothing is reported that was not compared on the text. So the
//! result, sources included, does not depend on the anchors or on how the work is divided.
//!
//! Two more questions change one step each. To count the inputs that hold a window, round 2 takes
//! [`votes`]. To find the longest match from each position, round 3 is [`extend`].
//!
//! The paper asks only for a longest match. The anchors are those of its Lemma 9 and Proposition
//! 14, and [`passes`] is its Algorithm 1.

mod anchor;
mod compare;
mod confirm;
mod extend;
mod goal;
mod group;
mod memory;
mod passes;
mod plan;
mod rounds;
mod scan;
mod select;
mod settle;
mod span;
mod tasks;
mod text;
mod votes;

pub(crate) use goal::{Ask, Goal};
pub use goal::{Inputs, Keep};
pub(crate) use memory::with_memory;
pub(crate) use passes::{Passes, Tally};
pub(crate) use select::bits_per_symbol;
pub(crate) use span::{Span, Visit};
pub use tasks::Task;
pub(crate) use text::Joined;
