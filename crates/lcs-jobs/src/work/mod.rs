//! Overlap and deduplication as rounds of tasks that have only a folder in common.
//!
//! The work is cut into equal *shares*, and goes through five *rounds*: two that load the inputs and
//! three of the search. A task is one share of one round. It reads the results of the round before
//! and writes one file. That file appears only when it is complete, so the files in the folder tell
//! what is done, and a killed run resumes by running the tasks whose files are missing.

mod cleaning;
mod folder;
mod manifest;
mod open;
mod tasks;

pub use cleaning::ALL_ROUNDS;
pub(crate) use cleaning::SAVING_TASK;
pub(crate) use tasks::WorkFolder;

/// The rounds that load the inputs, before those of the search.
const LOADING_ROUNDS: usize = 2;

/// The rounds that load and search.
const ROUNDS: usize = LOADING_ROUNDS + lcs_tradeoff::Task::ROUNDS;

/// The most tasks in one round.
pub const MOST_SHARES: usize = lcs_tradeoff::Task::MOST_SHARES;
