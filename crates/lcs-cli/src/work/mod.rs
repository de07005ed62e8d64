//! `--work-dir`: overlap and deduplication as rounds of tasks that have only a folder in common.

mod flags;
mod folder;
mod manifest;
mod tasks;

pub(crate) use flags::WorkFlags;
pub(crate) use manifest::Question;
pub(crate) use tasks::Work;
