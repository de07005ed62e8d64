//! `lcs overlap` and `lcs dedup`: the stretches of documents that also occur elsewhere.

mod args;
mod commands;
mod report;
mod rows;
mod run;

pub(crate) use commands::{Dedup, Overlap};
