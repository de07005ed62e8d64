//! The divide and conquer that both searches share.
//!
//! It stands in for the mergeable balanced trees of Charalampopoulos et al. (CPM 2018) and keeps
//! their O(N log N) time. The pairs are listed twice, in the order of each trie. A *cut* divides the
//! first list. A pair's *weight* is its first-trie LCP with the nearest pair across the cut:
//!
//! ```text
//! first strings   sea   star   start | stone   stop   sun
//! weight           1     2       2   |   2      2      1
//! ```
//!
//! The first-trie LCP of two pairs on opposite sides is the smaller of their weights. So a [`Goal`]
//! can find the good combinations across the cut from the weights and the second list alone. Then
//! both lists are split at the cut, and each side is solved in the same way.

use alloc::vec;
use core::ops::ControlFlow;

use crate::Witness;
use crate::leaf::{Leaf, Sublist};
use crate::lists::{Lists, Scratch};
use crate::reach::{prune, saturate};

/// Lists this short are solved by trying all pairs.
const TINY: usize = 12;

/// The heap that [`solve`] needs for each pair, its argument included.
pub(crate) const BYTES_PER_PAIR: usize = 3 * size_of::<Leaf>() + size_of::<u32>();

/// A subproblem whose first list is cut just before the rank `at`.
pub(crate) struct Cut<'a> {
    pub(crate) first: &'a [Leaf],
    pub(crate) second: &'a [Leaf],
    pub(crate) at: usize,
    /// For each rank, the rank of the leaf whose LCP is its weight.
    lightest: &'a [u32],
}

impl<'a> Cut<'a> {
    fn new(first: &'a [Leaf], second: &'a [Leaf], at: usize, lightest: &'a mut [u32]) -> Self {
        let running_minimum = || {
            let mut least = (first[at].lcp, at);
            move |rank: usize| {
                if first[rank].lcp < least.0 {
                    least = (first[rank].lcp, rank);
                }
                least.1 as u32
            }
        };
        let (mut leftward, mut rightward) = (running_minimum(), running_minimum());
        (0..at).rev().for_each(|rank| lightest[rank] = leftward(rank + 1));
        (at..first.len()).for_each(|rank| lightest[rank] = rightward(rank));
        Self { first, second, at, lightest }
    }

    #[inline(always)]
    pub(crate) fn weight(&self, rank: usize) -> usize {
        self.first[self.lightest[rank] as usize].lcp
    }
}

/// What a search looks for.
pub(crate) trait Goal {
    /// The least sum that is still of interest.
    fn floor(&self) -> u128;

    /// Whether the first-trie LCPs alone rule out all pairs of the list.
    fn rules_out(&self, _first: &[Leaf]) -> bool {
        false
    }

    /// Takes a pair whose sum reaches the floor.
    fn take(&mut self, witness: Witness) -> ControlFlow<()>;

    /// Deals with the combinations of one pair from each side of the cut. The caller counts the steps
    /// of a few passes over the lists; any more are added to `steps`.
    fn across(&mut self, cut: &Cut<'_>, spare: &mut [Leaf], steps: &mut usize) -> ControlFlow<()>;
}

pub(crate) fn solve(mut lists: Lists, goal: &mut impl Goal, steps: &mut usize) -> ControlFlow<()> {
    let len = lists.first.len();
    let scratch = Scratch { by_rank: vec![0; len], leaves: vec![Leaf::default(); len] };
    Search { goal, scratch, steps }.run(&mut lists.first, &mut lists.second, 0)
}

struct Search<'a, G> {
    goal: &'a mut G,
    scratch: Scratch,
    steps: &'a mut usize,
}

