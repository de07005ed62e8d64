//! The fast path: the paper's difference cover, made lopsided and joined by hashing.
//!
//! One text is sampled every p symbols into a table. The other is probed in blocks of p adjacent
//! positions, one block every p·q ≤ ℓ − k + 1 symbols. Then every common substring of length ℓ
//! holds a k-gram that is both sampled and probed. With room for s samples this is n²/(ℓ·s)
//! probes, and a long match is found without reading most of the input.
//!
//! Repeats crowd the table. A work meter confines their cost to a constant factor of the paper's
//! pipeline, and the regions that overrun it are handed to that pipeline. Texts with few
//! distinct substrings would be nothing but such regions, and go to a [semi-join](semijoin).

mod blocks;
mod filter;
mod hard;
mod join;
mod plan;
mod probe;
mod rounds;
mod samples;
mod semijoin;
mod sweep;
mod table;
#[cfg(test)]
mod tests;
mod words;

pub(crate) use blocks::Blocks;
pub(crate) use filter::Filter;
pub(crate) use join::{BATCH, Join};
pub(crate) use plan::Plan;
pub(crate) use rounds::Sampling;
pub(crate) use samples::Samples;
pub(crate) use table::{LONGEST_CHAIN, Table};
