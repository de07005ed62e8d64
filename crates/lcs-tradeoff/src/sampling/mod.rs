//! The fast path: finds long matches by hashing a few grams of each text.
//!
//! A *gram* is a substring of k symbols. The grams at every p-th position of one text, the
//! *samples*, go into a hash table. The other text looks up its *probes* in that table: blocks of p
//! adjacent positions, one block every p·q positions. With p = q = 3:
//!
//! ```text
//! indexed text   S . . S . . S . . S . . S . . S . . S . .    a sample every p
//! probed text    . P P P . . . . . . P P P . . . . . . P P    p probes every p·q
//!                          └───────────────┘
//!                          any p·q positions of a match hold a hit
//! ```
//!
//! A match of ℓ symbols holds ℓ − k + 1 grams, and we keep p·q at most that. Then its probes have
//! every remainder modulo p, so however the two texts are aligned, one of them faces a sample. That
//! *hit* is extended on the text. This is the paper's difference cover, made lopsided. With room
//! for s samples it takes n²/(ℓ·s) probes, and a long match is found without reading most of the
//! input.
//!
//! Repeats spoil this, because one *frequent* gram may have a million samples. So the table stores
//! no long chains, and checking hits may cost only a constant times what the paper's pipeline
//! would. Text that cannot be settled within those limits is marked *hard*, and in the end goes to
//! that pipeline. Texts with few distinct substrings would be hard throughout, and go to a
//! [semi-join](semijoin).
//!
//! From the top: [`rounds`] runs the steps of a round, [`sweep`] fills and probes tables by a
//! [`plan`], [`probe`] is one task of that, and [`join`] is its inner loop. Texts that exceed
//! the cache start at [`in_order`].

mod blocks;
mod hard;
mod in_order;
mod join;
mod layout;
mod plan;
mod probe;
mod rounds;
mod samples;
mod semijoin;
mod sketch;
mod sweep;
mod table;
#[cfg(test)]
mod tests;
mod words;

pub(crate) use blocks::Blocks;
pub(crate) use in_order::InOrder;
pub(crate) use join::{BATCH, Join};
pub(crate) use layout::{LONGEST_CHAIN, table_bytes};
pub(crate) use plan::Plan;
pub(crate) use rounds::Sampling;
pub(crate) use samples::Samples;
pub(crate) use table::Table;
