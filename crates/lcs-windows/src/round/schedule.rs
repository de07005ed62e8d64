//! Choosing the passes of a round. One is enough if the anchors fit in memory or there is scratch
//! space. Otherwise the text is cut into pieces, and each pair of pieces gets a pass, as in the paper's
//! Algorithm 1.
//!
//! With s words a piece has about N·s symbols. So there are (n/(N·s))² passes of N·s symbols each,
//! which is n²/(N·s) in all. The anchors of a piece are only estimated, so a piece of the targets
//! that runs out of memory is begun again at half the size.
//!
//! If the text exceeds the cache, that one pass [carries](crate::carry) what it compares. But if one
//! side of an overlap fits, the other is cut into pieces that fit beside it, and so is read only once.

use std::cell::Cell;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use lcs_runtime::spill::{Memory, Stop};
use lcs_runtime::{Charge, Filter};

use super::Round;
use super::pass::{Pass, along};
use crate::confirm::{Gathered, Merger, Span, Visit};
use crate::question::Quorum;
use crate::select::{Holds, Rule, Scan, Sieve, Starts, Yields};
use crate::settle::link;
use crate::{Copies, Finder, Symbol, carry};

/// If one side of an overlap is this many times as long as the other, a [`Sieve`] saves more on the long
/// side than it costs to fill.
const LOPSIDED: usize = 24;
/// The same for a sieve that holds only anchors.
const LOPSIDED_FOR_ANCHORS: usize = 4;
/// A filter of anchors is made for this many times their number. It is small even so, and each anchor
/// that passes it by chance must be sorted.
const ROOM_PER_ANCHOR: usize = 2;
/// Pieces are sized to leave this many words of the store for each anchor.
const WORDS_PER_ANCHOR: usize = 4;
/// If a class of hashes overflows the store although it was expected to fill under one part in this
/// many, then one group alone is too large, and more classes would not help.
const SMALLEST_CLASS_SHARE: usize = 64;

/// Some targets whose spans are found together.
struct Piece<'a> {
    targets: Range<usize>,
    /// How many sources one pass takes.
    sources_per_pass: usize,
    /// How many anchors a pass is expected to have.
    anchors: usize,
    carries: bool,
    sifting: Option<&'a Sifting<'a>>,
}

/// A sieve for all passes of a round, each of which scans all of the short side.
pub(super) struct Sifting<'a> {
    pub(super) sieve: Sieve,
    pub(super) has_short_sources: bool,
    is_filled: Cell<bool>,
    _charge: Charge<'a>,
}

impl Sifting<'_> {
    /// Takes a scan of the sources and one of the targets, and puts the short side first.
    fn apply<'s>(&'s self, [sources, targets]: [Scan<'s>; 2]) -> [Scan<'s>; 2] {
        let (mut short, long) =
            if self.has_short_sources { (sources, targets) } else { (targets, sources) };
        if !self.is_filled.replace(true) {
            short.yields = Yields::AllAndFills(&self.sieve);
        }
        [short, Scan { yields: Yields::Sifted(&self.sieve), ..long }]
    }
}