impl<G: Goal> Search<'_, G> {
    /// Recurses only into the smaller side of a cut, so at most 31 calls deep. Each level first
    /// drops the pairs that cannot reach the floor. If that drops few, the next level skips it.
    /// `rest` is the number of levels still to skip.
    fn run(
        &mut self,
        mut first: &mut [Leaf],
        mut second: &mut [Leaf],
        mut rest: usize,
    ) -> ControlFlow<()> {
        while first.len() > TINY {
            if rest > 0 {
                rest -= 1;
            } else {
                let len = first.len();
                self.count(6 * len);
                let kept = prune(first, second, saturate(self.goal.floor()), &mut self.scratch);
                (first, second) = (&mut first[..kept], &mut second[..kept]);
                // Dropping pairs shortens the reach of others, so a good round is worth another.
                if kept <= TINY || kept < len - len / 4 {
                    continue;
                }
                rest = usize::from(kept > len - len / 16);
            }
            if self.goal.rules_out(first) {
                return ControlFlow::Continue(());
            }

            self.count(4 * first.len());
            let at = shallow_cut(first);
            let deepest = second[1..].iter().map(|leaf| leaf.lcp).max().unwrap_or(0);
            if first[at].lcp as u128 + deepest as u128 >= self.goal.floor() {
                let cut = Cut::new(first, second, at, &mut self.scratch.by_rank);
                self.goal.across(&cut, &mut self.scratch.leaves, self.steps)?;
            }
            split(second, at, &mut self.scratch.leaves);
            let right_is_smaller = at > first.len() / 2;
            let (first_left, first_right) = first.split_at_mut(at);
            let (second_left, second_right) = second.split_at_mut(at);
            let mut sides = [(first_left, second_left), (first_right, second_right)];
            if right_is_smaller {
                sides.reverse();
            }
            let [smaller, larger] = sides;
            self.run(smaller.0, smaller.1, rest)?;
            (first, second) = larger;
        }
        self.try_all(first, second)
    }

    fn try_all(&mut self, first: &[Leaf], second: &[Leaf]) -> ControlFlow<()> {
        self.count(first.len() * first.len());
        let mut first_lcps = [[0; TINY]; TINY];
        for (x, row) in first_lcps.iter_mut().enumerate().take(first.len()) {
            let mut lcp = usize::MAX;
            for (entry, y) in row.iter_mut().zip(first).skip(x + 1) {
                lcp = lcp.min(y.lcp);
                *entry = lcp;
            }
        }
        for (index, x) in second.iter().enumerate() {
            let mut second_lcp = usize::MAX;
            for y in &second[index + 1..] {
                second_lcp = second_lcp.min(y.lcp);
                let first_lcp = first_lcps[x.key().min(y.key())][x.key().max(y.key())];
                let reaches = first_lcp as u128 + second_lcp as u128 >= self.goal.floor();
                if reaches & (x.in_q() != y.in_q()) {
                    let (x, y) = (first[x.key()], first[y.key()]);
                    self.goal.take(Witness::new(x, y, first_lcp, second_lcp))?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    fn count(&mut self, steps: usize) {
        *self.steps = self.steps.saturating_add(steps);
    }
}

/// The cut in the middle half with the least LCP, and of those the most central. That LCP bounds
/// all the weights, so often no combination across the cut can reach the floor.
fn shallow_cut(first: &[Leaf]) -> usize {
    let middle = first.len() / 2;
    let mut best = (first[middle].lcp, middle);
    for distance in 1..=first.len() / 4 {
        for at in [middle - distance, middle + distance] {
            if first[at].lcp < best.0 {
                best = (first[at].lcp, at);
            }
        }
    }
    best.1
}

/// Splits the second list as the cut splits the first. The leaves with ranks below `at` move to the
/// front, both parts keep their order, and the ranks in the other part start from 0 again.
fn split(second: &mut [Leaf], at: usize, spare: &mut [Leaf]) {
    let (mut left, mut right) = (Sublist::new(), Sublist::new());
    for index in 0..second.len() {
        let leaf = second[index];
        left.feed(second, leaf, leaf.key() < at);
        right.feed(spare, leaf.with_key(leaf.key().wrapping_sub(at)), leaf.key() >= at);
    }
    second[at..].copy_from_slice(&spare[..right.len]);
}
