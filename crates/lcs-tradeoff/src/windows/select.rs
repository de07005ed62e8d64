//! Round 1: choosing anchors, so that equal windows have one at the same offset.
//!
//! An anchor is the start of a *gram* of k symbols within the window. As in the paper's Lemma 9
//! and Proposition 14, a window gets one of three kinds:
//!
//! ```text
//! no periodic gram      the quick brown fox     its gram with the least hash
//! part of a run         abababababab, said      the first or last gram of the run
//! wholly in a run       abababababababababa     the next start of the run's Lyndon root
//! ```
//!
//! That makes O(n/N) anchors in expectation, if the last kind is taken only near the ends of a run.
//! The windows in between repeat those at the ends, and round 3 carries a verdict across them.

use std::ops::Range;

use partitioning_sets::{LasVegas, Minimizers, PartitioningSet};
use stringology_core::{Run, common_prefix, runs, shortest_period};

use super::anchor::{AnchorFormat, ENDS_RUN};
use super::goal::{Ask, Goal};
use super::text::Joined;
use crate::Symbol;

/// Grams of this many bytes seldom repeat unless their windows do too.
const AMPLE_GRAM_BYTES: usize = 64;
/// Against a short side, shorter grams seldom repeat either, and let the long side skip more.
const LOPSIDED_GRAM_BYTES: usize = 32;
/// The bits that a gram must carry, and that it should, beyond what tells the positions of a random
/// text apart. Real texts repeat far more than random ones.
const SPARE_BITS: [f64; 2] = [4.0, 14.0];
/// Following matches further costs more at each anchor, but saves passes.
const REACH_PER_WINDOW: usize = 16;
const SHORTEST_REACH: usize = 64;
/// Up to this N, every position may be an anchor.
const LONGEST_DENSE_WINDOW: usize = 32;

/// How anchors are chosen.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rule {
    /// N.
    pub(super) window: usize,
    /// k.
    pub(super) gram: usize,
    /// The longest period of a run that gets anchors only near its ends; 0 if there is none.
    pub(super) max_period: usize,
    /// In a search for matches, how far they are followed from an anchor; and otherwise 0.
    pub(super) reach: usize,
    /// How many roots at the end of a run are anchors for matches that start anywhere in it.
    end_roots: usize,
    kind: Kind,
    seed: u64,
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    /// Anchors at this distance, whatever the text.
    Grid(usize),
    ShortWindows,
    LongWindows(LasVegas),
}

impl Rule {
    pub(super) fn new<S: Symbol>(text: &Joined<S>, window: usize, goal: Goal, seed: u64) -> Self {
        let reach = if goal.seeks_matches() {
            window.saturating_mul(REACH_PER_WINDOW).max(SHORTEST_REACH)
        } else {
            0
        };
        let end_roots = match goal.ask {
            Ask::Matches { tells_unique } => 2 + usize::from(tells_unique),
            _ => 0,
        };
        let rule = |gram, max_period, kind| Self {
            window,
            gram,
            max_period,
            reach: reach.min(text.len + 1),
            end_roots,
            kind,
            seed,
        };
        if window > Minimizers::MAX_SPAN {
            let set = LasVegas::for_span(window, seed);
            return rule(set.context(), set.max_period(), Kind::LongWindows(set));
        }
        let symbol_bits = bits_per_symbol(text);
        let [fewest, telling] = SPARE_BITS
            .map(|spare| ((text.len as f64).log2() + spare) / symbol_bits)
            .map(|len| (len.ceil() as usize).max(Minimizers::MIN_GRAM));
        if window <= LONGEST_DENSE_WINDOW && window < fewest.saturating_add(3) {
            return rule(window, 0, Kind::Grid(1));
        }
        let usual = (window / 2).min(AMPLE_GRAM_BYTES / size_of::<S>()).max(window / 4);
        let gram = usual
            .max(telling.min(window - window / 4))
            .max(if window <= LONGEST_DENSE_WINDOW { fewest } else { 0 });
        // Runs of longer periods get more anchors than usual, but looking for them costs everywhere.
        rule(gram, (gram / 8).max((gram / 4).min(8)), Kind::ShortWindows)
    }

