//! Choosing the passes of a search. One is enough if the anchors fit in memory or there is scratch
//! space. Otherwise the text is cut into pieces, and each pair of pieces gets a pass, as in the paper's
//! Algorithm 1.
//!
//! With s words a piece has about N·s symbols. So there are (n/(N·s))² passes of N·s symbols each,
//! which is n²/(N·s) in all. The anchors of a piece are only estimated, so a piece of the targets
//! that runs out of memory is begun again at half the size.

use std::ops::{ControlFlow, Range};
use std::sync::atomic::Ordering::Relaxed;

use super::goal::{Ask, Keep};
use super::memory::{Memory, with_memory};
use super::passes::Passes;
use super::rounds::Pass;
use super::rule::Rule;
use super::scan::{self, Scan, Starts, Yields};
use super::sieve::Sieve;
use super::span::{Division, Merger, Span, Spans, Visit};
use crate::Symbol;
use crate::sampling::Filter;
use crate::spill::{Buckets, Dealer, Stop, Store};

/// If one side of an overlap is this many times as long as the other, a [`Sieve`] saves more on the long
/// side than it costs to fill.
const LOPSIDED: usize = 24;
/// Pieces are sized to leave this many words of the store for each anchor.
const WORDS_PER_ANCHOR: usize = 4;
/// If a class of hashes overflows the store although it was expected to fill under one part in this
/// many, then one group alone is too large, and more classes would not help.
const SMALLEST_CLASS_SHARE: usize = 64;

/// Where the spans of one piece of the targets gather, over all its passes.
struct Gathered<'a> {
    store: &'a Store<'a>,
    buckets: usize,
    division: Division,
    spans: Buckets,
}

impl<S: Symbol> Passes<'_, S> {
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
        let (Rule { gram, window, seed, .. }, bytes) = (self.rule, Filter::heap_bytes(lens[short]));
        let has_sieve = is_lopsided && bytes <= self.context.ledger.available() / 4;
        let _charge = has_sieve.then(|| self.context.ledger.charge(bytes));
        let sieve =
            has_sieve.then(|| Sieve::new::<S>(lens[short], gram, window, seed).ok()).flatten();
        let scans = sieve.as_ref().map(|sieve| {
            [(short, Yields::AllAndFills(sieve)), (1 - short, Yields::Sifted(sieve))]
                .map(|(side, yields)| Scan { starts: &sides[side], rule: self.rule, yields })
        });
        // Little of the long side is expected to pass the sieve.
        let sifted = lens[1 - short] / if sieve.is_some() { 16 } else { 1 };
        let anchors = (lens[short] + sifted).div_ceil(self.rule.spacing());

        let mut merger = Merger::new(self.text, self.goal, self.rule.window);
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
                // Counting by classes gives no stretches, and the caller only needs a range that
                // holds them.
                merger.add(Span::new(targets.start..targets.end + self.rule.window - 1));
                return Ok(());
            }
            self.in_pieces(memory, targets, &mut |span| merger.pass_on(span, visit))
        })?;
        merger.finish_into(visit)
    }

    /// Takes the targets a piece at a time, halving the length after a piece that does not fit, and
    /// slowly raising it again after one that does.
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

    /// Passes on the spans that start in `targets`, taking the sources `len` at a time. `scans`, if
    /// given, replace the usual ones. If memory runs out, the caller can go on from the last span
    /// that it got.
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
        // If only earlier windows are sources, the work so far is quadratic in the position
        // reached.
        let is_triangle = matches!(self.goal.ask, Ask::Dedup(Keep::First));
        let [all, mut sources] = self.starts.clone();
        sources.end = if is_triangle { targets.end } else { sources.end };
        let [before, after] = [targets.start, targets.end].map(|at| {
            ((at - all.start) as f64 / all.len() as f64).powi(1 + i32::from(is_triangle))
        });
        let done = |at: usize| {
            before + (after - before) * (at - sources.start) as f64 / sources.len() as f64
        };

        // A search for matches goes round again, with longer windows, while a match outgrows its reach.
        let mut rule = self.rule;
        loop {
            let scanned = targets.start..targets.end + self.overhang(rule, targets.end - 1);
            let len = len.saturating_mul(rule.window / self.rule.window);
            for start in sources.clone().step_by(len) {
                let piece = start..sources.end.min(start.saturating_add(len));
                let sides = self.sides(&scanned, &piece);
                // With the sources first, the targets can find copies among the recent anchors.
                let plain = [Scan::new(&sides[1], rule), Scan::new(&sides[0], rule.for_targets())];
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

    /// How many windows past `last` must be scanned too. A match that starts in a run has its
    /// anchor at the end of the run, which may lie beyond `last`.
    fn overhang(&self, rule: Rule, last: usize) -> usize {
        let extent = self.text.extent(last);
        let ahead = extent.symbols.get(last - extent.range.start..).unwrap_or_default();
        let run = rule.run_at(&ahead[..ahead.len().min(rule.window + rule.reach)]);
        run.map_or(0, |(_, len)| len - rule.window)
    }

    /// Counts the inputs that hold each window, when the anchors do not fit at once. All copies of
    /// a window must be counted together, and pieces of the text would separate them. So each pass
    /// scans the whole text, and keeps one class of the hashes.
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
            let scan = Scan { starts, rule: self.rule, yields: Yields::Class { index, classes } };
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

    /// Merges the spans so far, since every piece of the sources may add as many again.
    fn compact(&self, memory: &mut Memory, gathered: &mut Gathered) {
        let Gathered { store, buckets, division, .. } = *gathered;
        let (blocks, area) = memory.working.split_at_mut(buckets * store.block_words);
        let (merged, mut merger) =
            (Buckets::new(), Merger::new(self.text, self.goal, self.rule.window));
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
}
