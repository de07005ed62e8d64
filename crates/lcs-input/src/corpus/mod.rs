//! Any number of files, as documents for a search within them or between two sides.

mod bundle;
mod catalog;
mod files;
mod flat;
mod loaded;
mod portions;
mod shares;
mod side;
mod union;
mod walk;

pub use catalog::Catalog;
#[cfg(feature = "clean")]
pub(crate) use files::Files;
pub use flat::Flat;
pub use loaded::Corpus;
pub(crate) use loaded::reverse_into;
pub use portions::Portions;
pub use side::{Batch, Passage, Side, Span};
pub use union::Union;
