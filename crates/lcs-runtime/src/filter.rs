//! A Bloom filter, which stays in the cache when a table of the same hashes would not.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::{Step, prefetch, slot, zeroed};

const BITS_PER_HASH: u64 = 10;

/// The bits that a hash sets in its word, looked up by ten of its bits. Each pattern has one bit in
/// each quarter of the word, and is then rotated.
static PATTERNS: [u64; 1024] = {
    let (mut patterns, mut index, mut state) = ([0; 1024], 0, 1u64);
    while index < patterns.len() {
        state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
        let pattern = 1u64 << (state >> 60)
            | 1 << (16 + (state >> 56 & 15))
            | 1 << (32 + (state >> 52 & 15))
            | 1 << (48 + (state >> 48 & 15));
        patterns[index] = pattern.rotate_left(index as u32 % 16);
        index += 1;
    }
    patterns
};

/// A set of hashes that threads may fill together. At ten bits a hash, it turns away 97 in 100 of
/// those that it lacks. All bits of a hash lie in one word, so that takes one memory access.
pub struct Filter {
    /// Zeroing these empties the filter.
    pub words: Box<[AtomicU64]>,
}

impl Filter {
    /// What a filter for so many hashes allocates.
    pub fn heap_bytes(hashes: usize) -> usize {
        (hashes as u64 * BITS_PER_HASH).div_ceil(64) as usize * size_of::<u64>()
    }

    /// An empty filter for so many hashes.
    pub fn new(hashes: usize) -> Step<Self> {
        Ok(Self { words: zeroed(Self::heap_bytes(hashes) / size_of::<u64>())? })
    }

    /// Whether it holds about as many distinct hashes as it was made for, or more.
    pub fn is_full(&self) -> bool {
        let ones = self.words.iter().map(|word| word.load(Relaxed).count_ones() as usize);
        ones.sum::<usize>() > self.words.len() * 16
    }

    #[inline(always)]
    fn word_and_bits(&self, hash: u64) -> (&AtomicU64, u64) {
        (&self.words[slot(hash, self.words.len())], PATTERNS[hash as usize % PATTERNS.len()])
    }

    /// Starts loading the word of `hash`.
    #[inline(always)]
    pub fn prefetch(&self, hash: u64) {
        prefetch(&self.words, slot(hash, self.words.len()));
    }

    /// Adds `hash`.
    #[inline(always)]
    pub fn insert(&self, hash: u64) {
        let (word, bits) = self.word_and_bits(hash);
        // A repeated gram has set its bits already. Writing them again would make the threads fight
        // over that cache line.
        if word.load(Relaxed) & bits != bits {
            word.fetch_or(bits, Relaxed);
        }
    }

    /// True for every hash that was added, and for a few others.
    #[inline(always)]
    pub fn may_contain(&self, hash: u64) -> bool {
        let (word, bits) = self.word_and_bits(hash);
        word.load(Relaxed) & bits == bits
    }
}
