//! *Dealing* records: appending each to one of many buckets, which several threads fill at once. A
//! thread gathers records in a block of its own for each bucket, and takes a lock only when that is
//! full.

use std::sync::Mutex;

use super::store::{Chain, LINK_WORDS, Store, lock};
use crate::runtime::prefetch;

/// A thread appends to all buckets in turn. With no more than this, the cache lines that it is
/// writing stay in its fastest cache.
pub(crate) const MOST_BUCKETS: usize = 256;

/// Up to `COUNT` chains.
pub(crate) struct Buckets<const COUNT: usize = MOST_BUCKETS>(Mutex<[Chain; COUNT]>);

impl<const COUNT: usize> Buckets<COUNT> {
    pub(crate) fn new() -> Self {
        Self(Mutex::new([Chain::default(); COUNT]))
    }

    #[inline(never)]
    fn push(&self, store: &Store, bucket: usize, block: &mut [u64]) {
        store.push(block, |relink| relink(&mut lock(&self.0)[bucket]));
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
        self.extend([(bucket, record)].into_iter());
    }

    #[inline(always)]
    pub(crate) fn extend(&mut self, records: impl Iterator<Item = (usize, [u64; WIDTH])>) {
        let Self { store, buckets, block_words, .. } = *self;
        let (blocks, filled) = (&mut *self.blocks, &mut self.filled);
        for (bucket, record) in records {
            let (start, words) = (bucket * block_words, filled[bucket % COUNT] as usize);
            blocks[start + words..][..WIDTH].copy_from_slice(&record);
            // The processor cannot follow so many streams by itself.
            prefetch(blocks, start + words + 8);
            filled[bucket % COUNT] += WIDTH as u32;
            if words + 2 * WIDTH + LINK_WORDS > block_words {
                filled[bucket % COUNT] = 0;
                buckets.push(store, bucket, &mut blocks[start..][..words + WIDTH + LINK_WORDS]);
            }
        }
    }

    /// Stores the unfinished blocks.
    pub(crate) fn flush(&mut self) {
        let blocks = self.blocks.chunks_exact_mut(self.block_words);
        for (bucket, (block, filled)) in blocks.zip(&mut self.filled).enumerate() {
            if *filled > 0 {
                let words = std::mem::take(filled) as usize;
                self.buckets.push(self.store, bucket, &mut block[..words + LINK_WORDS]);
            }
        }
    }
}

impl<const WIDTH: usize, const COUNT: usize> Drop for Dealer<'_, WIDTH, COUNT> {
    fn drop(&mut self) {
        self.flush();
    }
}
