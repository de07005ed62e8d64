//! The crate as its callers see it.

mod all_matches;
mod anchors;
mod control;
mod far_positions;
mod in_memory;
mod in_order;
mod longest;
mod oracle;
mod own_set;
mod questions;
mod repeats;
mod rows;
mod windows;
