//! What every search works with: its settings and hooks, its account of memory, and its threads.

mod context;
mod ledger;
mod memory;
mod pool;
mod workers;

pub(crate) use context::{Caller, Context, Halt, Monitor, Step};
pub(crate) use ledger::{Charge, Ledger, largest_fitting};
pub(crate) use memory::{prefetch, with_capacity, zeroed};
pub(crate) use workers::{ALONE, MOST_TASKS, Workers};
