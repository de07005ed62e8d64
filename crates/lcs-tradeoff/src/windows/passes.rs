//! Choosing the passes of a search: one if memory or scratch space allows, and otherwise the paper's
//! Algorithm 1, a pass for each pair of pieces.
//!
//! With s words a piece has about N·s symbols. So there are (n/(N·s))² passes of N·s symbols each,
//! which is n²/(N·s) in all. The anchors of a piece are only estimated, and a pass that runs out of
//! memory is made again in two halves.

use std::ops::{ControlFlow, Range};

use smallvec::SmallVec;

use super::goal::{Goal, Keep};
use super::memory::{Memory, with_memory};
use super::plan::Plan;
use super::rounds::{Pass, Scan};
use super::select::Rule;
use super::span::{Merger, Span, Visit};
use super::text::Joined;
use crate::runtime::{Caller, Context};
use crate::sampling::Filter;
use crate::spill::{Scratch, Stop, Store};
use crate::{Strands, Symbol};

/// If one side of an overlap is this many times as long as the other, it is cheaper to anchor every
/// position of the short side than to select among all positions of the long one.
const LOPSIDED: usize = 48;
/// The words of the store that a piece is planned to have for each of its anchors.
const WORDS_PER_ANCHOR: usize = 4;

/// The starts of some windows. A pass has at most two such ranges and their mirrors.
type Starts = SmallVec<[Range<usize>; 4]>;

pub(super) struct Passes<'a, S> {
    pub(super) context: &'a Context<'a>,
    pub(super) text: &'a Joined<'a, S>,
    pub(super) goal: Goal,
    pub(super) rule: Rule,
    pub(super) scratch: Option<&'a dyn Scratch>,
    pub(super) tally: Tally,
}

#[derive(Default)]
pub(super) struct Tally {
    pub(super) passes: u64,
    pub(super) anchors: u64,
    pub(super) scratch_bytes: u64,
    /// The part of the search that the current pass is.
    progress: Range<f64>,
}

