//! The questions that a [`Finder`](crate::Finder) answers, one file for each.
//!
//! A round tells which windows of one length have a copy. Overlap and deduplication need one round.
//! The others run several, or bring steps of their own, and turn the spans into their answers.

mod common;
mod halves;
mod held_windows;
mod longest;
mod longest_of_rows;
mod matches;
mod passage;
mod repeat;
mod stretches;
mod top;
mod unique;

pub use common::{Holder, Inputs};
pub use longest_of_rows::Rows;
pub use matches::Only;
pub use passage::Passage;
pub use stretches::Stretch;

/// The caller's visitor. If it breaks, the search stops.
type Report<'r, T> = &'r mut dyn FnMut(T) -> std::ops::ControlFlow<()>;
