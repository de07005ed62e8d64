//! The searches on [`Documents`](crate::Documents), one file for each public call.
//!
//! The [`windows`](crate::windows) engine answers one question: which windows of a given length have
//! a copy. Overlap and deduplication ask it once. The others ask it at several lengths, or with one
//! step changed, and turn what it finds into their own answers.

mod common;
mod divided;
mod longest;
mod matches;
mod passage;
mod repeat;
mod run;
mod stretches;
mod top;
mod unique;

pub use common::Holder;
pub use divided::Divided;
pub use matches::Only;
pub use passage::{Found, Passage};
pub use stretches::{Coverage, Stretch};