    pub(super) fn format<S: Symbol>(&self, text: &Joined<S>, uses_mirror: bool) -> AnchorFormat {
        AnchorFormat::new(text.len << usize::from(uses_mirror), self.slack())
    }

    /// The period and the length of the run that `text` starts with, if that holds a window.
    pub(super) fn run_at<S: Symbol>(&self, text: &[S]) -> Option<(usize, usize)> {
        let period = shortest_period(text.get(..2 * self.max_period)?)?;
        let len = period + common_prefix(&text[period..], text);
        (len >= self.window).then_some((period, len))
    }

    /// Whether the gram at the start of `text` lies in a run.
    #[inline(always)]
    pub(super) fn is_periodic<S: Symbol>(&self, text: &[S]) -> bool {
        let repeats = |period| common_prefix(&text[period..self.gram], text) == self.gram - period;
        shortest_period(&text[..2 * self.max_period]).is_some_and(repeats)
    }

    /// This rule for the targets, which need only the last root of a run.
    pub(super) fn for_targets(self) -> Self {
        Self { end_roots: self.end_roots.min(1), ..self }
    }

    /// Two rules that ignore the text: every position for one side, and for the other just enough
    /// that each window holds one. `None` if windows are too long to compare at every position.
    pub(super) fn lopsided<S: Symbol>(self) -> Option<[Self; 2]> {
        let gram = self.gram.min(LOPSIDED_GRAM_BYTES / size_of::<S>());
        let grid = |step| Self { gram, max_period: 0, kind: Kind::Grid(step), ..self };
        (self.window <= Minimizers::MAX_SPAN).then(|| [grid(1), grid(self.window - gram + 1)])
    }

    /// The greatest offset of an anchor in a window.
    pub(super) fn slack(&self) -> usize {
        self.window - self.gram
    }

    /// The usual distance between anchors.
    pub(super) fn spacing(&self) -> usize {
        match self.kind {
            Kind::Grid(step) => step,
            _ => self.slack() / 2 + 1,
        }
    }
}

/// How well a symbol tells two positions apart, judged by how often a few of them are equal.
pub(crate) fn bits_per_symbol<S: Symbol>(text: &Joined<S>) -> f64 {
    const SAMPLES: usize = 64;
    let (mut symbols, mut count) = ([0; SAMPLES], 0);
    for position in (0..text.len).step_by(text.len.div_ceil(SAMPLES) | 1) {
        let extent = text.extent(position);
        if let Some(symbol) = extent.symbols.get(position - extent.range.start) {
            (symbols[count], count) = (symbol.to_u64(), count + 1);
        }
    }
    let symbols = &mut symbols[..count];
    symbols.sort_unstable();
    let equal: usize = symbols.chunk_by(u64::eq).map(|same| same.len() * (same.len() - 1)).sum();
    ((count * count.saturating_sub(1) + 1) as f64 / (equal + 1) as f64).log2()
}

/// Anchors in some symbols: where each is, and the offsets at which the windows that it serves hold
/// it, from the least to the greatest.
pub(super) struct Anchors<'a, S> {
    pub(super) symbols: &'a [S],
    /// The position of the first symbol.
    pub(super) start: usize,
    pub(super) indexes: &'a [usize],
    pub(super) offsets: &'a [[usize; 2]],
}

/// A rule, with one thread's working space.
pub(super) struct Selector {
    rule: Rule,
    minimizers: Option<Minimizers>,
}

impl Selector {
    /// The most anchors in one call of `emit`.
    pub(super) const BATCH: usize = 256;

    #[inline(always)]
    pub(super) fn new(rule: Rule) -> Self {
        let minimizers = match rule.kind {
            Kind::ShortWindows => Minimizers::new(rule.gram, rule.slack() + 1, rule.seed),
            _ => None,
        };
        Self { rule, minimizers }
    }

