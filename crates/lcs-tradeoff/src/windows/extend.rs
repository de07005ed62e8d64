//! Round 3 of a search for matches: following each link to both ends of its match.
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

use super::compare::{agree_ahead, agree_behind};
use super::plan::Plan;
use super::span::{Span, Spans};
use crate::Symbol;

/// How many links ahead the text is prefetched.
const LEAD: usize = 8;

/// `links` are in the order of their targets.
pub(super) fn extend<S: Symbol>(plan: &Plan<S>, links: &[[u64; 2]], spans: &mut Spans) {
    S::tally(links.len());
    let mut upcoming = links.iter().skip(LEAD);
    for links in links.chunk_by(|x, y| x[0] == y[0]) {
        for link in upcoming.by_ref().take(links.len()) {
            link.iter().for_each(|&anchor| plan.prefetch(anchor as usize));
        }
        let target = links[0][0] as usize;
        let is_in_run = plan.rule.is_periodic(plan.text.around(target).1);
        let matches =
            || links.iter().filter_map(|link| follow(plan, target, link[1] as usize, is_in_run));
        let furthest = is_in_run.then(|| matches().map(|span| span.end).max()).flatten();
        for span in matches().filter(|span| plan.targets.contains(&span.start)) {
            spans.push(span);
            if let Some(furthest) = furthest {
                copy_along_run(plan, span, [target, furthest], spans);
            }
        }
    }
}

/// The match through two anchors. Returns `None` if it is too short, or if it starts so far to the
/// left that an earlier anchor reports it.
#[inline(always)]
fn follow<S: Symbol>(
    plan: &Plan<S>,
    target: usize,
    source: usize,
    is_in_run: bool,
) -> Option<Span> {
    let Plan { text, rule, findings, .. } = plan;
    let (before, after) = text.extent(target).around(target);
    let (source_before, source_after) = text.extent(source).around(source);
    let most_left = if is_in_run { rule.reach } else { rule.slack() + 1 };
    let left =
        agree_behind(before, source_before, most_left.min(before.len()).min(source_before.len()));
    if !is_in_run && left == most_left && findings.has_longer.load(Relaxed) {
        return None;
    }
    let right =
        agree_ahead(after, source_after, rule.reach.min(after.len()).min(source_after.len()));
    if left + right >= rule.reach {
        findings.has_longer.store(true, Relaxed);
    }
    let (start, len) = (target - left, left + right);
    let is_own = is_in_run || left < most_left;
    (is_own && len >= rule.window).then(|| Span {
        start,
        end: start + len,
        source: text.rank(source - left, len),
    })
}

/// If the match `span` lies inside a run of the target, adds its copies at each later period of
/// that run. It was found at `anchor`, and no match found there ends later than `furthest`.
fn copy_along_run<S: Symbol>(
    plan: &Plan<S>,
    span: Span,
    [anchor, furthest]: [usize; 2],
    spans: &mut Spans,
) {
    let (before, ahead) = plan.text.extent(span.start).around(span.start);
    let Some((period, _)) = plan.rule.run_at(&ahead[..plan.rule.window]) else { return };
    // A match recurs only if it is a whole run of the reference. The copies are also needless if
    // this anchor has a match that is a period longer, because each lies within a copy of that one.
    let is_inside = before.last() == Some(&ahead[period - 1]) && span.len() < plan.rule.reach;
    if !is_inside || anchor - span.start >= period || furthest - anchor >= span.len() + period {
        return;
    }
    let ahead = &ahead[..ahead.len().min(plan.last_of_task(span.start) - span.start + span.len())];
    let run_len = plan.rule.run_at(ahead).map_or(0, |(_, len)| len);
    for shift in (period..=run_len.saturating_sub(span.len())).step_by(period) {
        S::tally(1);
        spans.push(Span { start: span.start + shift, end: span.end + shift, ..span });
    }
}
