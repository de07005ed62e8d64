//! Choosing anchors, so that equal windows have one at the same offset.
//!
//! An anchor is the start of a *gram* of k symbols within the window. As in the paper's Lemma 9
//! and Proposition 14, a window gets one of three kinds:
//!
//! ```text
//! no periodic gram      the quick brown fox     its gram with the least hash
//! part of a run         abababababab, said      the gram that sticks out of the run by one symbol
//! wholly in a run       abababababababababa     the next start of the run's Lyndon root
//! ```
//!
//! That makes O(n/N) anchors in expectation, if the last kind is taken only near the ends of a run.
//! The windows in between repeat those at the ends, so if a window of the run is confirmed to
//! have a copy, its span is extended over that window's repeats.

use partitioning_sets::{Minimizers, PartitioningSet, Selections};
use stringology_core::{Run, runs};

use super::anchor::{AnchorFormat, Offsets};
use super::rule::{Kind, Rule};
use crate::Symbol;

/// The most anchors in one call of `emit`.
pub(crate) const BATCH: usize = 2 * Selections::MAX_LEN;

/// Takes the indexes of some anchors in the symbols, and the anchors themselves without their hashes.
pub(crate) type Emit<'e> = &'e mut dyn FnMut(&[usize], &mut [u64]);

/// A rule, with one thread's working space.
pub(crate) struct Selector {
    rule: Rule,
    format: AnchorFormat,
    minimizers: Option<Minimizers>,
    indexes: [usize; BATCH],
    anchors: [u64; BATCH],
}

/// Gathers anchors, and passes them on once it is over half full.
struct Batcher<'a> {
    format: AnchorFormat,
    /// The position of the first symbol.
    start: usize,
    indexes: &'a mut [usize; BATCH],
    anchors: &'a mut [u64; BATCH],
    len: usize,
    emit: Emit<'a>,
}

impl Batcher<'_> {
    /// Takes up to half a batch: where each anchor is, and the windows that it serves.
    #[inline(always)]
    fn extend(&mut self, found: impl ExactSizeIterator<Item = (usize, Offsets)>) {
        let Self { format, start, len, .. } = *self;
        let more = found.len();
        let slots = self.indexes[len..][..more].iter_mut().zip(&mut self.anchors[len..][..more]);
        for ((index, anchor), (at, offsets)) in slots.zip(found) {
            (*index, *anchor) = (at, format.without_hash(start + at, offsets));
        }
        self.len += more;
        if self.len > BATCH / 2 {
            self.flush();
        }
    }

    fn push(&mut self, index: usize, offsets: Offsets) {
        self.extend([(index, offsets)].into_iter());
    }

    fn flush(&mut self) {
        let len = std::mem::take(&mut self.len);
        (self.emit)(&self.indexes[..len], &mut self.anchors[..len]);
    }
}

impl Selector {
    #[inline(always)]
    pub(crate) fn new(rule: Rule, format: AnchorFormat) -> Self {
        let minimizers = match rule.kind {
            Kind::ShortWindows => Minimizers::new(rule.gram, rule.slack() + 1, rule.seed),
            _ => None,
        };
        Self { rule, format, minimizers, indexes: [0; BATCH], anchors: [0; BATCH] }
    }

    /// Finds anchors for all windows of `text`, which has at least one and lies at the position `start`.
    /// An anchor may come twice.
    pub(crate) fn select<S: Symbol>(&mut self, text: &[S], start: usize, emit: Emit) {
        let Self { rule, format, ref mut minimizers, ref mut indexes, ref mut anchors } = *self;
        let out = &mut Batcher { format, start, indexes, anchors, len: 0, emit };
        let all = Offsets::up_to(rule.slack());
        match (rule.kind, minimizers) {
            (Kind::LongWindows(set), _) => {
                set.for_each_position(text, 0..text.len(), |at| out.push(at, all));
                runs(text, rule.window, rule.max_period)
                    .for_each(|run| roots(text, run, rule, out));
            }
            (Kind::ShortWindows, Some(minimizers)) => short_windows(text, rule, minimizers, out),
            _ => {
                let count = text.len() + 1 - rule.gram;
                for first in (0..count).step_by(BATCH / 2) {
                    let batch = first..count.min(first + BATCH / 2);
                    out.extend(batch.map(|at| (at, all)));
                }
            }
        }
        out.flush();
    }
}

fn short_windows<S: Symbol>(
    text: &[S],
    rule: Rule,
    minimizers: &mut Minimizers,
    out: &mut Batcher,
) {
    let Rule { gram, max_period, .. } = rule;
    let mut runs = runs(text, gram, max_period);
    // This follows the last periodic gram so far.
    let mut start = 0;
    loop {
        let run = runs.next();
        let end = run.map_or(text.len(), |run| run.start + gram - 1);
        minimizers.for_each_batch(&text[start..end], |batch| {
            let anchor = |(at, windows): (usize, std::ops::Range<usize>)| {
                (start + at, Offsets { least: at + 1 - windows.end, greatest: at - windows.start })
            };
            out.extend(batch.iter().map(anchor));
        });
        let Some(run) = run else { return };
        // The first anchor is for windows that start before the run, and the second for those that
        // start in it and end after it. Each gram includes one symbol outside the run. Otherwise
        // all runs with the same root would fall into one group.
        if run.start > start {
            out.push(run.start - 1, Offsets::up_to(rule.slack().min(run.start - start) - 1));
        }
        start = run.end - gram + 1;
        if run.end < text.len() {
            out.push(start, Offsets { least: 1, greatest: rule.slack().min(start - run.start) });
        }
        roots(text, run, rule, out);
    }
}

/// Anchors the windows that lie in `run` and start within two periods of its first or last one.
/// Each different window of the run starts in the first period, and has a copy in the second.
fn roots<S: Symbol>(text: &[S], run: Run, rule: Rule, out: &mut Batcher) {
    let Some(last_window) = run.end.checked_sub(rule.window).filter(|&last| last >= run.start)
    else {
        return;
    };
    let first = run.lyndon_root(text);
    let index_for = |window: usize| window.saturating_sub(first).div_ceil(run.period);
    let near = 2 * run.period - 1;
    let last = index_for(last_window);
    let early = 0..=index_for(run.start + near).min(last);
    let late = index_for(last_window.saturating_sub(near)).max(early.end() + 1)..=last;
    // A search for matches has the roots below instead of the late ones.
    for index in early.chain(late.filter(|_| rule.end_roots == 0)) {
        let root = first + index * run.period;
        let greatest = (root - run.start).min(run.period - 1);
        out.push(root, Offsets { least: root.saturating_sub(last_window), greatest });
    }
    // A match that reaches the end of this run may start anywhere in it, and holds its last root.
    // In the reference's run, the root that faces it is the last or the one before. A third root is
    // needed to tell whether the match is unique.
    if rule.end_roots > 0 {
        let final_index = (run.end - rule.gram - first) / run.period;
        for index in final_index.saturating_sub(rule.end_roots - 1)..=final_index {
            out.push(first + index * run.period, Offsets::ENDS_RUN);
        }
    }
}
