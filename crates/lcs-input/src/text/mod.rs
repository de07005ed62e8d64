//! Text: it is kept as UTF-8 with LF, for positions and content, and as symbols.

mod codes;
mod decode;
mod fold;
mod read;

pub(crate) use codes::{CharSet, Codes};
pub(crate) use decode::{decode, encoding_named, without_mark};
pub(crate) use read::{prepare, read};
