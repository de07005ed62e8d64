//! The pair with the greatest sum: O(N) time for each level of the divide and conquer.

use core::ops::ControlFlow;

use crate::Witness;
use crate::divide::{Cut, Goal, solve};
use crate::leaf::Leaf;
use crate::reach::{Reaches, saturate};

/// A trial on one pair in this many looks for a floor that prunes the others.
const TRIAL_SHARE: usize = 32;

pub(crate) fn find(mut reaches: Reaches<'_>, floor: usize, steps: &mut usize) -> Option<Witness> {
    let mut best = Best { floor: floor as u128, witness: None };
    let trial_len = reaches.len() / TRIAL_SHARE;
    if trial_len >= 8 && reaches.count(saturate(floor)) > 2 * trial_len {
        // Both halves of the best pair reach its sum, so it tends to be among those that reach far.
        let top = reaches.top_floor(2 * TRIAL_SHARE).max(saturate(floor));
        let lists = reaches.select(top, reaches.count(top).min(trial_len), steps);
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

    /// A stack of falling weights meets every two leaves that have only lighter ones between them.
    /// Between the halves of the best pair, two such leaves differ in family and score as much.
    /// Two leaves on one side may be underrated, but then their true sum replaces them later.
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
