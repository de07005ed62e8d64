//! The one form that every format is read into: documents laid end to end.

mod builder;
mod index;
mod layout;
mod shifts;

pub(crate) use builder::Builder;
pub(crate) use index::{Index, begins_char, count_chars};
pub(crate) use layout::{Part, Spot};
pub(crate) use shifts::Shift;
