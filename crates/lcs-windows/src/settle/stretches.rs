//! The steps of settling in a search for stretches, where a link tells which windows are equal.

use std::cmp::Reverse;
use std::ops::Range;

use super::group::{Packed, for_each_pair};
use super::link::UNCOMPARED;
use super::{Linker, Pivot, Queue};
use crate::round::Pass;
use crate::select::{Offsets, Rule};
use crate::text::{Around, Texts, Widths, agree_around, tail_len};
use crate::{Copies, Symbol};

pub(crate) fn link_pairs<S: Symbol>(group: &[Packed], texts: Texts<S>, links: &mut Linker<S>) {
    let pass @ Pass { rule, .. } = links.pass;
    for_each_pair(group, |x, y, offsets| {
        if pass.may_link(x, y) | pass.may_link(y, x) {
            let (_, equal) = agree(rule, texts.around(x), texts.around(y), offsets);
            if !equal.is_empty() {
                links.add_pair(x, y, equal);
            }
        }
    });
}

pub(crate) fn compare<S: Symbol>(
    pivot: &mut Pivot<S>,
    queue: &mut Queue<S>,
    links: &mut Linker<S>,
) {
    let pass @ Pass { text, rule, question, .. } = links.pass;
    while let Some(member) = queue.pop(pass) {
        let position = member.position;
        if position == pivot.position {
            continue;
        }
        let around = queue.texts.around(position);
        let (agreed, equal) = agree(rule, around, pivot.around, member.offsets);
        let on_right = member.offsets.least..equal.start.min(equal.end);
        queue.pass_on_mismatches(member, around, agreed, on_right);
        if equal.is_empty() {
            continue;
        }
        if let Some(votes) = &mut links.votes {
            votes.add(position, equal.clone());
            if votes.quorum.filters() {
                continue;
            }
        }
        links.add(position, pivot.position, equal.clone());
        if question.copies == Copies::Elsewhere && member.key.targets_are_sources() {
            keep_least(&mut pivot.holders.leftmost, (Reverse(agreed.left), position));
            keep_least(&mut pivot.holders.rightmost, (equal.start, position));
            if text.is_utf8 {
                let (before, after) = pivot.around;
                let equal = before[before.len() - agreed.left..].iter().chain(after);
                let start = pivot.position - agreed.left + tail_len(equal);
                let end = (start + rule.window).min(pivot.position + agreed.right);
                keep_least(&mut pivot.holders.deciding, (start, Reverse(end), position));
            }
        }
    }
}

/// How far the texts agree around two anchors, looking no further than the windows at `offsets`,
/// which lie within `x`. Also returns the offsets of the windows within that equal part.
#[inline(always)]
fn agree<S: Symbol>(
    rule: &Rule,
    x: Around<S>,
    y: Around<S>,
    offsets: Offsets,
) -> (Widths, Range<usize>) {
    let most = Widths { left: offsets.greatest, right: rule.window - offsets.least };
    let agreed = agree_around(x, y, most, Widths { left: rule.slack(), right: rule.window });
    (agreed, rule.window - agreed.right..agreed.left + 1)
}

/// If the first copy counts too, the members to which the pivot must be linked.
#[derive(Default)]
pub(super) struct Holders {
    /// Of the pivot's windows that have a copy, the leftmost and the rightmost: the offset of each,
    /// and the first member that holds it. They overlap, so the windows between them add nothing to
    /// a stretch.
    leftmost: Option<(Reverse<usize>, usize)>,
    rightmost: Option<(usize, usize)>,
    /// In UTF-8, the copy that holds most from the leftmost whole character on: the start and the
    /// end of that part of the pivot, and the first member that holds it.
    deciding: Option<(usize, Reverse<usize>, usize)>,
}

impl Holders {
    #[inline(always)]
    pub(super) fn link<S: Symbol>(&self, pivot: usize, links: &mut Linker<S>) {
        let Some(((_, first), (_, last))) = self.leftmost.zip(self.rightmost) else { return };
        links.add(pivot, first, UNCOMPARED);
        if last != first {
            links.add(pivot, last, UNCOMPARED);
        }
        if let Some((.., other)) = self.deciding.filter(|&(.., at)| at != first && at != last) {
            links.add(pivot, other, UNCOMPARED);
        }
    }
}

fn keep_least<T: Ord + Copy>(least: &mut Option<T>, other: T) {
    *least = Some(least.map_or(other, |least| least.min(other)));
}
