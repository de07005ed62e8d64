//! Dealing records into buckets that several threads fill.

use std::sync::Mutex;

use super::store::{Chain, LINK_WORDS, Store, lock};

/// A thread writes to this many places at once at most, which its fastest cache can follow.
pub(crate) const MOST_BUCKETS: usize = 256;

/// Up to `COUNT` chains.
pub(crate) struct Buckets<const COUNT: usize = MOST_BUCKETS>(Mutex<[Chain; COUNT]>);

impl<const COUNT: usize> Buckets<COUNT> {
    pub(crate) fn new() -> Self {
        Self(Mutex::new([Chain::default(); COUNT]))
    }

    /// Leaves the bucket empty.
    pub(crate) fn take(&self, bucket: usize) -> Chain {
        std::mem::take(&mut lock(&self.0)[bucket])
    }

    /// The words in each bucket.
    pub(crate) fn sizes(&self) -> [usize; COUNT] {
        lock(&self.0).map(|chain| chain.words)
    }
}

/// One thread's unfinished block for each bucket. They are stored when it is dropped.
pub(crate) struct Dealer<'a, const WIDTH: usize, const COUNT: usize = MOST_BUCKETS> {
    store: &'a Store<'a>,
    buckets: &'a Buckets<COUNT>,
    blocks: &'a mut [u64],
    block_words: usize,
    filled: [u32; COUNT],
}

impl<'a, const WIDTH: usize, const COUNT: usize> Dealer<'a, WIDTH, COUNT> {
    /// `blocks` has room for one block for each bucket in use.
    pub(crate) fn new(
        store: &'a Store,
        buckets: &'a Buckets<COUNT>,
        blocks: &'a mut [u64],
    ) -> Self {
        Self { store, buckets, blocks, block_words: store.block_words, filled: [0; COUNT] }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, bucket: usize, record: [u64; WIDTH]) {
        let filled = self.filled[bucket % COUNT] as usize;
        self.blocks[bucket * self.block_words + filled..][..WIDTH].copy_from_slice(&record);
        self.filled[bucket % COUNT] += WIDTH as u32;
        if filled + 2 * WIDTH + LINK_WORDS > self.block_words {
            self.store_block(bucket);
        }
    }

    /// Stores the unfinished blocks.
    pub(crate) fn flush(&mut self) {
        for bucket in 0..COUNT.min(self.blocks.len() / self.block_words) {
            if self.filled[bucket] > 0 {
                self.store_block(bucket);
            }
        }
    }

    #[inline(never)]
    fn store_block(&mut self, bucket: usize) {
        let filled = std::mem::take(&mut self.filled[bucket]) as usize;
        let block = &mut self.blocks[bucket * self.block_words..][..filled + LINK_WORDS];
        self.store.push(block, |relink| relink(&mut lock(&self.buckets.0)[bucket]));
    }
}

impl<const WIDTH: usize, const COUNT: usize> Drop for Dealer<'_, WIDTH, COUNT> {
    fn drop(&mut self) {
        self.flush();
    }
}
