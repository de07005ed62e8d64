//! Allocation-free string algorithms.

#![no_std]

mod arch;
mod symbol;
mod text;

pub use arch::{common_prefix, common_suffix};
pub use symbol::{Counted, Symbol, as_bytes};
pub use text::{Reversed, Text};
