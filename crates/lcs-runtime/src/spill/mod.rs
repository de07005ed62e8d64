//! Sorting more records than fit in memory.
//!
//! A record is a few words, of which the first is its key. Threads deal records into *buckets* by
//! key. A bucket is a linked list of blocks, each of which lies in memory if there is room and in
//! the caller's [`Scratch`] if not. Later one thread takes a bucket and sorts it, after dealing it
//! into smaller buckets if it is still too large. This is the textbook external distribution sort:
//! O(r log r) time for r records, in any amount of memory.

mod buckets;
mod drain;
mod exchange;
mod memory;
mod parcels;
mod runs;
mod sort;
mod sorter;
mod store;

pub use buckets::{Buckets, Dealer, MOST_BUCKETS};
pub use drain::{Part, Wanted, drain, drain_in_order};
pub use exchange::{Import, TaskResults, export};
pub use memory::Memory;
pub use parcels::{Layout, Parcel, Reading};
pub use sort::sort_into;
pub use sorter::ListSorter;
pub use store::{Chain, Scratch, Stop, Store};
