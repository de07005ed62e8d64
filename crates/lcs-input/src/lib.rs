#![doc = include_str!("../README.md")]

mod advice;
mod archive;
#[cfg(feature = "clean")]
mod clean;
mod container;
mod corpus;
mod detect;
mod differences;
mod error;
mod flags;
mod format;
mod habits;
mod lent;
mod location;
mod map;
mod mask;
mod note;
mod options;
mod pair;
mod part;
mod profile;
mod read;
mod rows;
mod scheme;
mod sequence;
mod sniff;
mod source;
mod store;
mod temp;
mod text;
mod threads;
mod tokens;
mod word;

#[cfg(feature = "clean")]
pub use clean::{Cleaner, Cleaning};
pub use corpus::{Batch, Catalog, Corpus, Flat, Passage, Portions, Side, Span, Union};
pub use error::{Error, ErrorKind};
pub use format::{Alphabet, Format, Strand, Strands};
pub use lent::Items;
pub use location::{Location, Record};
pub use note::Note;
pub use options::Options;
pub use pair::{Batches, Input, Pair};
pub use scheme::Scheme;
pub use source::Source;
pub use temp::TempFile;
pub use word::{Symbols, Word};
