//! The output of round 2: each [link] goes to the bucket of its target's part of the text.

use std::ops::Range;

use super::group::{Member, Step};
use super::link::{self, UNCOMPARED};
use super::plan::Plan;
use super::votes::Votes;
use crate::Symbol;
use crate::spill::Dealer;

pub(super) struct Linker<'a, 'd, S> {
    plan: &'a Plan<'a, S>,
    dealer: Dealer<'d, 2>,
    /// Whether each link is also dealt reflected; see
    /// [`Goal::needs_reflected_links`](super::goal::Goal::needs_reflected_links).
    reflects: bool,
    votes: Option<Votes<'a, S>>,
}

impl<'a, 'd, S: Symbol> Linker<'a, 'd, S> {
    pub(super) fn new(
        plan: &'a Plan<S>,
        dealer: Dealer<'d, 2>,
        votes: Option<Votes<'a, S>>,
    ) -> Self {
        Self { plan, dealer, votes, reflects: plan.goal.needs_reflected_links() }
    }

    /// Whether inputs are being counted. Votes are taken only in steps with a pivot, so even small
    /// groups must then take such steps, and cannot be settled in pairs.
    pub(super) fn counts_inputs(&self) -> bool {
        self.votes.is_some()
    }

    /// Takes `step` for one member. See [`Step::apply`].
    #[inline(always)]
    pub(super) fn apply(
        &mut self,
        step: &mut Step<S>,
        member: Member,
        next: &mut [Member; 2],
    ) -> usize {
        step.apply(
            member,
            next,
            #[inline(always)]
            |target, source, offsets| {
                if let Some(votes) = &mut self.votes {
                    votes.add(target, offsets.clone());
                }
                self.add(target, source, offsets);
            },
        )
    }

    pub(super) fn finish(&mut self, step: Step<S>) {
        let pivot = step.finish(|target, source| self.add(target, source, UNCOMPARED));
        if let Some((votes, pivot)) = self.votes.as_mut().zip(pivot) {
            votes.count(pivot);
        }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, target: usize, source: usize, equal: Range<usize>) {
        let Plan { text, rule, .. } = self.plan;
        if !text.is_target(target) {
            return;
        }
        self.deal(target, source, equal);
        if self.reflects {
            let [target, source] =
                [source, target].map(|at| text.reflect(at..at + rule.gram).start);
            self.deal(target, source, UNCOMPARED);
        }
    }

    #[inline(always)]
    fn deal(&mut self, target: usize, source: usize, equal: Range<usize>) {
        S::tally(1);
        if let Some(bucket) = self.plan.links.bucket(target) {
            self.dealer.push(bucket, link::pack(target, source, equal));
        }
    }
}
