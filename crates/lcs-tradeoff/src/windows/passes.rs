//! Choosing the passes of a search: one if memory or scratch space allows, and otherwise the paper's
//! Algorithm 1, a pass for each pair of pieces.
//!
//! With s words a piece has about N·s symbols. So there are (n/(N·s))² passes of N·s symbols each,
//! which is n²/(N·s) in all. The anchors of a piece are only estimated, so a piece of the targets
//! that runs out of memory is begun again at half the size.

use std::ops::{ControlFlow, Range};
use std::sync::atomic::Ordering::Relaxed;

use smallvec::SmallVec;

use super::goal::{Ask, Goal, Keep};
use super::memory::{Memory, with_memory};
use super::plan::{Findings, Plan, task_len};
use super::rounds::Pass;
use super::scan::{self, Only, Scan, Starts};
use super::select::Rule;
use super::span::{Division, Merger, Span, Spans, Visit};
use super::text::Joined;
use crate::runtime::{Caller, Context};
use crate::sampling::Filter;
use crate::spill::{Buckets, Chain, Dealer, Scratch, Stop, Store, drain_in_order};
use crate::{Progress, Strands, Symbol};

/// If one side of an overlap is this many times as long as the other, it is cheaper to anchor every
/// position of the short side than to select among all positions of the long one.
const LOPSIDED: usize = 48;
/// The words of the store that a piece is planned to have for each of its anchors.
const WORDS_PER_ANCHOR: usize = 4;
/// If classes this much smaller than the store still overflow it, one group is too large.
const SMALLEST_CLASS_SHARE: usize = 64;

/// The targets of a pass and its other sources, each on one strand or two.
type Sides<'a> = [SmallVec<[Starts<'a>; 2]>; 2];

/// A search for the windows of one length.
pub(crate) struct Passes<'a, S> {
    pub(super) context: &'a Context<'a>,
    pub(super) text: &'a Joined<'a, S>,
    pub(super) goal: Goal<'a>,
    pub(super) scratch: Option<&'a dyn Scratch>,
    pub(super) rule: Rule,
    /// The ranges of the targets in which windows are sought, and the reference as one range.
    regions: [&'a [Range<usize>]; 2],
    /// The starts of all windows in the targets, and in their sources.
    pub(super) starts: [Range<usize>; 2],
    pub(crate) findings: Findings,
    pub(crate) tally: Tally,
    /// What is reported, but for the fraction.
    pub(crate) progress: Progress,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(crate) extra_passes: u64,
    pub(crate) anchors: u64,
    pub(crate) scratch_bytes: u64,
}

/// Where the spans of one piece of the targets gather, over all its passes.
struct Gathered<'a> {
    store: &'a Store<'a>,
    buckets: usize,
    division: Division,
    spans: Buckets,
}

impl<'a, S: Symbol> Passes<'a, S> {
    pub(crate) fn new(
        context: &'a Context,
        text: &'a Joined<S>,
        goal: Goal<'a>,
        scratch: Option<&'a dyn Scratch>,
        window: usize,
        regions: &'a [Range<usize>],
    ) -> Self {
        let window = window.min(text.len + 1);
        let rule = Rule::new(text, window, goal, context.seed);
        let sources = if goal.has_reference() { text.reference() } else { regions };
        let starts = [regions, sources].map(|regions| match (regions.first(), regions.last()) {
            (Some(first), Some(last)) => first.start..(last.end + 1).saturating_sub(window),
            _ => 0..0,
        });
        let progress = Progress { round: 1, threshold: window, best_len: 0, fraction: 0.0 };
        let (regions, findings, tally) = ([regions, sources], Findings::new(), Tally::default());
        Self { context, text, goal, scratch, rule, regions, starts, findings, tally, progress }
    }

    /// Passes the stretches or matches to `visit`, in order.
    pub(crate) fn run(&mut self, visit: Visit) -> Result<(), Stop> {
        let sides = self.sides(&self.starts[0], &self.starts[1]);
        let lens = sides.each_ref().map(|side| scan::count(side, self.text, self.rule.window));
        if lens[0] == 0 || self.starts[1].is_empty() {
            return Ok(());
        }
        let short = usize::from(lens[1] < lens[0]);
        let is_lopsided =
            matches!(self.goal.ask, Ask::Overlap) && lens[short] <= lens[1 - short] / LOPSIDED;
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
        let (scans, anchors) = match &lopsided {
            Some(([dense, sparse], in_short, in_both, _)) => {
                let [dense, sparse] =
                    [Scan::new(&sides[short], *dense), Scan::new(&sides[1 - short], *sparse)];
                let scans = [
                    Scan { fills: Some(in_short), deals: false, ..dense },
                    Scan { only: Only::In(in_short), fills: Some(in_both), ..sparse },
                    Scan { only: Only::In(in_both), ..dense },
                ];
                // Few grams of either side are expected to pass the other's filter.
                (Some(scans), lens[short] + lens[1 - short] / self.rule.spacing() / 16)
            }
            None => (None, (lens[0] + lens[1]).div_ceil(self.rule.spacing())),
        };

        let mut merger = Merger::new(self.text, self.goal);
        with_memory(self.context, usize::MAX, anchors, self.scratch.is_some(), &mut |memory| {
            let mut targets = self.starts[0].clone();
            if self.scratch.is_some() || anchors < memory.blocks.len() {
                let scans = scans.as_ref().map(|scans| &scans[..]);
                match self.piece(
                    memory,
                    targets.clone(),
                    (usize::MAX, anchors),
                    scans,
                    &mut |span| {
                        targets.start = span.start;
                        merger.pass_on(span, visit)
                    },
                ) {
                    Err(Stop::Full) => {}
                    result => return result,
                }
            }
            if let Ask::Common { .. } = self.goal.ask {
                self.in_classes(memory, &sides[0], anchors)?;
                // Classes give no stretches, but the whole range includes them.
                merger.add(Span::new(targets.start..targets.end + self.rule.window - 1));
                return Ok(());
            }
            self.in_pieces(memory, targets, &mut |span| merger.pass_on(span, visit))
        })?;
        merger.finish_into(visit)
    }

