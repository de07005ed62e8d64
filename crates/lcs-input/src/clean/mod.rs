//! Writes inputs again, in their own format and compression, without some stretches.
//!
//! The stretches are noted as positions within documents. Each file is then parsed a second time
//! by the module of its format, which copies all other bytes as they are.

mod cleaner;
mod compress;
mod cuts;
mod encode;
mod guards;
mod jsonl;
mod mates;
mod names;
#[cfg(feature = "parquet")]
mod parquet;
mod sequence;
mod tally;
mod text;
mod tokens;

pub use cleaner::Cleaner;
pub use cuts::Cleaning;
pub use tally::Tally;
