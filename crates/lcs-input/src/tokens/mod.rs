//! Files of bytes or token IDs. They are searched in place if they have the type in use.
//!
//! IDs are compared in little-endian form, which preserves their equality on any machine.

mod array;
mod read;

pub(crate) use array::Array;
pub(crate) use read::{read, separators, with_type};
