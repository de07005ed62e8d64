//! A Bloom filter in front of the table.
//!
//! Most probes find nothing. At ten bits a sample the filter stays in the cache when the table does
//! not, and it ends 97 in 100 of those probes. All bits of a hash lie in one word, so that takes
//! one memory access.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::runtime::{Step, prefetch, zeroed};

const BITS_PER_SAMPLE: u64 = 10;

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

/// Maps `hash` evenly onto `0..len`, by its top bits.
#[inline(always)]
pub(super) fn slot(hash: u64, len: usize) -> usize {
    ((u128::from(hash) * len as u128) >> 64) as usize
}

pub(crate) struct Filter {
    pub(super) words: Box<[AtomicU64]>,
}

impl Filter {
    pub(crate) fn heap_bytes(samples: usize) -> usize {
        (samples as u64 * BITS_PER_SAMPLE).div_ceil(64) as usize * size_of::<u64>()
    }

    pub(crate) fn new(samples: usize) -> Step<Self> {
        Ok(Self { words: zeroed(Self::heap_bytes(samples) / size_of::<u64>())? })
    }

    /// Whether it holds about as many distinct hashes as it was made for, or more.
    pub(super) fn is_full(&self) -> bool {
        let ones = self.words.iter().map(|word| word.load(Relaxed).count_ones() as usize);
        ones.sum::<usize>() > self.words.len() * 16
    }

    #[inline(always)]
    fn word_and_bits(&self, hash: u64) -> (&AtomicU64, u64) {
        (&self.words[slot(hash, self.words.len())], PATTERNS[hash as usize % PATTERNS.len()])
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, hash: u64) {
        prefetch(&self.words, slot(hash, self.words.len()));
    }

    #[inline(always)]
    pub(crate) fn insert(&self, hash: u64) {
        let (word, bits) = self.word_and_bits(hash);
        // A repeated gram has set its bits already. Writing them again would make the threads fight
        // over that cache line.
        if word.load(Relaxed) & bits != bits {
            word.fetch_or(bits, Relaxed);
        }
    }

    #[inline(always)]
    pub(crate) fn may_contain(&self, hash: u64) -> bool {
        let (word, bits) = self.word_and_bits(hash);
        word.load(Relaxed) & bits == bits
    }
}
