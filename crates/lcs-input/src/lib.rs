#![doc = include_str!("../README.md")]

mod error;
mod format;
mod input;
mod load;
mod location;
mod map;
mod options;
mod pair;
mod source;
mod store;

pub use error::{Error, ErrorKind};
pub use format::{Alphabet, Format, Strand, Strands};
pub use input::Input;
pub use location::{Location, Record};
pub use options::Options;
pub use pair::{Note, Pair, Symbols};
pub use source::Source;
