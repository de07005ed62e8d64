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
        self.deal(target, source, equal);
        if question.reflects_links {
            let [target, source] =
                [source, target].map(|at| text.reflect(at..at + rule.gram).start);
            self.deal(target, source, UNCOMPARED);
        }
    }

    #[inline(always)]
    fn deal(&mut self, target: usize, source: usize, equal: Range<usize>) {
        S::tally(1);
        if let Some(bucket) = self.pass.links.bucket(target) {
            self.dealer.push(bucket, link::pack(target, source, equal));
        }
    }
}
