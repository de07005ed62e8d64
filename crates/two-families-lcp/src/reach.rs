//! Drops, in linear time, the pairs that cannot be part of an answer.
//!
//! A pair's *reach* is its longest LCP with the other family in the first trie plus that in the
//! second. The two may come from different partners, so the reach is only an upper bound on any sum
//! that involves the pair. A pair whose reach is below the *floor*, the least sum of interest, can
//! go.
//!
//! Reaches and floors both saturate at `u32::MAX`. That may keep a pair needlessly, but never drops
//! one wrongly.

use alloc::vec;
use alloc::vec::Vec;
use core::hint::select_unpredictable;

use crate::Trie;
use crate::leaf::{Cell, Leaf, Sublist};
use crate::lists::{Lists, Scratch};

pub(crate) fn saturate(value: impl TryInto<u32>) -> u32 {
    value.try_into().unwrap_or(u32::MAX)
}

/// Reports each leaf, last to first, with its cell of `spare` and its longest LCP with the other
/// family. That is its LCP with the nearest such leaf before it or after it, so a forward pass
/// stores the first of those LCPs in `spare`, and a backward pass finds the second.
#[inline(always)]
fn cross_lcps<C: Cell>(
    leaves: impl DoubleEndedIterator<Item = Leaf> + ExactSizeIterator + Clone,
    spare: &mut [C],
    mut report: impl FnMut(Leaf, &mut C, u32),
) {
    let (mut lcp, mut in_q) = (0, false);
    for (index, (leaf, before)) in leaves.clone().zip(&mut *spare).enumerate() {
        let switches = (leaf.in_q() != in_q) & (index > 0);
        lcp = select_unpredictable(switches, u32::MAX, lcp).min(saturate(leaf.lcp));
        (*before.word(), in_q) = (lcp, leaf.in_q());
    }
    let (mut lcp, mut next_lcp) = (0, 0);
    for (leaf, before) in leaves.zip(spare).rev() {
        lcp = select_unpredictable(leaf.in_q() != in_q, u32::MAX, lcp).min(next_lcp);
        (next_lcp, in_q) = (saturate(leaf.lcp), leaf.in_q());
        let longest = lcp.max(*before.word());
        report(leaf, before, longest);
    }
}

/// The reach of every pair of the input.
pub(crate) struct Reaches<'a> {
    tries: [Trie<'a>; 2],
    p_len: usize,
    by_id: Vec<u32>,
    spare: Vec<u32>,
}

impl<'a> Reaches<'a> {
    pub(crate) fn new(tries: [Trie<'a>; 2], p_len: usize, steps: &mut usize) -> Self {
        let len = tries[0].len();
        let (mut by_id, mut spare) = (vec![0u32; len], vec![0u32; len]);
        for trie in tries {
            cross_lcps(trie.leaves(p_len), &mut spare, |_, cell, lcp| *cell = lcp);
            // A loop this short keeps many cache misses in flight.
            for (leaf, &lcp) in trie.leaves(p_len).zip(&spare) {
                by_id[leaf.key()] = lcp.saturating_add(by_id[leaf.key()]);
            }
        }
        *steps = steps.saturating_add(len.saturating_mul(6));
        Self { tries, p_len, by_id, spare }
    }

    pub(crate) fn len(&self) -> usize {
        self.by_id.len()
    }

    pub(crate) fn count(&self, floor: u32) -> usize {
        self.by_id.iter().map(|&reach| u32::from(reach >= floor)).sum::<u32>() as usize
    }

    /// A floor that roughly one pair in `share` reaches. There must be pairs.
    pub(crate) fn top_floor(&self, share: usize) -> u32 {
        const SAMPLES: usize = 256;
        let stride = self.by_id.len() / SAMPLES;
        let mut samples: [u32; SAMPLES] = core::array::from_fn(|i| self.by_id[i * stride]);
        *samples.select_nth_unstable(SAMPLES - 1 - SAMPLES / share).1
    }

    /// The first `len` pairs in first-trie order that reach `floor`. That many must exist.
    pub(crate) fn select(&mut self, floor: u32, len: usize, steps: &mut usize) -> Lists {
        if len == 0 {
            return Lists::default();
        }
        *steps = steps.saturating_add(self.by_id.len().saturating_mul(3));
        // One bit for each id stays in the cache, where the reaches would not.
        let word = |reaches: &[u32]| {
            reaches.iter().rev().fold(0, |word, &reach| word << 1 | u32::from(reach >= floor))
        };
        let mut chosen: Vec<u32> = self.by_id.chunks(32).map(word).collect();
        let first = gather(self.tries[0].leaves(self.p_len), len, &chosen);
        chosen.fill(0);
        for (leaf, rank) in first.iter().zip(0..) {
            chosen[leaf.key() / 32] |= 1 << (leaf.key() % 32);
            self.spare[leaf.key()] = rank;
        }
        let mut second = gather(self.tries[1].leaves(self.p_len), len, &chosen);
        for leaf in &mut second {
            *leaf = leaf.with_key(self.spare[leaf.key()] as usize);
        }
        Lists { first, second }
    }

    /// Every pair that reaches `floor`.
    pub(crate) fn into_lists(mut self, floor: u32, steps: &mut usize) -> Lists {
        self.select(floor, self.count(floor), steps)
    }
}

/// The first `len` leaves whose bits are set in `chosen`.
#[inline(always)]
fn gather(leaves: impl Iterator<Item = Leaf>, len: usize, chosen: &[u32]) -> Vec<Leaf> {
    let (mut out, mut kept) = (vec![Leaf::default(); len], Sublist::new());
    for leaf in leaves {
        if kept.len == len {
            break;
        }
        kept.feed(&mut out, leaf, chosen[leaf.key() / 32] >> (leaf.key() % 32) & 1 == 1);
    }
    out
}

/// Moves the pairs that reach `floor` to the front of both lists and returns their number.
pub(crate) fn prune(
    first: &mut [Leaf],
    second: &mut [Leaf],
    floor: u32,
    scratch: &mut Scratch,
) -> usize {
    let len = first.len();
    let by_rank = &mut scratch.by_rank[..len];
    cross_lcps(first.iter().copied(), by_rank, |_, slot, lcp| *slot = lcp);
    let mut survivors = 0;
    cross_lcps(second.iter().copied(), &mut scratch.leaves[..len], |leaf, _, lcp| {
        let keep = lcp.saturating_add(by_rank[leaf.key()]) >= floor;
        by_rank[leaf.key()] = u32::from(keep);
        survivors += usize::from(keep);
    });
    if survivors == 0 || survivors == len {
        return survivors;
    }

    let mut kept = Sublist::new();
    for (rank, slot) in by_rank.iter_mut().enumerate() {
        let keep = *slot == 1;
        *slot = select_unpredictable(keep, kept.len as u32, u32::MAX);
        kept.feed(first, first[rank], keep);
    }
    let mut kept = Sublist::new();
    for index in 0..len {
        let rank = by_rank[second[index].key()];
        kept.feed(second, second[index].with_key(rank as usize), rank != u32::MAX);
    }
    survivors
}
