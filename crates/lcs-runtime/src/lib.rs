#![doc = include_str!("../README.md")]
#![allow(missing_debug_implementations, reason = "most types hold closures or megabytes of words")]

mod filter;
mod hash;
mod ledger;
mod memory;
mod pool;
mod runtime;
pub mod spill;
mod workers;

pub use filter::Filter;
pub use hash::{GOLDEN_RATIO, fold, mix, slot};
pub use ledger::{Charge, Ledger, largest_fitting};
pub use memory::{prefetch, with_capacity, zeroed};
pub use runtime::{Cancel, Halt, Runtime, Step};
pub use workers::{ALONE, Caller, MOST_TASKS, Workers, lock};