impl<S: Symbol> Passes<'_, S> {
    /// Passes all spans to `visit`, in the order of their starts.
    pub(super) fn run(&mut self, visit: Visit) -> Result<(), Stop> {
        let window_starts =
            |range: Range<usize>| range.start..(range.end + 1).saturating_sub(self.rule.window);
        let targets = window_starts(self.text.targets());
        let sources = match self.goal.keep {
            None => window_starts(0..self.text.first_target),
            Some(_) => targets.clone(),
        };
        if targets.is_empty() || sources.is_empty() {
            return Ok(());
        }
        let sides = self.sides(&targets, &sources);
        let lens = sides.each_ref().map(|side| side.iter().map(Range::len).sum::<usize>());
        let short = usize::from(lens[1] < lens[0]);
        let is_lopsided = self.goal.keep.is_none() && lens[short] <= lens[1 - short] / LOPSIDED;
        let filter_bytes = 2 * Filter::heap_bytes(lens[short]);
        let has_room = filter_bytes <= self.context.ledger.available() / 4;
        let lopsided =
            self.rule.lopsided::<S>().filter(|_| is_lopsided && has_room).and_then(|rules| {
                let charge = self.context.ledger.charge(filter_bytes);
                Some((
                    rules,
                    Filter::new(lens[short]).ok()?,
                    Filter::new(lens[short]).ok()?,
                    charge,
                ))
            });
        // Few grams of either side are expected to pass the other's filter.
        let anchors = match lopsided {
            Some(_) => lens[short] + lens[1 - short] / self.rule.spacing() / 16,
            None => (lens[0] + lens[1]).div_ceil(self.rule.spacing()),
        };

        with_memory(self.context, anchors, self.scratch.is_some(), &mut |memory, held| {
            let scans: &[Scan] = match &lopsided {
                Some(([dense, sparse], in_short, in_both, _)) => {
                    let [short, long] =
                        [Scan::new(&sides[short], *dense), Scan::new(&sides[1 - short], *sparse)];
                    &[
                        Scan { fills: Some(in_short), deals: false, ..short },
                        Scan { only: Some(in_short), fills: Some(in_both), ..long },
                        Scan { only: Some(in_both), ..short },
                    ]
                }
                None => &self.plain_scans(&sides),
            };
            let mut reported = targets.start;
            if self.scratch.is_some() || anchors < memory.blocks.len() {
                self.tally.progress = 0.0..1.0;
                match self.pass(memory, scans, targets.clone(), anchors, &mut |span| {
                    reported = span.start;
                    visit(span)
                }) {
                    Err(Stop::Full) => {}
                    result => return result,
                }
            }
            self.in_pieces(memory, held, reported..targets.end, sources.clone(), visit)
        })
    }

    /// What a pass must anchor to compare these targets with these sources.
    fn sides(&self, targets: &Range<usize>, sources: &Range<usize>) -> [Starts; 2] {
        let mirror = |starts: &Range<usize>| {
            let last = self.rule.window - 1;
            let reflected = self.text.reflect(starts.start..starts.end + last);
            reflected.start..reflected.end - last
        };
        let (mut own, mut other) = (Starts::from_elem(targets.clone(), 1), Starts::new());
        let (is_dedup, strands) = (self.goal.keep.is_some(), self.goal.strands);
        if is_dedup && self.goal.uses_mirror() {
            own.push(mirror(targets));
        }
        if sources != targets {
            other.extend((is_dedup || strands != Strands::Reverse).then(|| sources.clone()));
            other.extend(self.goal.uses_mirror().then(|| mirror(sources)));
        }
        [own, other]
    }

    fn plain_scans<'s>(&self, sides: &'s [Starts; 2]) -> [Scan<'s>; 2] {
        sides.each_ref().map(|starts| Scan::new(starts, self.rule))
    }

    fn pass(
        &mut self,
        memory: &mut Memory,
        scans: &[Scan],
        targets: Range<usize>,
        anchors: usize,
        visit: Visit,
    ) -> Result<(), Stop> {
        let Context { seed, monitor, workers, .. } = *self.context;
        let (buckets, block_words) = memory.buckets_for(anchors, self.scratch.is_some());
        let plan =
            &Plan::new(self.text, (self.goal, scans[0].rule), (seed, monitor), targets, buckets);
        let store = &Store::new(memory.blocks, block_words, self.scratch);
        let (caller, progress) = (Caller::this_thread(), self.tally.progress.clone());
        let pass = Pass { plan, store, workers, caller, progress, anchors: 0.into() };
        let result = pass.run(memory, scans, visit);
        self.tally.passes += 1;
        self.tally.anchors += pass.anchors.into_inner();
        self.tally.scratch_bytes = self.tally.scratch_bytes.max(store.scratch_bytes());
        result
    }

    fn in_pieces(
        &mut self,
        memory: &mut Memory,
        held: &mut [[u64; 3]],
        targets: Range<usize>,
        sources: Range<usize>,
        visit: Visit,
    ) -> Result<(), Stop> {
        let strands = 1 + usize::from(self.goal.uses_mirror());
        let piece_len = (memory.blocks.len() / WORDS_PER_ANCHOR / 2 / strands)
            .saturating_mul(self.rule.spacing())
            // Stretches do not overlap, so those of two passes then fit side by side.
            .min((held.len() / 2 - 2).saturating_mul(self.rule.window));
        let pieces = |all: Range<usize>| {
            all.clone()
                .step_by(piece_len)
                .map(move |start| start..all.end.min(start.saturating_add(piece_len)))
        };
        // If only earlier windows are sources, the work grows with the square of what is done.
        let is_triangle = self.goal.keep == Some(Keep::First);
        let done = |at: usize| {
            ((at - targets.start) as f64 / targets.len() as f64).powi(1 + i32::from(is_triangle))
        };
        for piece in pieces(targets.clone()) {
            let sources = sources.start..if is_triangle { piece.end } else { sources.end };
            let (before, after, mut held) =
                (done(piece.start), done(piece.end), Held { spans: held, len: 0 });
            let fraction = |at: usize| {
                before + (after - before) * (at - sources.start) as f64 / sources.len() as f64
            };
            for other in pieces(sources.clone()) {
                self.tally.progress = fraction(other.start)..fraction(other.end);
                self.pair(memory, &mut held, [piece.clone(), other])?;
            }
            held.merge(self.text);
            if held.spans[..held.len].iter().try_for_each(|&span| visit(span.into())).is_break() {
                return Err(Stop::Cancelled);
            }
        }
        Ok(())
    }

    /// Adds the spans that some sources make among some targets.
    fn pair(
        &mut self,
        memory: &mut Memory,
        held: &mut Held,
        ranges: [Range<usize>; 2],
    ) -> Result<(), Stop> {
        let (sides, text) = (self.sides(&ranges[0], &ranges[1]), self.text);
        let anchors = sides.iter().flatten().map(Range::len).sum::<usize>() / self.rule.spacing();
        let result =
            self.pass(memory, &self.plain_scans(&sides), ranges[0].clone(), anchors, &mut |span| {
                held.add(text, span);
                ControlFlow::Continue(())
            });
        let longer = usize::from(ranges[1].len() >= ranges[0].len());
        let Range { start, end } = ranges[longer];
        if !matches!(result, Err(Stop::Full)) || end - start == 1 {
            return result;
        }
        [start..start.midpoint(end), start.midpoint(end)..end].into_iter().try_for_each(|half| {
            let mut ranges = ranges.clone();
            ranges[longer] = half;
            self.pair(memory, held, ranges)
        })
    }
}

/// The spans of one piece of the targets, from all its passes.
struct Held<'a> {
    spans: &'a mut [[u64; 3]],
    len: usize,
}

impl Held<'_> {
    fn add<S: Symbol>(&mut self, text: &Joined<S>, span: Span) {
        if self.len == self.spans.len() {
            self.merge(text);
        }
        self.spans[self.len] = span.into();
        self.len += 1;
    }

    /// Sorts the spans and joins them, which leaves at least half the room free.
    fn merge<S: Symbol>(&mut self, text: &Joined<S>) {
        let (count, mut merger) = (std::mem::take(&mut self.len), Merger::default());
        self.spans[..count].sort_unstable();
        for index in 0..=count {
            let complete = match self.spans[..count].get(index) {
                Some(&span) => merger.add(text, span.into()),
                None => merger.finish(),
            };
            complete.into_iter().for_each(|span| self.add(text, span));
        }
    }
}
