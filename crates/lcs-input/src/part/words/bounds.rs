//! Where the words of a text lie: a bit at the first byte of each, and one at its last.
//!
//! That takes under a third of the text's size. Each block of bits also has the number of those
//! before it, so a binary search and a count lead from a word to its bytes and back.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use lcs_store::{Result, Spool, Store};

use crate::Options;

const BLOCK_BYTES: usize = 512;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Bits {
    before: u64,
    words: [u64; BLOCK_BYTES / 64],
}

/// The first bytes and the last bytes in one block of the text.
type Block = [Bits; 2];
const FIRST: usize = 0;
const LAST: usize = 1;

impl Bits {
    /// How many are set before `byte` of the block, with those of earlier blocks.
    fn rank(&self, byte: usize) -> u64 {
        let (whole, part) = self.words.split_at(byte / 64);
        let part = part.first().map(|word| word & !(u64::MAX << (byte % 64)));
        self.before + u64::from(whole.iter().copied().chain(part).map(u64::count_ones).sum::<u32>())
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Bounds(pub(super) Store);

impl Bounds {
    /// The bytes from the start of the first of some `words` to the end of the last.
    pub(crate) fn bytes(&self, words: Range<usize>) -> Range<usize> {
        let end = words.end.checked_sub(1).map_or(0, |last| self.select(LAST, last) + 1);
        (if words.is_empty() { end } else { self.select(FIRST, words.start) })..end
    }

    /// The words that lie wholly within some `bytes`. If none do, its end may come before its start.
    pub(crate) fn words(&self, bytes: Range<usize>) -> Range<usize> {
        self.rank(FIRST, bytes.start)..self.rank(LAST, bytes.end)
    }

    fn rank(&self, kind: usize, byte: usize) -> usize {
        let blocks = self.0.items::<Block>();
        let index = (byte / BLOCK_BYTES).min(blocks.len() - 1);
        blocks[index][kind].rank((byte - index * BLOCK_BYTES).min(BLOCK_BYTES)) as usize
    }

    fn select(&self, kind: usize, word: usize) -> usize {
        let blocks = self.0.items::<Block>();
        let index = blocks.partition_point(|block| block[kind].before <= word as u64) - 1;
        let (bits, mut byte) = (&blocks[index][kind], index * BLOCK_BYTES);
        let mut skipped = word as u64 - bits.before;
        for &ones in &bits.words {
            let Some(rest) = skipped.checked_sub(ones.count_ones().into()) else {
                return byte
                    + (0..skipped).fold(ones, |ones, _| ones & (ones - 1)).trailing_zeros()
                        as usize;
            };
            (byte, skipped) = (byte + 64, rest);
        }
        byte
    }
}

pub(super) struct BoundsWriter {
    spool: Spool,
    block: Block,
    /// The byte after the text of that block.
    end: usize,
}

impl BoundsWriter {
    pub(super) fn new(options: &Options) -> Self {
        Self { spool: Spool::new(options), block: Block::zeroed(), end: BLOCK_BYTES }
    }

    /// Adds the next word.
    #[inline(always)]
    pub(super) fn push(&mut self, bytes: Range<usize>) -> Result<()> {
        for (kind, byte) in [(FIRST, bytes.start), (LAST, bytes.end - 1)] {
            while byte >= self.end {
                self.next_block()?;
            }
            self.block[kind].words[byte % BLOCK_BYTES / 64] |= 1 << (byte % 64);
        }
        Ok(())
    }

    #[inline(never)]
    fn next_block(&mut self) -> Result<()> {
        self.spool.push(self.block)?;
        self.block =
            self.block.map(|bits| Bits { before: bits.rank(BLOCK_BYTES), ..Bits::zeroed() });
        self.end += BLOCK_BYTES;
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<Bounds> {
        self.next_block()?;
        self.spool.finish().map(Bounds)
    }
}
