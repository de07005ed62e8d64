#![doc = include_str!("../README.md")]

// How files become symbols, in the order of the steps:
//
// 1. `catalog` lists the `source`s, and lets `lcs-formats` choose one way to read them all.
// 2. `part` parses a group of files, and makes symbols of their documents.
// 3. `corpus` has the parts of each side, and leads from a symbol back to a `location`.
// 4. `plain` is a view of a corpus as two slices, for the searches that know no documents.
// 5. `shape` changes the stretches that a search has found, and `clean` writes the files without them.

mod catalog;
#[cfg(feature = "clean")]
mod clean;
mod corpus;
mod location;
mod options;
mod part;
mod plain;
mod shape;
mod source;

pub use catalog::Catalog;
#[cfg(feature = "clean")]
pub use clean::{Cleaner, Tally};
pub use corpus::{Batch, Corpus, Passage, Side, Span};
#[cfg(feature = "clean")]
pub use lcs_formats::Cleaning;
pub use lcs_formats::{
    Alphabet, CutAt, Field, Format, Items, Punctuation, Scheme, Strand, Strands, Unit,
};
pub use lcs_store::{Error, ErrorKind, Note, Setting, Word, by_width};
pub use location::{Location, Record};
pub use options::Options;
pub use plain::{Input, Pair, Symbols};
pub use source::Source;

// Plumbing, which `lcs-jobs` puts together.
#[doc(hidden)]
pub use {
    corpus::{Context, FileCounts, Hit, Portions, Region, RowCensus, ShortRows, Union},
    lcs_formats::internal::{LentRows, PieceId},
    lcs_store::TempFile,
    plain::{Batches, Plain, Plain as Flat},
    shape::{Shape, Shaper},
};
