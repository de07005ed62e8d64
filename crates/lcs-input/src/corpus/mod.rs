//! The files of a catalog as documents, for a search within them or between two sides.
//!
//! Their parts are loaded in one of three ways:
//!
//! - all at once, as a [`Corpus`];
//! - a few groups at a time, as [`Portions`], to save temporary space;
//! - in *shares* by several processes, which exchange files (`shares`).

mod advice;
pub(crate) mod bundle;
mod census;
mod counts;
mod loaded;
mod portions;
mod region;
mod rows;
mod shares;
mod short_rows;
mod side;
mod sources;
mod union;

pub use census::RowCensus;
pub use counts::FileCounts;
pub use loaded::Corpus;
pub(crate) use loaded::reverse;
pub use portions::Portions;
pub use region::{Context, Region};
pub use short_rows::ShortRows;
pub(crate) use side::PlacedPart;
pub use side::{Batch, Passage, Side, Span};
pub use sources::Hit;
pub use union::Union;
