//! The keys of a window that is too long to keep them all on the stack.
//!
//! The grams are cut into blocks, long enough that a window overlaps at most [`RING_LEN`] of them.
//! For each block only its least key and the fingerprint's state at its start are kept. A query
//! skips the blocks that their least keys rule out, and computes the keys of the others again from
//! their states. That happens to about three blocks for each window's length of text.

use core::ops::Range;

use super::fingerprint::Fingerprint;
use super::kernel::{GROUP, Kernel, Key};
use super::window::Window;

const RING_LEN: usize = 256;

/// How many keys are made at a time: few enough to stay in the first-level cache.
const CHUNK: usize = 128 * GROUP;

pub(super) struct Blocks<'a, K, F: Fingerprint> {
    kernel: K,
    fingerprint: &'a F,
    scratch: &'a mut [Key],
    block_len: usize,
    grams: Range<usize>,
    /// The number of blocks whose least keys have been found, and the state after them.
    summarised: usize,
    state: F::State,
    /// The first state and the least key of each recent block, at its number modulo the length.
    starts: [F::State; RING_LEN],
    minima: [Key; RING_LEN],
}

impl<'a, K: Kernel, F: Fingerprint> Blocks<'a, K, F> {
    #[inline(always)]
    pub(super) fn new(
        kernel: K,
        fingerprint: &'a F,
        window: usize,
        scratch: &'a mut [Key],
    ) -> Self {
        // Short blocks are cheap to compute again, but a query has more of them to pass over.
        let balanced = (window.isqrt() * 4).min(CHUNK);
        // A window can overlap a partial block at each end.
        let block_len = window.div_ceil(RING_LEN - 2).max(balanced).next_multiple_of(8 * GROUP);
        let state = F::State::default();
        let (starts, minima) = ([state; RING_LEN], [0; RING_LEN]);
        let (grams, summarised) = (0..0, 0);
        Self { kernel, fingerprint, scratch, block_len, grams, summarised, state, starts, minima }
    }

    #[inline(always)]
    fn block_start(&self, block: usize) -> usize {
        self.grams.start + block * self.block_len
    }

    #[inline(always)]
    fn blocks_over(&self, grams: &Range<usize>) -> Range<usize> {
        (grams.start - self.grams.start) / self.block_len
            ..(grams.end - self.grams.start).div_ceil(self.block_len)
    }

    /// Makes the keys of the chunk at `start`. Returns the slots of those that lie in `grams`.
    #[inline(always)]
    fn make(&mut self, start: usize, state: &mut F::State, grams: &Range<usize>) -> Range<usize> {
        let len = CHUNK.min(grams.end - start);
        let keys = &mut self.scratch[..len.next_multiple_of(GROUP)];
        self.fingerprint.fill(self.kernel, start, state, keys);
        grams.start.saturating_sub(start).min(len)..len
    }

    #[inline(always)]
    fn overlap(&self, block: usize, grams: &Range<usize>) -> Range<usize> {
        grams.start.max(self.block_start(block))..grams.end.min(self.block_start(block + 1))
    }

    /// The least key in `part` of `block`, and the state after it.
    #[inline(always)]
    fn scan_minimum(&mut self, block: usize, part: &Range<usize>) -> (Key, F::State) {
        let (mut least, mut state) = (Key::MAX, self.starts[block % RING_LEN]);
        for start in (self.block_start(block)..part.end).step_by(CHUNK) {
            let slots = self.make(start, &mut state, part);
            least = least.min(self.kernel.minimum(&self.scratch[slots]));
        }
        (least, state)
    }
}

impl<K: Kernel, F: Fingerprint> Window for Blocks<'_, K, F> {
    #[inline(always)]
    fn restart(&mut self, grams: Range<usize>) {
        self.state = self.fingerprint.start(self.kernel, grams.start, self.scratch);
        (self.grams, self.summarised) = (grams, 0);
    }

    #[inline(always)]
    fn advance(&mut self, grams: Range<usize>) {
        while self.block_start(self.summarised) < grams.end {
            let block = self.summarised;
            self.starts[block % RING_LEN] = self.state;
            let whole = self.overlap(block, &self.grams);
            (self.minima[block % RING_LEN], self.state) = self.scan_minimum(block, &whole);
            self.summarised += 1;
        }
    }

    #[inline(always)]
    fn first_at_most(&mut self, grams: Range<usize>, bound: Key) -> Option<(usize, Key)> {
        for block in self.blocks_over(&grams) {
            if self.minima[block % RING_LEN] > bound {
                continue;
            }
            let (part, mut state) = (self.overlap(block, &grams), self.starts[block % RING_LEN]);
            for start in (self.block_start(block)..part.end).step_by(CHUNK) {
                let slots = self.make(start, &mut state, &part);
                if let Some(slot) = self.kernel.first_at_most(self.scratch, slots, bound) {
                    return Some((start + slot, self.scratch[slot]));
                }
            }
        }
        None
    }

    #[inline(always)]
    fn minimum(&mut self, grams: Range<usize>) -> Key {
        let mut least = Key::MAX;
        for block in self.blocks_over(&grams) {
            let block_least = self.minima[block % RING_LEN];
            if block_least < least {
                let part = self.overlap(block, &grams);
                least = if part.len() == self.block_len {
                    block_least
                } else {
                    least.min(self.scan_minimum(block, &part).0)
                };
            }
        }
        least
    }
}
