//! The one form that every format is read into: documents laid end to end.

mod builder;
mod index;
mod layout;
mod shifts;

pub(crate) use builder::Builder;
#[cfg(feature = "clean")]
pub(crate) use index::begins_char;
pub(crate) use index::{Index, count_chars};
pub(crate) use layout::{Part, Spot};
pub(crate) use shifts::Shift;