impl<S: Symbol> Round<'_, S> {
    /// Passes the stretches or matches to `visit`, in order.
    pub(crate) fn run(&self, visit: Visit) -> Result<(), Stop> {
        let Self { finder: Finder { runtime, .. }, rule, scratch, .. } = *self;
        if self.count(&self.targets) == 0 || self.sources.range.is_empty() {
            return Ok(());
        }
        let sources = &self.sources_besides(&self.targets, self.sources.range.clone());
        let (source_count, target_count) = (self.count(sources), self.count(&self.targets));
        let (short, mut long) = (source_count.min(target_count), source_count.max(target_count));
        let sifting = self.sifting(source_count, target_count, 1);

        let (mut targets_per_piece, mut sources_per_pass) = (usize::MAX, usize::MAX);
        let mut carries = self.wants_carrying();
        if let Some(len) = self.piece_beside(short) {
            let strands = self.question.strands.count();
            if source_count < target_count {
                targets_per_piece = len;
            } else {
                sources_per_pass = len.div_ceil(strands);
            }
            (long, carries) = (long.min(len), false);
        }
        // Little of the long side is expected to pass the sieve.
        let sifted = long / if sifting.is_some() { 16 } else { 1 };
        let anchors = (short + sifted).div_ceil(rule.spacing());
        let anchors = if carries { self.with_carried(anchors) } else { anchors };
        let words = anchors.max(if carries { carry::thread_words::<S>(&rule) } else { 0 });

        let mut merger = Merger::new(self);
        runtime.with_memory(usize::MAX, words, scratch, &mut |memory| {
            if carries {
                memory.widen(carry::thread_words::<S>(&rule));
            }
            let mut rest = self.targets.range.clone();
            let has_no_other_way = self.question.quorum.is_some_and(Quorum::filters);
            while scratch.is_some() || anchors < memory.blocks.len() || has_no_other_way {
                let targets =
                    rest.start..rest.end.min(rest.start.saturating_add(targets_per_piece));
                let sifting = sifting.as_ref();
                let mut piece = Piece { targets, sources_per_pass, anchors, carries, sifting };
                match self.piece(memory, &mut piece, &mut |span| merger.add(span, visit)) {
                    Ok(()) if piece.targets.end < rest.end => rest.start = piece.targets.end,
                    Err(Stop::Full) => {
                        rest.start = piece.targets.start;
                        break;
                    }
                    result => return result,
                }
            }
            match self.question.quorum {
                None => return self.in_pieces(memory, rest, &mut |span| merger.add(span, visit)),
                Some(_) if has_no_other_way => return Err(Stop::Full),
                Some(_) => {}
            }
            // Counting by classes gives no stretches, and a quorum only needs a range that holds them.
            self.in_classes(memory, anchors)?;
            let symbols = rest.start..rest.end + rule.window - 1;
            Stop::on_break(merger.add(Span::without_source(symbols), visit))
        })?;
        merger.finish(visit)
    }

    /// A sieve for an overlap of so many sources and targets, if it fits, and pays for one of
    /// so many `shares` of the long side.
    pub(super) fn sifting(
        &self,
        sources: usize,
        targets: usize,
        shares: usize,
    ) -> Option<Sifting<'_>> {
        let (Self { rule, .. }, ledger) = (self, &self.finder.runtime.ledger);
        let (short, long) = (sources.min(targets), sources.max(targets) / shares);
        let kinds = [
            (Holds::Grams, short, LOPSIDED),
            (
                Holds::Anchors,
                short.div_ceil(rule.spacing()) * ROOM_PER_ANCHOR,
                LOPSIDED_FOR_ANCHORS,
            ),
        ];
        let (holds, hashes, _) = kinds.into_iter().find(|&(_, hashes, ratio)| {
            let fits = Filter::heap_bytes(hashes) <= ledger.available() / 3;
            self.question.may_sieve && (1..=long / ratio).contains(&short) && fits
        })?;
        let _charge = ledger.charge(Filter::heap_bytes(hashes));
        let sieve = Sieve::new::<S>(holds, hashes, rule.gram, rule.window, rule.seed).ok()?;
        Some(Sifting {
            sieve,
            has_short_sources: sources < targets,
            is_filled: false.into(),
            _charge,
        })
    }

    /// If the text exceeds the cache but a side with these `short` windows does not, how many windows
    /// of the other side to take with it. Each pass scans it again, so it must be the smaller part.
    fn piece_beside(&self, short: usize) -> Option<usize> {
        let len = self.finder.settings.cache / size_of::<S>() / 2;
        let fits = 2 * (short + self.rule.window) <= len;
        (self.finder.exceeds_cache() && self.question.copies == Copies::InReference && fits)
            .then_some(len)
    }

    /// Takes the targets a piece at a time, halving the length after a piece that does not fit, and
    /// slowly raising it again after one that does.
    fn in_pieces(
        &self,
        memory: &mut Memory,
        mut rest: Range<usize>,
        visit: Visit,
    ) -> Result<(), Stop> {
        let anchors = memory.blocks.len() / WORDS_PER_ANCHOR;
        let strands = self.question.strands.count();
        let planned = (anchors / 2 / strands).saturating_mul(self.rule.spacing());
        let mut len = planned;
        while !rest.is_empty() {
            let targets = rest.start..rest.end.min(rest.start.saturating_add(len));
            let mut piece =
                Piece { targets, sources_per_pass: len, anchors, carries: false, sifting: None };
            (rest.start, len) = match self.piece(memory, &mut piece, visit) {
                Ok(()) => (piece.targets.end, planned.min(len + len / 8 + 1)),
                Err(Stop::Full) if len > 1 => (piece.targets.start, len / 2),
                Err(stop) => return Err(stop),
            };
        }
        Ok(())
    }

    /// Passes on the spans that start in `piece`. If memory runs out, that keeps the targets from the
    /// last span on.
    fn piece(&self, memory: &mut Memory, piece: &mut Piece, visit: Visit) -> Result<(), Stop> {
        let store = &memory.store_for(piece.anchors);
        let mut gathered = Gathered::new(store, piece.targets.clone());
        let mut rule = self.rule;
        self.meet_all_sources(memory, &mut gathered, piece, rule)?;
        // A match that outgrows its reach is found whole with longer windows.
        while self.findings.has_longer.swap(false, Relaxed) {
            rule = Rule::new(self.text, rule.reach, &self.question, rule.seed);
            self.meet_all_sources(memory, &mut gathered, piece, rule)?;
        }
        gathered.drain(Merger::new(self), (&self.finder.runtime.workers, memory), &mut |span| {
            piece.targets.start = span.start;
            visit(span)
        });
        self.note_scratch(store);
        store.result()
    }

    /// Makes a pass on the targets of `piece` for each piece of their sources.
    fn meet_all_sources(
        &self,
        memory: &mut Memory,
        gathered: &mut Gathered,
        piece: &Piece,
        rule: Rule,
    ) -> Result<(), Stop> {
        let Range { start, end } = piece.targets;
        let targets = Starts { range: start..end + self.overhang(rule, end - 1), ..self.targets };
        let mut all = self.sources.range.clone();
        if self.question.copies == Copies::Earlier {
            all.end = end;
        }
        // Passes with longer windows are short, and count as no progress.
        let fraction =
            self.fraction_before(if rule.window > self.rule.window { end } else { start })
                ..self.fraction_before(end);
        let done = |at: usize| along(&fraction, (at - all.start) as f64 / all.len() as f64);
        let len = piece.sources_per_pass.saturating_mul(rule.window / self.rule.window);
        for first in all.clone().step_by(len) {
            let end = all.end.min(first.saturating_add(len));
            let sources = self.sources_besides(&targets, first..end);
            // With the sources first, the targets can find copies among the recent anchors.
            let are_only_targets = self.question.copies == Copies::InReference;
            let own_rule = if are_only_targets { rule.for_targets() } else { rule };
            let usual = [Scan::new(&sources, rule), Scan::new(&targets, own_rule)];
            let mut pass =
                Pass::new(self, gathered, rule, targets.range.clone(), done(first)..done(end));
            pass.most_carried = carry::most_carried::<S>(memory, &rule).filter(|_| piece.carries);
            pass.presumes = pass.most_carried.is_some()
                && self.question.may_drop_recent
                && link::has_offsets(pass.positions);
            let scans = || piece.sifting.map_or(usual, |sifting| sifting.apply(usual));
            let anchors = pass.run(memory, &scans());
            if self.findings.has_collision.swap(false, Relaxed) {
                // The spans so far are true, but some may be missing.
                let mut again =
                    Pass::new(self, gathered, rule, targets.range.clone(), done(end)..done(end));
                again.most_carried = pass.most_carried;
                again.run(memory, &scans());
                self.finder.totals.borrow_mut().extra_passes += 1;
            }
            self.finder.totals.borrow_mut().anchors += anchors;
            gathered.store.result()?;
            if sources.range != all {
                self.finder.totals.borrow_mut().extra_passes += 1;
                gathered.compact(Merger::new(self), memory.working);
            }
        }
        Ok(())
    }

    /// How much of the round's work is for the targets before `position`. If only earlier windows are
    /// sources, that grows with its square.
    fn fraction_before(&self, position: usize) -> f64 {
        let all = &self.targets.range;
        let fraction = (position - all.start) as f64 / all.len() as f64;
        if self.question.copies == Copies::Earlier { fraction * fraction } else { fraction }
    }

    /// How many windows past `last` must be scanned too. A match that starts in a run has its
    /// anchor at the end of the run, which may lie beyond `last`.
    fn overhang(&self, rule: Rule, last: usize) -> usize {
        let ahead = self.text.around_in_extent(last).1;
        let run = rule.run_at(&ahead[..ahead.len().min(rule.window + rule.reach)]);
        run.map_or(0, |(_, len)| len - rule.window)
    }

    /// Counts the inputs that hold each window, when the anchors do not fit at once. All copies of
    /// a window must be counted together, and pieces of the text would separate them. So each pass
    /// scans the whole text, and keeps one class of the hashes.
    fn in_classes(&self, memory: &mut Memory, anchors: usize) -> Result<(), Stop> {
        let room = memory.blocks.len() / WORDS_PER_ANCHOR;
        let mut classes = anchors.div_ceil(room) as u64;
        let mut index = 0;
        while index < classes {
            let store = &memory.store_for(room);
            let gathered = &Gathered::new(store, 0..0);
            let yields = Yields::Class { index, classes };
            let done = |index: u64| index as f64 / classes as f64;
            let pass = Pass::new(self, gathered, self.rule, 0..0, done(index)..done(index + 1));
            let count =
                pass.run(memory, &[Scan { starts: &self.targets, rule: self.rule, yields }]);
            let totals = &mut self.finder.totals.borrow_mut();
            totals.anchors += count;
            totals.extra_passes += 1;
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
}
