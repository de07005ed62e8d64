//! The output of settling: each [link] goes to the bucket of its target's part of the text.

use std::ops::Range;

use lcs_runtime::spill::Dealer;
use stringology_core::as_bytes;

use super::link::{self, UNCOMPARED};
use super::votes::Votes;
use crate::Symbol;
use crate::round::Pass;

pub(crate) struct Linker<'a, S> {
    pub(super) pass: &'a Pass<'a, S>,
    pub(super) dealer: Dealer<'a, 2>,
    /// If the question counts inputs.
    pub(super) votes: Option<Votes<'a, S>>,
}

impl<S: Symbol> Linker<'_, S> {
    /// Links each of two anchors to the other, if that is a source for it.
    #[inline(always)]
    pub(super) fn add_pair(&mut self, x: usize, y: usize, equal: Range<usize>) {
        // Sources mostly come first, and ordering the two makes the tests predictable.
        let (first, second) = (x.min(y), x.max(y));
        if self.pass.may_link(second, first) {
            self.add(second, first, equal.clone());
        }
        if self.pass.may_link(first, second) {
            self.add(first, second, equal);
        }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, target: usize, source: usize, equal: Range<usize>) {
        let Pass { text, rule, question, .. } = self.pass;
        if !text.is_target(target) {
            return;
        }
        let window = |anchor: usize| as_bytes(&text.around(anchor - equal.start).1[..rule.window]);
        let is_checked = !equal.is_empty() && self.pass.most_carried.is_none();
        debug_assert!(!is_checked || window(target) == window(source), "a false link");
        deal(self.pass, &mut self.dealer, target, source, equal);
        if question.reflects_links {
            let [target, source] =
                [source, target].map(|at| text.reflect(at..at + rule.gram).start);
            deal(self.pass, &mut self.dealer, target, source, UNCOMPARED);
        }
    }

    /// Counts the votes for the windows of `pivot`, if there are any.
    #[inline(always)]
    pub(super) fn count_votes(&mut self, pivot: usize) {
        let Self { pass, dealer, votes: Some(votes) } = self else { return };
        votes.count(pivot, &mut |member, Range { start, end }| {
            // These links must keep their offsets, so they are moved to where those are small. If even
            // then they do not fit, the two outer windows cover the same symbols.
            let parts = match end - start <= link::OFFSETS {
                true => [start..end, 0..0],
                false => [start..start + 1, end - 1..end],
            };
            for part in parts.into_iter().filter(|part| !part.is_empty()) {
                for [target, source] in [[member, pivot], [pivot, member]] {
                    if pass.may_link(target, source) {
                        let [target, source] = [target, source].map(|at| at - part.start);
                        deal(pass, dealer, target, source, 0..part.len());
                    }
                }
            }
        });
    }
}

#[inline(always)]
fn deal<S: Symbol>(
    pass: &Pass<S>,
    dealer: &mut Dealer<2>,
    target: usize,
    source: usize,
    equal: Range<usize>,
) {
    S::tally(1);
    if let Some(bucket) = pass.links.bucket(target) {
        dealer.push(bucket, link::pack(target, source, equal));
    }
}
