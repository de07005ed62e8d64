//! The one form that every format is read into: a *part*, which is documents laid end to end.
//!
//! A part has the *content* of its documents, for printing, and their *symbols*, for searching. These
//! are the same bytes unless an option or the format makes them differ. Tables lead from a symbol
//! back to its document and its original position:
//!
//! ```text
//! content    a  b  _  _  c      two spaces, read as one
//! symbols    a  b  _  c
//! shifts     symbols 2..3 stand for 2..4 of the content
//! ```
//!
//! If the symbols are `words`, a further table leads from each to its bytes, and the shifts from there.
//!
//! A *gap* is one symbol after each document that must not match. It is a separator that the file
//! itself holds, or the barrier that a pair needs.

mod bits;
mod codes;
mod fold;
mod layout;
pub(crate) mod mask;
mod read;
mod shifts;
mod words;

pub(crate) use codes::Repertoire;
pub(crate) use fold::Folding;
pub(crate) use layout::{Part, Spot};
pub(crate) use read::{Reader, heap_allowance};
