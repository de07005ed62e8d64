#![doc = include_str!("../README.md")]

// How a file becomes symbols, in the order of the steps:
//
// 1. `source` maps it or copies its stream, and `archive` expands it.
// 2. `profile` says what this file looks like, and `detect` chooses one `Scheme` for all files.
// 3. `read` passes it to the parser of its format: `text`, `sequence`, `rows` or `tokens`.
// 4. The parser fills a `part`: documents laid end to end, with the tables that lead back.
// 5. `pair` presents two parts as two plain slices, and `corpus` any number as batches.
//
// Whatever may be large is kept in a `store`, which moves to a temporary file as it grows.

mod advice;
mod applicable;
mod archive;
#[cfg(feature = "clean")]
mod clean;
mod container;
mod conventions;
mod corpus;
mod detect;
mod differences;
#[cfg(feature = "clean")]
mod draft;
mod error;
mod format;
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
mod wording;

#[cfg(feature = "clean")]
pub use clean::{Cleaner, Cleaning, Tally};
pub use corpus::{Batch, Catalog, Corpus, Flat, Passage, Portions, Side, Span, Union};
#[cfg(feature = "clean")]
#[doc(hidden)]
pub use draft::Draft;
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
