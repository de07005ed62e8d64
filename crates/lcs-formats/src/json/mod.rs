//! Rows that are JSON objects.

mod jsonl;
mod object;
mod read;
pub(crate) mod scan;
mod write;

pub(crate) use jsonl::Jsonl;
