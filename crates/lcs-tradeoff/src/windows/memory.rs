//! Dividing the budget in two. Each thread gets *working space*, for the blocks that it is filling and
//! the bucket that it is sorting. The rest is the shared store, which holds finished blocks until they
//! overflow into scratch space.

use std::sync::atomic::AtomicU64;

use crate::runtime::{Context, Step, zeroed};
use crate::spill::{MOST_BLOCK_WORDS, MOST_BUCKETS};

/// The fewest words of working space and of store. If the budget is tiny, they lie on the stack.
const FEWEST_WORDS: [usize; 2] = [1536, 2048];
/// A thread is not worth starting with less working space.
const FEWEST_THREAD_WORDS: usize = 1 << 14;
/// The fewest words in a block, including those that chain it to the block before.
const FEWEST_BLOCK_WORDS: usize = 26;
/// Reading or writing scratch space in smaller blocks costs much more for each word.
const GOOD_BLOCK_WORDS: usize = 512;
/// With no more than this, the blocks that a thread is filling stay in its second-level cache.
const CACHED_BLOCK_WORDS: usize = 264;
/// A bucket of so many anchors is sorted within the second-level cache.
const ANCHORS_PER_BUCKET: usize = 1 << 13;

pub(crate) struct Memory<'a> {
    /// Equal parts of `thread_words`, one for each thread.
    pub(crate) working: &'a mut [u64],
    pub(super) thread_words: usize,
    pub(crate) blocks: &'a [AtomicU64],
}

impl Memory<'_> {
    /// The number of buckets, and the words in a block, for about this number of anchors.
    pub(crate) fn buckets_for(&self, anchors: usize, has_scratch: bool) -> (usize, usize) {
        let threads = self.working.len() / self.thread_words;
        // Each thread fills a block for each bucket, and may leave it nearly empty in the store.
        let mut words = self.thread_words / 3;
        if !has_scratch {
            words = words.min(self.blocks.len() / threads / 8);
        }
        let wanted = (anchors / ANCHORS_PER_BUCKET).next_power_of_two();
        let buckets = wanted.min(1 << (words / GOOD_BLOCK_WORDS).max(1).ilog2()).min(MOST_BUCKETS);
        let block_words = (words / buckets.max(12)).min(anchors / buckets / 4);
        // Large blocks pay only in scratch space.
        let most = if anchors < self.blocks.len() { CACHED_BLOCK_WORDS } else { MOST_BLOCK_WORDS };
        (buckets, even_block(block_words.min(most)))
    }

    /// Makes room for the most buckets, with fewer threads if need be. Returns the size of a block.
    pub(crate) fn use_all_buckets(&mut self) -> Option<usize> {
        let fewest = 3 * MOST_BUCKETS * 2 * FEWEST_BLOCK_WORDS;
        let threads = self.working.len() / self.thread_words.max(fewest);
        self.thread_words = self.working.len().checked_div(threads)?;
        Some(even_block(self.thread_words / 3 / MOST_BUCKETS))
    }
}

/// An even size keeps the two words of a wide anchor in one block.
fn even_block(words: usize) -> usize {
    words.clamp(FEWEST_BLOCK_WORDS, MOST_BLOCK_WORDS) / 2 * 2
}

/// Calls `work` with memory for this number of anchors: as much as they can use, but no more than
/// `bytes` or what is left of the budget.
pub(crate) fn with_memory<T>(
    context: &Context,
    bytes: usize,
    anchors: usize,
    has_scratch: bool,
    work: &mut dyn FnMut(&mut Memory) -> T,
) -> T {
    loop {
        // Repeats can turn one anchor into dozens of words. Pages that stay unused cost nothing.
        let words = (bytes.min(context.ledger.available()) / size_of::<u64>())
            .min(anchors.saturating_mul(128));
        if words <= 2 * FEWEST_WORDS.iter().sum::<usize>() {
            return on_the_stack(work);
        }
        // If most anchors go to scratch space anyway, memory does more good as working space.
        // If they are few, more working space saves large groups from being postponed.
        let working = match anchors {
            _ if has_scratch && anchors > 2 * words => words / 4 * 3,
            _ if 8 * anchors < words => words / 2,
            _ => words / 4,
        };
        let threads = context.workers.threads().min(working / FEWEST_THREAD_WORDS).max(1);
        let thread_words = (working / threads).max(FEWEST_WORDS[0]);
        let charge = context.ledger.charge(words * size_of::<u64>());
        let private = threads * thread_words;
        let allocated: Step<_> =
            zeroed(private).and_then(|own| Ok((own, zeroed(words - private)?)));
        if let Ok((mut working, blocks)) = allocated {
            return work(&mut Memory { working: &mut working, thread_words, blocks: &blocks });
        }
        drop(charge);
        context.ledger.shrink();
    }
}

#[inline(never)]
fn on_the_stack<T>(work: &mut dyn FnMut(&mut Memory) -> T) -> T {
    let working = &mut [0; FEWEST_WORDS[0]];
    let blocks = &[const { AtomicU64::new(0) }; FEWEST_WORDS[1]];
    work(&mut Memory { thread_words: working.len(), working, blocks })
}
