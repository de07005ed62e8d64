//! Text: it is kept as UTF-8 with LF, for positions and content, and as symbols.

mod charset;
mod codes;
mod decode;
mod fold;
mod read;

pub(crate) use charset::Charset;
pub(crate) use codes::{Codes, Repertoire};
pub(crate) use decode::{as_str, is_utf8, to_utf8};
pub(crate) use fold::Folding;
pub(crate) use read::{prepare, read};
