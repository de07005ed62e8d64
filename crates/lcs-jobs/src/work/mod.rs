//! Overlap and deduplication as rounds of tasks that have only a folder in common.
//!
//! The work is cut into equal *shares*, and goes through [rounds](round): two that load the inputs,
//! three of the search and two that clean. A task is one share of one round. It reads the results of the
//! round before and writes one file. That file appears only when it is complete, so the files in the
//! folder tell what is done, and a killed run resumes by running the tasks whose files are missing.

mod cleaning;
mod folder;
mod lanes;
mod manifest;
mod open;
mod round;
mod tasks;

pub use round::ROUND_NAMES;
pub(crate) use round::Round;
pub(crate) use tasks::WorkFolder;

/// The most tasks in one round.
pub const MOST_SHARES: usize = lcs_tradeoff::Task::MOST_SHARES;
