//! The combination with the greatest sum, in O(N) time for each level of the divide and conquer.
//!
//! The higher the best sum so far, the more pairs can be dropped unseen. So the search first solves a
//! small sample of the most promising pairs, and only then all that might still beat its result.

use core::ops::ControlFlow;

use crate::Witness;
use crate::divide::{Cut, Goal, solve};
use crate::leaf::Leaf;
use crate::reach::{Reaches, saturate};

/// The sample holds at most one pair in this many.
const SAMPLE_SHARE: usize = 32;

pub(crate) fn find(mut reaches: Reaches<'_>, floor: usize, steps: &mut usize) -> Option<Witness> {
    let mut best = Best { floor: floor as u128, witness: None };
    let sample_len = reaches.len() / SAMPLE_SHARE;
    if sample_len >= 8 && reaches.count(saturate(floor)) > 2 * sample_len {
        // The two pairs of the answer each have a reach of at least its sum, so they tend to be
        // among those with the greatest reach.
        let top = reaches.top_floor(2 * SAMPLE_SHARE).max(saturate(floor));
        let lists = reaches.select(top, reaches.count(top).min(sample_len), steps);
        let _ = solve(lists, &mut best, steps);
    }
    let _ = solve(reaches.into_lists(saturate(best.floor), steps), &mut best, steps);
    best.witness
}

struct Best {
    floor: u128,
    witness: Option<Witness>,
}

impl Goal for Best {
    #[inline(always)]
    fn floor(&self) -> u128 {
        self.floor
    }

    fn take(&mut self, witness: Witness) -> ControlFlow<()> {
        self.floor = witness.first_lcp as u128 + witness.second_lcp as u128 + 1;
        self.witness = Some(witness);
        ControlFlow::Continue(())
    }

    /// Walks the second list with a stack of falling weights, and so tries every two leaves that
    /// have only lighter leaves between them.
    ///
    /// That is enough. Suppose that a leaf between the best two weighs at least as much as the
    /// lighter of them. It can replace the one of its own family without lowering either LCP.
    ///
    /// Two leaves that are tried may lie on the same side of the cut. The smaller weight is then only
    /// a lower bound on their first-trie LCP, and a deeper level finds their true sum.
    fn across(&mut self, cut: &Cut<'_>, stack: &mut [Leaf], _: &mut usize) -> ControlFlow<()> {
        // A stacked leaf holds its LCP with the one beneath it.
        let mut depth = 0;
        for &leaf in cut.second {
            let (weight, mut lcp) = (cut.weight(leaf.key()), leaf.lcp);
            while depth > 0 {
                let top = stack[depth - 1];
                let top_weight = cut.weight(top.key());
                let first_lcp = weight.min(top_weight);
                if (first_lcp as u128 + lcp as u128 >= self.floor) & (top.in_q() != leaf.in_q()) {
                    let (x, y) = (cut.first[top.key()], cut.first[leaf.key()]);
                    self.take(Witness::new(x, y, first_lcp, lcp))?;
                }
                if top_weight > weight {
                    break;
                }
                lcp = lcp.min(top.lcp);
                depth -= 1;
            }
            stack[depth] = leaf.with_lcp(lcp);
            depth += 1;
        }
        ControlFlow::Continue(())
    }
}
