//! `--work-dir`: overlap and deduplication as rounds of tasks that have only a folder in common.
//!
//! The work is cut into equal *shares*, and goes through five *rounds*: two that load the inputs and
//! three of the search. A task is one share of one round. It reads the results of the round before
//! and writes one file. That file appears only when it is complete, so the files in the folder tell
//! what is done, and a killed run resumes by running the tasks whose files are missing.

mod flags;
mod folder;
mod manifest;
mod tasks;

pub(crate) use flags::WorkFlags;
pub(crate) use manifest::Question;
pub(crate) use tasks::{Lend, Work};
