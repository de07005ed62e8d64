//! Lowers the budget and the thread count to what the system can give.
//!
//! Three things can bound a budget: the process's own limits (`ulimit`), its control group (as in
//! a container), and the machine's free memory. A budget that fits all three stays as it is.

mod budget;
pub(crate) mod cache;
mod control_group;
mod kernel_files;
mod process;

pub use budget::{Budget, Limit};
