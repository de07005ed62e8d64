#![doc = include_str!("../README.md")]

mod archive;
mod detect;
mod error;
mod format;
mod input;
mod load;
mod location;
mod map;
mod options;
mod pair;
mod sequence;
mod sniff;
mod source;
mod store;
mod text;
mod threads;
mod tokens;

pub use error::{Error, ErrorKind};
pub use format::{Alphabet, Format, Strand, Strands};
pub use input::Input;
pub use location::{Location, Record};
pub use options::Options;
pub use pair::{Note, Pair, Symbols};
pub use source::Source;
