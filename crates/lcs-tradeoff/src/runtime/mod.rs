//! What every engine works with: the state of a search, its memory and its threads.

mod context;
mod job;
mod ledger;
mod memory;
mod pool;
mod workers;

pub(crate) use context::{Caller, Context, Halt, Monitor, Step};
pub(crate) use job::Job;
pub(crate) use ledger::{Charge, Ledger, largest_fitting};
pub(crate) use memory::{prefetch, with_capacity, zeroed};
pub(crate) use workers::{ALONE, WAVE, Workers};
