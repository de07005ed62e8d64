//! The command's searches for a program that hosts them, as the Python package does.
//!
//! They take the command's flags and return columns of numbers. They print nothing and handle no
//! signal. Documents are numbered through all files of a side, and text counts in characters.

mod call;
mod documents;
mod passages;
mod settings;
mod stretches;

pub use call::{Answer, Call, Watch};
pub use documents::{Document, Reading};
pub use settings::Settings;

pub use crate::error::Error;
pub use crate::failure::quiet_caught_panics;
