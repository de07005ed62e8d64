//! Range minima in constant time: a sparse table over blocks, and scans at the two ends.

use alloc::vec::Vec;
use core::ops::Range;

/// With under 2³² values there are at most 26 levels, so the table has 26/64 cells a value.
const BLOCK: usize = 64;

#[derive(Clone, Debug)]
pub(crate) struct RangeMin<V> {
    values: Vec<V>,
    /// Row `k`, column `i`: the minimum of the `2^k` blocks from block `i`.
    table: Vec<V>,
}

impl<V: Copy + Ord> RangeMin<V> {
    pub(crate) fn new(values: Vec<V>) -> Self {
        let blocks = values.len() / BLOCK;
        let levels = blocks.checked_ilog2().map_or(0, |log| log as usize + 1);
        let mut table = Vec::with_capacity(blocks * levels);
        table.extend(values.chunks_exact(BLOCK).filter_map(|block| block.iter().copied().min()));
        for level in 1..levels {
            let (row, half) = ((level - 1) * blocks, 1 << (level - 1));
            for block in 0..blocks {
                table.push(table[row + block].min(table[row + (block + half).min(blocks - 1)]));
            }
        }
        Self { values, table }
    }

    #[inline]
    pub(crate) fn values(&self) -> &[V] {
        &self.values
    }

    /// The least value in `range`, which must not be empty.
    pub(crate) fn min(&self, range: Range<usize>) -> V {
        let scan =
            |least: V, part: Range<usize>| self.values[part].iter().copied().fold(least, V::min);
        let (first, end) = (range.start.div_ceil(BLOCK), range.end / BLOCK);
        if first >= end {
            return scan(self.values[range.start], range);
        }
        let level = (end - first).ilog2() as usize;
        let row = &self.table[level * (self.values.len() / BLOCK)..];
        let middle = row[first].min(row[end - (1 << level)]);
        scan(scan(middle, range.start..first * BLOCK), end * BLOCK..range.end)
    }
}
