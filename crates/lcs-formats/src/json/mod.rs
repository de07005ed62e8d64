//! Rows that are JSON objects.

mod document;
mod jsonl;
mod object;
mod read;
pub(crate) mod scan;
mod write;

pub(crate) use document::Json;
pub(crate) use jsonl::Jsonl;
