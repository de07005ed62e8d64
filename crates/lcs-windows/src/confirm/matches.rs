//! The steps of confirming in a search for matches: following each link to both ends of its match.
//!
//! A long match holds many anchors, and following each to both ends would be quadratic. So a comparison
//! stops at the rule's *reach*. A match that gets so far is found whole by a later pass, with longer
//! windows and so with fewer anchors. The part that was found here lies within it, and is dropped.
//!
//! The middle of a run has no anchors, but can hold matches: a shorter run of the reference fits there
//! once in every period.
//!
//! ```text
//! reference    x ababab y
//! target         abababababab     The first match has an anchor.
//!                ------           The others are copies of it.
//!                  ------
//! ```

use std::sync::atomic::Ordering::Relaxed;

use super::span::HAS_ANOTHER_SOURCE;
use super::{LEAD, OpenSpan, Span};
use crate::Symbol;
use crate::question::Pivots;
use crate::round::Pass;
use crate::settle::link::Link;
use crate::text::{Joined, agree_ahead, agree_behind};

/// `links` are in the order of their targets. None has offsets, so each is just two positions.
pub(crate) fn confirm<S: Symbol>(links: &[Link], OpenSpan { pass, dealer, .. }: &mut OpenSpan<S>) {
    let mut upcoming = links.iter().skip(LEAD);
    for links in links.chunk_by(|[x, _], [y, _]| x == y) {
        for link in upcoming.by_ref().take(links.len()) {
            link.iter().for_each(|&anchor| pass.prefetch(anchor as usize));
        }
        let [target, _] = links[0].map(|anchor| anchor as usize);
        let is_in_run = pass.rule.is_periodic(pass.text.around(target).1);
        let follow = |&[_, source]: &Link| follow(pass, target, source as usize, is_in_run);
        let matches = || links.iter().filter_map(follow);
        let furthest = is_in_run.then(|| matches().map(|span| span.end).max()).flatten();
        for span in matches().filter(|span| pass.targets.contains(&span.start)) {
            pass.gathered.push(span, dealer);
            let shifts =
                furthest.and_then(|furthest| shifts_along_run(pass, span, target, furthest));
            for shift in shifts.into_iter().flatten() {
                S::tally(1);
                let copy = Span { start: span.start + shift, end: span.end + shift, ..span };
                pass.gathered.push(copy, dealer);
            }
        }
    }
}

/// The match through two anchors. Returns `None` if it is too short, or if it starts so far to the
/// left that an earlier anchor reports it.
#[inline(always)]
fn follow<S: Symbol>(
    pass: &Pass<S>,
    target: usize,
    source: usize,
    is_in_run: bool,
) -> Option<Span> {
    let Pass { text, rule, findings, question, .. } = pass;
    if question.source_row.is_some_and(|way| text.row(source).cmp(&text.row(target)) != way) {
        return None;
    }
    let (before, after) = text.around_in_extent(target);
    let (source_before, source_after) = text.around_in_extent(source);
    let most_left = if is_in_run { rule.reach } else { rule.slack() + 1 };
    let left = agree_behind(before, source_before, most_left);
    if !is_in_run && left == most_left && findings.has_longer.load(Relaxed) {
        return None;
    }
    let right = agree_ahead(after, source_after, rule.reach);
    if left + right >= rule.reach {
        findings.has_longer.store(true, Relaxed);
    }
    let len = left + right;
    let is_own = is_in_run || left < most_left;
    let span = || {
        // Merging keeps the least source.
        let rank = text.rank(source - left, len);
        let source = if question.pivots == Pivots::Last { text.turned(rank) } else { rank };
        Span { start: target - left, end: target + right, source, ..Span::default() }
    };
    (is_own && len >= rule.window).then(span)
}

/// If the match `span` lies inside a run of the target, how far after it its copies in that run
/// start. It was found at `anchor`, and no match found there ends later than `furthest`.
fn shifts_along_run<S: Symbol>(
    pass: &Pass<S>,
    span: Span,
    anchor: usize,
    furthest: usize,
) -> Option<impl Iterator<Item = usize>> {
    let (before, ahead) = pass.text.around_in_extent(span.start);
    let (period, _) = pass.rule.run_at(&ahead[..pass.rule.window])?;
    // A match recurs only if it is a whole run of the reference. The copies are also needless if
    // this anchor has a match that is a period longer, because each lies within a copy of that one.
    let is_inside = before.last() == Some(&ahead[period - 1]) && span.len() < pass.rule.reach;
    if !is_inside || anchor - span.start >= period || furthest - anchor >= span.len() + period {
        return None;
    }
    let ahead = &ahead[..ahead.len().min(pass.last_of_task(span.start) - span.start + span.len())];
    let run_len = pass.rule.run_at(ahead).map_or(0, |(_, len)| len);
    Some((period..=run_len.saturating_sub(span.len())).step_by(period))
}

/// Drops the matches that lie within others, and notes those that have a second source.
pub(crate) fn merge<S>(open: &mut Span, span: Span, _: &Joined<S>, _: usize) -> Option<Span> {
    if span.end > open.end {
        return Some(std::mem::replace(open, span)).filter(|previous| previous.start < span.start);
    } else if (span.start, span.end) == (open.start, open.end) && span.source != open.source {
        open.source = open.source().min(span.source()) | HAS_ANOTHER_SOURCE;
    }
    None
}