    /// What a pass must anchor to compare these targets with these sources.
    pub(super) fn sides(&self, targets: &Range<usize>, sources: &Range<usize>) -> Sides<'a> {
        let Goal { strands, .. } = self.goal;
        let side = |range: &Range<usize>, regions, wanted: [bool; 2]| {
            let strands =
                [false, true].into_iter().filter(|&in_mirror| wanted[usize::from(in_mirror)]);
            strands.map(|in_mirror| Starts { range: range.clone(), regions, in_mirror }).collect()
        };
        let uses_mirror = self.goal.uses_mirror();
        let [own, other] = match self.goal.has_reference() {
            true => [[true, false], [strands != Strands::Reverse, uses_mirror]],
            false if sources == targets => [[true, uses_mirror], [false; 2]],
            false => [[true, uses_mirror]; 2],
        };
        [side(targets, self.regions[0], own), side(sources, self.regions[1], other)]
    }

    fn in_pieces(
        &mut self,
        memory: &mut Memory,
        mut targets: Range<usize>,
        visit: Visit,
    ) -> Result<(), Stop> {
        let anchors = memory.blocks.len() / WORDS_PER_ANCHOR;
        let strands = 1 + usize::from(self.goal.uses_mirror());
        let planned = (anchors / 2 / strands).saturating_mul(self.rule.spacing());
        let mut len = planned;
        while !targets.is_empty() {
            let piece = targets.start..targets.end.min(targets.start.saturating_add(len));
            let result = self.piece(memory, piece.clone(), (len, anchors), None, &mut |span| {
                targets.start = span.start;
                visit(span)
            });
            match result {
                Ok(()) => (targets.start, len) = (piece.end, planned.min(len + len / 8 + 1)),
                Err(Stop::Full) if len > 1 => len /= 2,
                Err(stop) => return Err(stop),
            }
        }
        Ok(())
    }

    /// Passes on the spans that start in `targets`, taking the sources `len` at a time. Its first pass
    /// makes `scans`, if given. It runs out of memory only before a span or between two.
    fn piece(
        &mut self,
        memory: &mut Memory,
        targets: Range<usize>,
        (len, anchors): (usize, usize),
        scans: Option<&[Scan]>,
        visit: Visit,
    ) -> Result<(), Stop> {
        let (buckets, block_words) = memory.buckets_for(anchors, self.scratch.is_some());
        let store = &Store::new(memory.blocks, block_words, self.scratch);
        let division = Division::new(targets.clone(), 1, buckets);
        let mut gathered = Gathered { store, buckets, division, spans: Buckets::new() };
        // If only earlier windows are sources, the work grows with the square of what is done.
        let is_triangle = matches!(self.goal.ask, Ask::Dedup(Keep::First));
        let [all, mut sources] = self.starts.clone();
        sources.end = if is_triangle { targets.end } else { sources.end };
        let [before, after] = [targets.start, targets.end].map(|at| {
            ((at - all.start) as f64 / all.len() as f64).powi(1 + i32::from(is_triangle))
        });
        let done = |at: usize| {
            before + (after - before) * (at - sources.start) as f64 / sources.len() as f64
        };

        let mut rule = self.rule;
        loop {
            let scanned = targets.start..targets.end + self.overhang(rule, targets.end - 1);
            let len = len.saturating_mul(rule.window / self.rule.window);
            for start in sources.clone().step_by(len) {
                let piece = start..sources.end.min(start.saturating_add(len));
                let sides = self.sides(&scanned, &piece);
                let plain = [Scan::new(&sides[0], rule.for_targets()), Scan::new(&sides[1], rule)];
                let progress = if rule.window > self.rule.window {
                    after..after
                } else {
                    done(piece.start)..done(piece.end)
                };
                self.pass(memory, &gathered, scans.unwrap_or(&plain), scanned.clone(), progress);
                store.result()?;
                if piece != sources {
                    self.tally.extra_passes += 1;
                    self.compact(memory, &mut gathered);
                }
            }
            if !self.findings.has_longer.swap(false, Relaxed) {
                break;
            }
            rule = Rule::new(self.text, rule.reach, self.goal, self.context.seed);
        }
        self.drain_all(&gathered, memory.working, visit);
        self.tally.scratch_bytes = self.tally.scratch_bytes.max(store.scratch_bytes());
        store.result()
    }

    /// How many windows past `last` must be scanned too. A match that starts in a run is anchored at
    /// the end of that.
    fn overhang(&self, rule: Rule, last: usize) -> usize {
        let extent = self.text.extent(last);
        let ahead = extent.symbols.get(last - extent.range.start..).unwrap_or_default();
        let run = rule.run_at(&ahead[..ahead.len().min(rule.window + rule.reach)]);
        run.map_or(0, |(_, len)| len - rule.window)
    }

    /// Counts cannot be added up over pieces of the text, but can over shares of the hashes.
    fn in_classes(
        &mut self,
        memory: &mut Memory,
        starts: &[Starts],
        anchors: usize,
    ) -> Result<(), Stop> {
        let room = memory.blocks.len() / WORDS_PER_ANCHOR;
        let (mut classes, mut index) = (anchors.div_ceil(room) as u64, 0);
        while index < classes {
            let (buckets, block_words) = memory.buckets_for(room, false);
            let store = &Store::new(memory.blocks, block_words, None);
            let gathered = Gathered {
                store,
                buckets,
                division: Division::new(0..0, 1, 1),
                spans: Buckets::new(),
            };
            let scan =
                Scan { only: Only::Class { index, classes }, ..Scan::new(starts, self.rule) };
            let done = |index: u64| index as f64 / classes as f64;
            self.pass(memory, &gathered, &[scan], 0..0, done(index)..done(index + 1));
            self.tally.extra_passes += 1;
            match store.result() {
                Ok(()) => index += 1,
                Err(Stop::Full) if anchors / classes as usize > room / SMALLEST_CLASS_SHARE => {
                    (classes, index) = (4 * classes, 0)
                }
                Err(stop) => return Err(stop),
            }
        }
        Ok(())
    }

    fn pass(
        &mut self,
        memory: &mut Memory,
        gathered: &Gathered,
        scans: &[Scan],
        targets: Range<usize>,
        fraction: Range<f64>,
    ) {
        let Gathered { store, buckets, division, ref spans } = *gathered;
        let run = &mut |pass: &Pass<S>| pass.run(memory, scans, (division, spans));
        self.tally.anchors += self.with_pass(store, buckets, scans[0].rule, targets, fraction, run);
    }

    pub(super) fn with_pass(
        &self,
        store: &Store,
        buckets: usize,
        rule: Rule,
        targets: Range<usize>,
        fraction: Range<f64>,
        work: &mut dyn FnMut(&Pass<S>) -> u64,
    ) -> u64 {
        let Context { seed, monitor, workers, .. } = *self.context;
        let Self { text, goal, findings, progress, .. } = self;
        let task_len = task_len(self.starts[0].len(), rule.window);
        let plan = &Plan {
            text,
            goal: *goal,
            rule,
            seed,
            monitor,
            findings,
            format: rule.format(text, goal.uses_mirror()),
            links: Division::new(
                targets.start..targets.end + if targets.is_empty() { 0 } else { rule.slack() },
                task_len,
                buckets,
            ),
            targets,
            buckets,
            task_len,
        };
        let pass = Pass {
            plan,
            store,
            workers,
            caller: Caller::this_thread(),
            progress: *progress,
            fraction,
        };
        work(&pass)
    }

    /// Merges the spans so far, since every piece of the sources may add as many again.
    fn compact(&self, memory: &mut Memory, gathered: &mut Gathered) {
        let Gathered { store, buckets, division, .. } = *gathered;
        let (blocks, area) = memory.working.split_at_mut(buckets * store.block_words);
        let (merged, mut merger) = (Buckets::new(), Merger::new(self.text, self.goal));
        let mut spans = Spans { division, dealer: Dealer::new(store, &merged, blocks) };
        self.drain_all(gathered, area, &mut |span| {
            merger.add(span).into_iter().for_each(|span| spans.push(span));
            ControlFlow::Continue(())
        });
        merger.finish().into_iter().for_each(|span| spans.push(span));
        drop(spans);
        gathered.spans = merged;
    }

    fn drain_all(&self, gathered: &Gathered, area: &mut [u64], visit: Visit) {
        for bucket in 0..gathered.buckets {
            self.drain(gathered.store, gathered.spans.take(bucket), area, visit);
        }
    }

    pub(super) fn drain(&self, store: &Store, spans: Chain, area: &mut [u64], visit: Visit) {
        drain_in_order(store, spans, area, &mut |spans| {
            let mut spans = spans.iter().take_while(|_| store.goes_on(&self.context.monitor));
            if spans.try_for_each(|&span| visit(span.into())).is_break() {
                store.stop(Stop::Cancelled);
            }
        });
    }
}
