//! `lcs overlap` and `lcs dedup`: the stretches of documents that also occur elsewhere.

mod args;
mod cleaning;
mod commands;
mod outputs;
mod rows;
mod run;
mod work;

pub(crate) use commands::{Dedup, Overlap};