    /// Finds anchors for the windows that start in `starts`. An anchor may come twice.
    pub(super) fn select<S: Symbol>(
        &mut self,
        text: &Joined<S>,
        starts: Range<usize>,
        emit: &mut dyn FnMut(Anchors<S>),
    ) {
        let (mut indexes, mut offsets) = ([0; Self::BATCH], [[0; 2]; Self::BATCH]);
        let mut position = starts.start;
        while position < starts.end {
            let extent = text.extent(position);
            let symbols = extent.symbols.get(position - extent.range.start..).unwrap_or_default();
            let symbols =
                &symbols[..symbols.len().min(starts.end - position + self.rule.window - 1)];
            if symbols.len() >= self.rule.window {
                let mut count = 0;
                let mut flush = |indexes: &[usize], offsets: &[[usize; 2]]| {
                    emit(Anchors { symbols, start: position, indexes, offsets });
                };
                self.anchors(
                    symbols,
                    #[inline(always)]
                    |index, least, greatest| {
                        indexes[count % Self::BATCH] = index;
                        offsets[count % Self::BATCH] = [least, greatest];
                        count += 1;
                        if count == Self::BATCH {
                            flush(&indexes, &offsets);
                            count = 0;
                        }
                    },
                );
                flush(&indexes[..count], &offsets[..count]);
            }
            position = extent.range.end;
        }
    }

    /// `emit` takes an anchor, and its least and its greatest offset.
    #[inline(always)]
    fn anchors<S: Symbol>(&mut self, text: &[S], mut emit: impl FnMut(usize, usize, usize)) {
        let rule @ Rule { window, gram, max_period, .. } = self.rule;
        let slack = rule.slack();
        match (rule.kind, &mut self.minimizers) {
            (Kind::Grid(step), _) => {
                for at in (step - 1..text.len() - gram + 1).step_by(step) {
                    emit(at, 0, slack);
                }
            }
            (Kind::LongWindows(set), _) => {
                set.for_each_position(text, 0..text.len(), |at| emit(at, 0, slack));
                runs(text, window, max_period).for_each(|run| roots(text, run, rule, &mut emit));
            }
            (Kind::ShortWindows, minimizers) => {
                let minimizers = minimizers.as_mut().expect("the rule is within the limits");
                // `start` follows the last periodic gram so far.
                let (mut runs, mut start) = (runs(text, gram, max_period), 0);
                loop {
                    let run = runs.next();
                    let end = run.map_or(text.len(), |run| run.start + gram - 1);
                    minimizers.for_each(
                        &text[start..end],
                        #[inline(always)]
                        |at, windows| {
                            emit(start + at, at + 1 - windows.end, at - windows.start);
                        },
                    );
                    let Some(run) = run else { return };
                    // Windows that start before the run, and then those that start in it and leave.
                    if run.start > start {
                        emit(run.start, 1, slack.min(run.start - start));
                    }
                    let last_gram = run.end - gram;
                    emit(last_gram, 0, (slack - 1).min(last_gram - run.start));
                    roots(text, run, rule, &mut emit);
                    start = last_gram + 1;
                }
            }
        }
    }
}

/// Anchors the windows that lie in `run` and start within two periods of its first or last one.
/// One period holds each different window, and the second lets it meet a copy of itself.
fn roots<S: Symbol>(text: &[S], run: Run, rule: Rule, emit: &mut dyn FnMut(usize, usize, usize)) {
    let Some(last_window) = run.end.checked_sub(rule.window).filter(|&last| last >= run.start)
    else {
        return;
    };
    let first = run.lyndon_root(text);
    let index_for = |window: usize| window.saturating_sub(first).div_ceil(run.period);
    let (near, last) = (2 * run.period - 1, index_for(last_window));
    let early = 0..=index_for(run.start + near).min(last);
    let late = index_for(last_window.saturating_sub(near)).max(early.end() + 1)..=last;
    // A search for matches has the roots below instead of the late ones.
    for root in
        early.chain(late.filter(|_| rule.end_roots == 0)).map(|index| first + index * run.period)
    {
        emit(root, root.saturating_sub(last_window), (root - run.start).min(run.period - 1));
    }
    // A match that reaches the end of the run may start anywhere in it. It holds the last root, which
    // in a longer run is the last or the one before. One more shows that the match is not unique.
    if rule.end_roots > 0 {
        let final_index = (run.end - rule.gram - first) / run.period;
        for index in final_index.saturating_sub(rule.end_roots - 1)..=final_index {
            emit(first + index * run.period, ENDS_RUN[0], ENDS_RUN[1]);
        }
    }
}
