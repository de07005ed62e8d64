//! Any number of files, as documents for a search within them or between two sides.
//!
//! A [`Catalog`] lists the files and chooses how to read them. Consecutive small files form a
//! *group*, which is read into one part, so that a million files do not need a million mappings. A
//! large file is a group of its own. The parts are then loaded in one of three ways:
//!
//! - all at once, as a [`Corpus`];
//! - a few groups at a time, as [`Portions`], to save temporary space;
//! - in *shares* by several processes, which exchange files (`shares`).

mod bundle;
mod catalog;
pub(crate) mod companions;
mod files;
mod flat;
mod globs;
mod loaded;
mod portions;
mod selection;
mod shares;
mod side;
mod sources;
mod union;
mod walk;

pub use catalog::Catalog;
#[cfg(feature = "clean")]
pub(crate) use files::Files;
pub use flat::Flat;
pub(crate) use globs::Globs;
pub use loaded::Corpus;
pub(crate) use loaded::reverse_into;
pub use portions::Portions;
pub use side::{Batch, Passage, Side, Span};
pub use union::Union;
