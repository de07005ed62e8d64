#![doc = include_str!("../README.md")]

mod carry;
mod confirm;
mod finder;
#[cfg(all(debug_assertions, not(test)))]
mod precompiled;
mod question;
mod questions;
mod round;
mod select;
mod settle;
mod text;

pub use finder::{Finder, Settings, Totals};
pub use question::Copies;
#[doc(hidden)]
pub use questions::Rows;
pub use questions::{Holder, Inputs, Only, Passage, Stretch};
pub use round::Task;
use stringology_core::Symbol;
#[doc(hidden)]
pub use text::GramHasher;
pub use text::{Batch, Documents, Place, Strands};
