#![doc = include_str!("../README.md")]
#![no_std]

mod arch;
mod lyndon;
mod matching;
mod methods;
mod period;
mod runs;
mod sieve;
mod symbol;
mod text;

#[doc(hidden)]
pub use arch::equal_bytes;
pub use arch::{common_prefix, common_suffix};
pub use lyndon::{LyndonFactors, least_rotation, lyndon_factors};
pub use matching::{Occurrences, occurrences};
pub use methods::StringMethods;
pub use period::shortest_period;
pub use runs::{Run, Runs, runs};
pub use symbol::{Counted, Symbol, as_bytes};
pub use text::{Reversed, Text};
