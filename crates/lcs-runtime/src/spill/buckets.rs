//! *Dealing* records: appending each to one of many buckets, which several threads fill at once. A
//! thread gathers records in a block of its own for each bucket, and takes a lock only when that is
//! full.

use std::sync::Mutex;

use super::store::{Chain, LINK_WORDS, Store};
use crate::{lock, prefetch};

/// A thread appends to all buckets in turn. With no more than this, the cache lines that it is
/// writing stay in its fastest cache.
pub const MOST_BUCKETS: usize = 256;

/// Up to `COUNT` chains.
pub struct Buckets<const COUNT: usize = MOST_BUCKETS>(Mutex<[Chain; COUNT]>);

impl<const COUNT: usize> Default for Buckets<COUNT> {
    fn default() -> Self {
        Self(Mutex::new([Chain::default(); COUNT]))
    }
}

impl<const COUNT: usize> Buckets<COUNT> {
    #[inline(never)]
    fn push(&self, store: &Store, bucket: usize, block: &mut [u64]) {
        store.push(block, |relink| relink(&mut lock(&self.0)[bucket]));
    }

    /// Leaves the bucket empty.
    pub fn take(&self, bucket: usize) -> Chain {
        std::mem::take(&mut lock(&self.0)[bucket])
    }

    /// Fills a bucket that is empty.
    pub fn put(&self, bucket: usize, chain: Chain) {
        lock(&self.0)[bucket] = chain;
    }

    /// Takes the chains of `other` in place of its own, which must be empty.
    pub fn refill(&self, other: Self) {
        *lock(&self.0) = *lock(&other.0);
    }

    /// The words in each bucket.
    pub fn sizes(&self) -> [usize; COUNT] {
        lock(&self.0).map(|chain| chain.words)
    }
}

/// One thread's unfinished block for each bucket. They are stored when it is dropped.
pub struct Dealer<'a, const WIDTH: usize, const COUNT: usize = MOST_BUCKETS> {
    pub(super) store: &'a Store<'a>,
    buckets: &'a Buckets<COUNT>,
    blocks: &'a mut [u64],
    filled: [u32; COUNT],
}

impl<'a, const WIDTH: usize, const COUNT: usize> Dealer<'a, WIDTH, COUNT> {
    /// `blocks` has room for one block for each bucket in use.
    pub fn new(store: &'a Store, buckets: &'a Buckets<COUNT>, blocks: &'a mut [u64]) -> Self {
        debug_assert!(WIDTH + LINK_WORDS <= store.block_words, "a record must fit in a block");
        Self { store, buckets, blocks, filled: [0; COUNT] }
    }

    /// Appends `record` to `bucket`.
    #[inline(always)]
    pub fn push(&mut self, bucket: usize, record: [u64; WIDTH]) {
        self.extend([(bucket, record)].into_iter());
    }

    /// Appends each record to the bucket that comes with it.
    #[inline(always)]
    pub fn extend(&mut self, records: impl Iterator<Item = (usize, [u64; WIDTH])>) {
        let Self { store: store @ &Store { block_words, .. }, buckets, .. } = *self;
        let (blocks, filled) = (&mut *self.blocks, &mut self.filled);
        for (bucket, record) in records {
            let start = bucket * block_words;
            let words = filled[bucket % COUNT] as usize;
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

    /// Appends a record of any width that fits in a block, for the caller to fill.
    #[inline]
    pub(super) fn reserve(&mut self, bucket: usize, words: usize) -> &mut [u64] {
        let block = &mut self.blocks[bucket * self.store.block_words..][..self.store.block_words];
        let mut filled = self.filled[bucket] as usize;
        if filled + words + LINK_WORDS > block.len() {
            self.buckets.push(self.store, bucket, &mut block[..filled + LINK_WORDS]);
            filled = 0;
        }
        self.filled[bucket] = (filled + words) as u32;
        &mut block[filled..][..words]
    }

    /// Stores the unfinished blocks.
    pub fn flush(&mut self) {
        let blocks = self.blocks.chunks_exact_mut(self.store.block_words);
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
