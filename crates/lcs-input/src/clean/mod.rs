//! Writes inputs again, in their own format and compression, without some stretches.

mod cleaner;
mod compress;
mod cuts;
mod draft;
mod encode;
mod jsonl;
mod names;
#[cfg(feature = "parquet")]
mod parquet;
mod sequence;
mod text;
mod tokens;

pub use cleaner::Cleaner;
pub use cuts::Cleaning;
