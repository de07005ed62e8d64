//! Any number of files, as documents for a search within them or between two sides.

mod catalog;
mod files;
mod loaded;
mod side;
mod walk;

pub use catalog::Catalog;
pub use loaded::Corpus;
pub use side::{Batch, Passage, Side, Span};
