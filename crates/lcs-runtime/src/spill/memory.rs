//! Dividing the budget between the threads and the store.

use std::sync::atomic::AtomicU64;

use super::store::MOST_BLOCK_WORDS;
use super::{MOST_BUCKETS, Scratch, Store};
use crate::{Cancel, Runtime, zeroed};

/// If the budget is tiny, so much working space and store lie on the stack.
const FEWEST_WORKING_WORDS: usize = 1536;
const FEWEST_STORE_WORDS: usize = 2048;
/// A thread is not worth starting with less working space.
const FEWEST_THREAD_WORDS: usize = 1 << 14;
/// So many threads gain more than fewer buckets cost.
const FEW_THREADS: usize = 4;
/// The fewest words in a block, including those that chain it to the block before.
const FEWEST_BLOCK_WORDS: usize = 26;
/// Reading or writing scratch space in smaller blocks costs much more for each word.
const GOOD_BLOCK_WORDS: usize = 512;
/// With no more than this, the blocks that a thread is filling stay in its second-level cache.
const CACHED_BLOCK_WORDS: usize = 264;
/// A bucket of so many records is sorted within the second-level cache.
const RECORDS_PER_BUCKET: usize = 1 << 13;

/// Each thread gets *working space*, for the blocks that it is filling and the bucket that it is
/// sorting. The rest is for a [`Store`], which holds finished blocks until they overflow into scratch
/// space.
pub struct Memory<'a> {
    /// Equal parts, one for each thread.
    pub working: &'a mut [u64],
    /// The length of each part.
    pub thread_words: usize,
    /// The store's part.
    pub blocks: &'a [AtomicU64],
    pub(super) scratch: Option<&'a dyn Scratch>,
    pub(super) cancel: Cancel<'a>,
}

impl<'a> Memory<'a> {
    /// An empty store for about this number of records. Any earlier one is overwritten.
    pub fn store_for(&self, records: usize) -> Store<'a> {
        // Each thread fills a block for each bucket, and may leave it nearly empty in the store.
        let mut words = self.thread_words / 3;
        if self.scratch.is_none() {
            words = words.min(self.blocks.len() / self.threads() / 8);
        }
        let buckets = buckets_for(records).min(1 << (words / GOOD_BLOCK_WORDS).max(1).ilog2());
        Store::new(self, buckets, self.block_words(words / buckets.max(12), records, buckets))
    }

    /// The same with the most buckets, and fewer threads if need be. `None` if even one lacks room.
    pub fn store_with_all_buckets(&mut self, records: usize) -> Option<Store<'a>> {
        let fewest = 3 * MOST_BUCKETS * 2 * FEWEST_BLOCK_WORDS;
        self.widen(fewest);
        let most = self.thread_words / 3 / MOST_BUCKETS;
        let block_words = self.block_words(most, records, MOST_BUCKETS);
        (self.thread_words >= fewest).then(|| Store::new(self, MOST_BUCKETS, block_words))
    }

    fn block_words(&self, most: usize, records: usize, buckets: usize) -> usize {
        // Large blocks pay only in scratch space.
        let useful =
            if records < self.blocks.len() { CACHED_BLOCK_WORDS } else { MOST_BLOCK_WORDS };
        // An even size keeps the two words of a wide record in one block.
        most.min(records / buckets / 4).clamp(FEWEST_BLOCK_WORDS, useful) / 2 * 2
    }

    /// How many threads have working space.
    pub fn threads(&self) -> usize {
        self.working.len() / self.thread_words
    }

    /// Divides the working space among fewer threads, so that each has so many `words`. It stays as
    /// it is if even one would have less.
    pub fn widen(&mut self, words: usize) {
        let threads = self.working.len() / self.thread_words.max(words);
        self.thread_words = self.working.len().checked_div(threads).unwrap_or(self.thread_words);
    }
}

fn buckets_for(records: usize) -> usize {
    (records / RECORDS_PER_BUCKET).next_power_of_two().min(MOST_BUCKETS)
}

impl Runtime<'_> {
    /// Calls `work` with memory for this number of records: as much as they can use, but no more than
    /// `bytes` or what is left of the budget.
    pub fn with_memory<T>(
        &self,
        bytes: usize,
        records: usize,
        scratch: Option<&dyn Scratch>,
        work: &mut dyn FnMut(&mut Memory) -> T,
    ) -> T {
        let cancel = self.cancel;
        loop {
            // Repeats can turn one record into dozens of words. Pages that stay unused cost nothing.
            let words = (bytes.min(self.ledger.available()) / size_of::<u64>())
                .min(records.saturating_mul(128));
            if words <= 2 * (FEWEST_WORKING_WORDS + FEWEST_STORE_WORDS) {
                return on_the_stack(scratch, cancel, work);
            }
            // If most records go to scratch space anyway, memory does more good as working space.
            // If they are few, more working space saves large groups from being postponed.
            let mut working = match records {
                _ if scratch.is_some() && records > 2 * words => words / 4 * 3,
                _ if 8 * records < words => words / 2,
                _ => words / 4,
            };
            let mut threads = self.workers.threads;
            if scratch.is_some() && threads > FEW_THREADS {
                // With too few buckets, every record is dealt a second time. Threads give way instead.
                let ample = 3 * GOOD_BLOCK_WORDS * buckets_for(records);
                working = working.max((threads * ample).min(words / 4 * 3));
                threads = threads.min(working / ample).max(FEW_THREADS);
            }
            let threads = threads.min(working / FEWEST_THREAD_WORDS).max(1);
            let thread_words = (working / threads).max(FEWEST_WORKING_WORDS);
            let charge = self.ledger.charge(words * size_of::<u64>());
            let private = threads * thread_words;
            if let Ok(working) = &mut zeroed(private)
                && let Ok(blocks) = &zeroed(words - private)
            {
                return work(&mut Memory { working, thread_words, blocks, scratch, cancel });
            }
            drop(charge);
            self.ledger.shrink();
        }
    }
}

#[inline(never)]
fn on_the_stack<T>(
    scratch: Option<&dyn Scratch>,
    cancel: Cancel,
    work: &mut dyn FnMut(&mut Memory) -> T,
) -> T {
    let working = &mut [0; FEWEST_WORKING_WORDS];
    let blocks = &[const { AtomicU64::new(0) }; FEWEST_STORE_WORDS];
    work(&mut Memory { thread_words: working.len(), working, blocks, scratch, cancel })
}
