//! The steps of confirming in a search for stretches.
//!
//! If settling has not compared the text at a link, that happens here. The comparison goes on to the
//! right for as long as the texts agree, and later links that fall within its result are skipped. So a
//! long copy is read once, and each other link costs O(N).

use std::ops::Range;

use super::{LEAD, OpenSpan, Span};
use crate::round::Pass;
use crate::settle::link::{self, Link};
use crate::text::{Deciding, Extent, Joined, agree_ahead, agree_behind};
use crate::{Copies, Symbol};

/// `links` are in the order of their targets.
pub(crate) fn confirm<S: Symbol>(links: &[Link], open: &mut OpenSpan<S>) {
    let pass = open.pass;
    let most_skipped = pass.text.most_skipped();
    let mut latest_extent = Extent { range: 0..0, symbols: &[] };
    for (index, &link) in links.iter().enumerate() {
        if let Some((target, source, equal)) = links.get(index + LEAD).copied().map(link::unpack)
            && (equal.is_empty() & !is_covered(open, target))
        {
            pass.prefetch(target);
            pass.prefetch(source);
        }
        let (target, source, equal) = link::unpack(link);
        let Span { start, end, .. } = open.span;
        // In repetitive text, nearly all links are compared and only lengthen the open span.
        let first = (target + 1).wrapping_sub(equal.end);
        let is_plain = !equal.is_empty() & (source < pass.text.len) & (target < pass.targets.end);
        if is_plain & (start + most_skipped < first) & (first < end) {
            open.span.end = end.max(target + pass.rule.window - equal.start);
        } else if !is_covered(open, target)
            && let Some(span) = span(open, &mut latest_extent, target, source, equal)
        {
            open.add(span);
        }
    }
}

/// Whether all windows at this anchor lie within the open span, after those that may decide its
/// source. They can then change nothing.
#[inline(always)]
fn is_covered<S: Symbol>(open: &OpenSpan<S>, target: usize) -> bool {
    let OpenSpan { pass: Pass { text, rule, .. }, span, .. } = open;
    target + rule.window <= span.end && target > span.start + text.most_skipped() + rule.slack()
}

/// The span of the windows at the anchor `target` that have a copy at the anchor `source`. `equal`
/// has their offsets, or is empty if the text has not been compared.
#[inline(always)]
fn span<'a, S: Symbol>(
    open: &OpenSpan<'a, S>,
    extent: &mut Extent<'a, S>,
    target: usize,
    source: usize,
    equal: Range<usize>,
) -> Option<Span> {
    let Pass { text, rule, targets, .. } = open.pass;
    let window = rule.window;
    let diagonal = Diagonal::new(open.pass, target, source);
    let first = target.saturating_sub(rule.slack()).max(targets.start).max(diagonal.first);
    // The next task has anchors of its own, so there is no need to read into it.
    let mut last_allowed = open.pass.last_of_task(target);
    // Nor is there any need to read the open span again: only its start and its source can change.
    if open.span.start <= target && target + window <= open.span.end {
        last_allowed = last_allowed.min(target);
    }
    if first > target.min(last_allowed) {
        return None;
    }

    let (most_left, most_right) = (target - first, last_allowed + window - target);
    let (left, right) = if equal.is_empty() {
        if !extent.range.contains(&target) {
            *extent = text.extent(target);
        }
        let (own, copy) = (extent.around(target), text.around_in_extent(source));
        (agree_behind(own.0, copy.0, most_left), agree_ahead(own.1, copy.1, most_right))
    } else {
        (most_left.min(equal.end - 1), most_right.min(window - equal.start))
    };
    diagonal.span(open.pass, target - left..target + right)
}

/// One alignment of the targets with their sources.
#[derive(Clone, Copy)]
pub(super) struct Diagonal {
    /// How far a source lies after its target, modulo the size of a word.
    shift: usize,
    /// If the copy is on the other strand of the same text, it moves left as the window moves right.
    /// So their starts have this fixed sum. At half of that they are one place, which does not count.
    sum: Option<usize>,
    /// The first window whose copy may count.
    first: usize,
}

impl Diagonal {
    #[inline(always)]
    pub(super) fn new<S: Symbol>(pass: &Pass<S>, target: usize, source: usize) -> Self {
        let Pass { text, rule, question, .. } = pass;
        let sum = (source >= text.len && question.skips_own_reflection)
            .then(|| (2 * text.len + target).saturating_sub(source + rule.window));
        let first = sum.filter(|_| question.copies == Copies::Earlier).map_or(0, |sum| sum / 2 + 1);
        Self { shift: source.wrapping_sub(target), sum, first }
    }

    /// The span of the windows that count, among those in a range that equals its source.
    #[inline(always)]
    pub(super) fn span<S: Symbol>(self, pass: &Pass<S>, equal: Range<usize>) -> Option<Span> {
        let (text, window) = (pass.text, pass.rule.window);
        let (mut start, mut end) = (equal.start.max(self.first), equal.end);
        if let Some(sum) = self.sum.filter(|_| start + window <= end) {
            start += usize::from(2 * start == sum);
            end -= usize::from(2 * (end - window) == sum);
        }
        if start + window > end {
            return None;
        }
        let deciding = match text.is_utf8 {
            true => Deciding::new(text.around(start).1, end - start, window),
            false => Deciding::default(),
        };
        let source = (start + usize::from(deciding.skipped)).wrapping_add(self.shift);
        Some(Span { start, end, source: text.rank(source, window), deciding })
    }
}

/// Joins the spans that overlap, or that touch within one extent.
pub(crate) fn merge<S: Symbol>(
    open: &mut Span,
    span: Span,
    text: &Joined<S>,
    window: usize,
) -> Option<Span> {
    let touches = || span.start == open.end && text.extent(span.start).range.start < span.start;
    if span.start >= open.end && !touches() {
        return Some(std::mem::replace(open, span));
    }
    open.absorb(span, text, window);
    None
}
