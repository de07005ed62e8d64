//! Writes inputs again, in their own format and compression, without some stretches.
//!
//! The stretches are noted as positions within documents. Each file is then parsed a second time by its
//! format, which copies all other bytes as they are.

mod cleaner;
mod companions;
mod guards;
mod marks;
mod mates;
mod names;
#[cfg(feature = "parquet")]
mod saved;
mod shares;
mod tally;

pub use cleaner::Cleaner;
pub use tally::Tally;
