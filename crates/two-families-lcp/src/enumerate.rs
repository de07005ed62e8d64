//! All combinations with a large sum and a small first-trie LCP, in O(N log² N + output) time.
//!
//! At each cut, the leaves are *retired* one by one in order of increasing weight. A leaf's
//! *partners* are the leaves of the other family on the other side of the cut. Those not yet
//! retired weigh at least as much, so its first-trie LCP with each of them is just its own weight.
//! That leaves a condition on the second-trie LCP alone, which the partners nearest to it in the
//! second list meet.
//!
//! So the search walks outwards from the leaf along a linked list of its partners, and stops at the
//! first that fails. Every step but the last yields a result. It does all this once leftwards and
//! once rightwards.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::{ControlFlow, Range};

use crate::Witness;
use crate::divide::{self, Cut, Goal, solve};
use crate::leaf::Leaf;
use crate::lists::Lists;

pub(crate) const BYTES_PER_PAIR: usize = divide::BYTES_PER_PAIR + size_of::<Leaf>();

pub(crate) fn visit_all(
    lists: Lists,
    min_sum: usize,
    first_below: usize,
    visit: impl FnMut(Witness) -> ControlFlow<()>,
    steps: &mut usize,
) -> ControlFlow<()> {
    let partners = vec![Leaf::default(); lists.first.len()];
    solve(lists, &mut Enumeration { min_sum, first_below, visit, partners }, steps)
}

struct Enumeration<F> {
    min_sum: usize,
    first_below: usize,
    visit: F,
    /// For each rank, a link to the nearest leaf of the other family on the other side of the cut.
    /// A link is a [`Leaf`] with the rank it leads to and the second-trie LCP along the way.
    partners: Vec<Leaf>,
}

impl<F: FnMut(Witness) -> ControlFlow<()>> Goal for Enumeration<F> {
    #[inline(always)]
    fn floor(&self) -> u128 {
        self.min_sum as u128
    }

    fn rules_out(&self, first: &[Leaf]) -> bool {
        first[1..].iter().all(|leaf| leaf.lcp >= self.first_below)
    }

    fn take(&mut self, witness: Witness) -> ControlFlow<()> {
        if witness.first_lcp < self.first_below {
            (self.visit)(witness)?;
        }
        ControlFlow::Continue(())
    }

    fn across(&mut self, cut: &Cut<'_>, peers: &mut [Leaf], steps: &mut usize) -> ControlFlow<()> {
        self.link(cut, peers, cut.second.iter().copied());
        self.retire(cut, peers, steps)?;
        let mut next_lcp = 0;
        let backwards = cut.second.iter().rev();
        let backwards = backwards.map(|x| x.with_lcp(core::mem::replace(&mut next_lcp, x.lcp)));
        self.link(cut, peers, backwards);
        self.retire(cut, peers, steps)
    }
}

impl<F: FnMut(Witness) -> ControlFlow<()>> Enumeration<F> {
    /// Links each leaf to the last partner before it in `leaves`, and to the last peer: a leaf of
    /// its own family and side.
    fn link(&mut self, cut: &Cut<'_>, peers: &mut [Leaf], leaves: impl Iterator<Item = Leaf>) {
        let (mut ranks, mut lcps) = ([Leaf::NO_KEY; 4], [0; 4]);
        for leaf in leaves {
            lcps = lcps.map(|lcp| leaf.lcp.min(lcp));
            let rank = leaf.key();
            let class = 2 * usize::from(rank < cut.at) + usize::from(leaf.in_q());
            peers[rank] = Leaf::new(ranks[class], false, lcps[class]);
            self.partners[rank] = Leaf::new(ranks[class ^ 3], false, lcps[class ^ 3]);
            (ranks[class], lcps[class]) = (rank, usize::MAX);
        }
    }

    /// Visits the pairs whose links lead from the lighter leaf to the heavier.
    fn retire(&mut self, cut: &Cut<'_>, peers: &mut [Leaf], steps: &mut usize) -> ControlFlow<()> {
        // Weights fall away from the cut, so the living ranks stay one range.
        let mut living = 0..cut.first.len();
        while living.start < cut.at && cut.at < living.end {
            *steps = steps.saturating_add(2);
            let rank = if cut.weight(living.start) <= cut.weight(living.end - 1) {
                living.start += 1;
                living.start - 1
            } else {
                living.end -= 1;
                living.end
            };
            let weight = cut.weight(rank);
            if weight >= self.first_below {
                break;
            }
            let needed = self.min_sum.saturating_sub(weight);
            if self.partners[rank].lcp < needed {
                continue;
            }
            let mut link = skip_retired(self.partners[rank], peers, &living, steps);
            while link.key() != Leaf::NO_KEY && link.lcp >= needed {
                let partner = link.key();
                (self.visit)(Witness::new(cut.first[rank], cut.first[partner], weight, link.lcp))?;
                peers[partner] = skip_retired(peers[partner], peers, &living, steps);
                link = follow(link, peers);
            }
        }
        ControlFlow::Continue(())
    }
}

/// Extends `link` by one peer.
#[inline(always)]
fn follow(link: Leaf, peers: &[Leaf]) -> Leaf {
    let next = peers[link.key()];
    next.with_lcp(link.lcp.min(next.lcp))
}

/// Extends `link` to a living leaf or to none. Path halving makes that O(log N) steps, amortised.
#[inline(always)]
fn skip_retired(
    mut link: Leaf,
    peers: &mut [Leaf],
    living: &Range<usize>,
    steps: &mut usize,
) -> Leaf {
    let retired = |link: Leaf| link.key() != Leaf::NO_KEY && !living.contains(&link.key());
    let mut hops = 1;
    while retired(link) {
        if retired(peers[link.key()]) {
            peers[link.key()] = follow(peers[link.key()], peers);
        }
        link = follow(link, peers);
        hops += 1;
    }
    *steps = steps.saturating_add(hops);
    link
}
