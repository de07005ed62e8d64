//! Where blocks lie in scratch space.
//!
//! A disk is slow at small scattered reads, but the blocks that the threads fill must be small to fit
//! in memory. So a chain takes its scratch space in *runs* of adjacent blocks, which are read and
//! given back as a whole. Each run is about as long as the chain before it, up to a limit.

use smallvec::SmallVec;

/// The longest run has 2⁶ blocks.
const INDEX_BITS: u32 = 6;
const CLASS_SHIFT: u32 = 60;
const INDEX_SHIFT: u32 = CLASS_SHIFT - INDEX_BITS;
/// A run of this class or more is worth a call to give its space back. Shorter ones may be so many
/// that the calls take longer than the search.
const LEAST_RELEASED_CLASS: usize = 3;

/// Set in the addresses of scratch space.
const IN_SCRATCH: u64 = 1 << 63;
/// Set in the address of a block that a reader has reached from the next one in its run.
pub(super) const IS_ANNOUNCED: u64 = 1 << (INDEX_SHIFT - 1);

/// The address of a block in scratch space. Its *class* is log₂ of the blocks in its run.
///
/// ```text
/// | 1 | class | index in the run | is announced | offset in words |
/// ```
#[derive(Clone, Copy)]
pub(super) struct Address(pub(super) u64);

impl Address {
    pub(super) fn in_scratch(address: u64) -> Option<Self> {
        (address & IN_SCRATCH != 0).then_some(Self(address))
    }

    fn class(self) -> usize {
        ((self.0 & !IN_SCRATCH) >> CLASS_SHIFT) as usize
    }

    pub(super) fn index(self) -> u64 {
        self.0 >> INDEX_SHIFT & ((1 << INDEX_BITS) - 1)
    }

    /// In bytes.
    pub(super) fn offset(self) -> u64 {
        8 * (self.0 & (IS_ANNOUNCED - 1))
    }

    pub(super) fn blocks_in_run(self) -> u64 {
        1 << self.class()
    }

    /// Whether the run's space should be given back when it is freed.
    pub(super) fn is_worth_releasing(self) -> bool {
        self.class() >= LEAST_RELEASED_CLASS
    }

    /// The next block of the run.
    pub(super) fn next(self, block_words: usize) -> Option<Self> {
        let next = self.0 + (1 << INDEX_SHIFT) + block_words as u64;
        (self.index() + 1 < self.blocks_in_run()).then_some(Self(next))
    }
}

/// Hands out runs.
#[derive(Default)]
pub(super) struct Runs {
    /// Where the part starts that has never been used.
    fresh: u64,
    /// Some freed runs of each class. Runs are freed about as fast as others are filled, so short
    /// lists let most of them be used again.
    freed: [SmallVec<[u64; 64]>; INDEX_BITS as usize + 1],
    words_in_use: u64,
    pub(super) most_words_in_use: u64,
}

impl Runs {
    /// The first block of a run for a chain that has so many `words`.
    pub(super) fn take(&mut self, words: usize, block_words: usize) -> Address {
        let class = (words / block_words).max(1).ilog2().min(INDEX_BITS);
        let run_words = (block_words as u64) << class;
        self.words_in_use += run_words;
        self.most_words_in_use = self.most_words_in_use.max(self.words_in_use);
        Address(self.freed[class as usize].pop().unwrap_or_else(|| {
            self.fresh += run_words;
            IN_SCRATCH | u64::from(class) << CLASS_SHIFT | (self.fresh - run_words)
        }))
    }

    pub(super) fn free(&mut self, run: Address, block_words: usize) {
        self.words_in_use -= run.blocks_in_run() * block_words as u64;
        let freed = &mut self.freed[run.class()];
        if freed.len() < freed.inline_size() {
            freed.push(run.0 & !IS_ANNOUNCED);
        }
    }
}
