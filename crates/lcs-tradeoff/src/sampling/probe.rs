//! One task of a sweep: probes one chunk, and extends the hits.
//!
//! Two things can make that too slow on repetitive text, and each has its remedy:
//!
//! - A probe's gram is frequent. The probe is then replaced by two
//!   [substitutes](Prober::substitute) if there are any, and else the text from it on is marked
//!   hard for some way.
//! - The hits take too long to extend. A meter adds up their cost, and when that exceeds the
//!   chunk's [allowance](Prober::allowance), the rest of the chunk is marked hard.
//!
//! So each probe of the chunk is looked up, or replaced, or lies in text that is marked hard.

use lcs_runtime::Workers;

use super::blocks::Blocks;
use super::hard::HardCells;
use super::join::{BATCH, Join};
use super::layout::LONGEST_CHAIN;
use super::plan::Plan;
use super::sketch::Sketch;
use super::table::Table;
use crate::costs::{
    NANOS_PER_HIT, NANOS_PER_LONG_HIT, NANOS_PER_SUBSTITUTE, NANOS_PER_THRESHOLD_OF_TEXT,
    SELECTED_BYTES_PER_NANO, comparison_nanos,
};
use crate::descent::Round;
use crate::extension::{NEAR_BYTES, Texts};
use crate::regions::Chunk;
use crate::{Match, Symbol};

/// Up to this threshold, the pipeline's anchors cost more than hashing every position.
const SHORT_THRESHOLD: usize = 128;
/// The most positions that are tried as substitutes for one probe.
const MOST_SUBSTITUTES: usize = 64;

/// What the tasks of one superstep share. `texts.a` is the indexed text.
pub(super) struct Prober<'a, S> {
    pub(super) texts: Texts<'a, S>,
    pub(super) sketch: Option<&'a Sketch>,
    pub(super) table: &'a Table<'a, S>,
    pub(super) plan: Plan,
    pub(super) hard: &'a HardCells,
    pub(super) round: Round,
    /// The shortest match that would change the answer.
    pub(super) needed: usize,
    /// The best match before this superstep.
    pub(super) known: Match,
    pub(super) workers: &'a Workers,
}

/// What one task found and spent.
#[derive(Clone, Copy, Default)]
pub(super) struct Findings {
    pub(super) best: Match,
    pub(super) probes: usize,
    /// The length of the text marked hard.
    pub(super) hard_len: usize,
    /// The meter, in estimated nanoseconds, and what it may reach.
    pub(super) work: usize,
    allowance: usize,
}

impl<S: Symbol> Prober<'_, S> {
    /// Probes the chunk. Whatever is left out gets marked hard.
    pub(super) fn run(&self, chunk: &Chunk) -> Findings {
        let mut findings = Findings { allowance: self.allowance(chunk), ..Findings::default() };
        let mut blocks = Blocks::new(chunk, self.plan);
        let (mut batch, mut join) = ([0; BATCH], Join::new());
        let (mut hard_end, mut skip) = (0, 0);
        while findings.best.len < self.round.cap {
            let threshold = self.round.threshold.max(self.needed).max(findings.best.len + 1);
            let spacing = self.plan.spacing(threshold);
            let probes = blocks.next_batch(self.texts.b, spacing, &mut batch);
            let Some(&first) = probes.first() else { break };
            findings.probes += probes.len();
            let mut check = Check::new(self, &mut findings);
            let frequent = join
                .run(self.table, self.texts.b, probes, |x, probe| check.extend(x, probes[probe]));
            check.finish();
            for probe in frequent.iter().map(|&probe| probes[usize::from(probe)]) {
                let is_due = probe >= hard_end && findings.work <= findings.allowance;
                if is_due && !self.substitute(probe, threshold, chunk, &mut findings) {
                    // Repetitive text tends to continue, so each failure in a row marks and skips
                    // twice as much as the one before.
                    skip = if probe < hard_end + 2 * spacing { 2 * skip } else { 0 };
                    skip = skip.max(spacing);
                    hard_end = blocks.end.min(probe + skip);
                    self.hard.mark(probe..hard_end);
                    findings.hard_len += hard_end - probe;
                }
            }
            if findings.work > findings.allowance {
                self.hard.mark(first..blocks.end);
                findings.hard_len += blocks.end - first;
                break;
            }
            blocks.skip_to(hard_end, spacing);
        }
        findings
    }

    /// The time that checking hits may take in this chunk: about what the pipeline would take for
    /// it. Work that is given up therefore costs only a constant factor.
    fn allowance(&self, chunk: &Chunk) -> usize {
        let len = chunk.within.len();
        // Below `SHORT_THRESHOLD` the allowance stops growing. There, giving up leads first to a
        // sweep with longer grams, which is cheaper than the pipeline.
        let anchors =
            len.div_ceil(self.round.threshold.max(SHORT_THRESHOLD)) * NANOS_PER_THRESHOLD_OF_TEXT;
        len * size_of::<S>() / SELECTED_BYTES_PER_NANO + anchors + self.plan.step * NANOS_PER_HIT
    }

    /// Tries to replace a probe whose gram is frequent by one on each side whose grams are not.
    /// Returns whether that succeeded.
    ///
    /// ```text
    /// . . L . . . . . P . . R . .    P is frequent; L and R are its substitutes
    /// ```
    ///
    /// The substitutes lie a multiple of p from the probe, so within a match they face samples if
    /// the probe does. They are also so close together that a match cannot lie strictly between
    /// them. So whatever the probe would have found, one of them finds.
    fn substitute(
        &self,
        probe: usize,
        threshold: usize,
        chunk: &Chunk,
        findings: &mut Findings,
    ) -> bool {
        let grams = self.plan.grams_per_match(threshold);
        let stride = grams.div_ceil(MOST_SUBSTITUTES).next_multiple_of(self.plan.step);
        let room_before = probe - chunk.region.start;
        let room_after = chunk.region.end - self.plan.gram_len - probe;
        let mut reach_left = grams;
        let mut substitutes = [0; 2];
        let mut count = 0;
        for (room, is_after) in [(room_before, false), (room_after, true)] {
            let mut distance = stride;
            // No match continues past the region. So if the loop reaches its edge, this side needs
            // no substitute.
            while distance <= room.min(reach_left) {
                let position = if is_after { probe + distance } else { probe - distance };
                findings.work += NANOS_PER_SUBSTITUTE;
                if !self.table.is_frequent(self.table.hash(self.texts.b, position)) {
                    substitutes[count] = position;
                    count += 1;
                    break;
                }
                distance += stride;
            }
            let Some(rest) = reach_left.checked_sub(distance.min(room + 1)) else { return false };
            reach_left = rest;
        }
        let mut check = Check::new(self, findings);
        for &y in &substitutes[..count] {
            self.table
                .candidates(self.table.hash(self.texts.b, y))
                .for_each(|x| check.extend(x, y));
        }
        check.finish();
        true
    }
}

/// Extends a set of hits. Their order varies from run to run, so the result must not depend on it.
/// Hence the length wanted is fixed for the whole set, and if the meter cuts the set short, even
/// the matches already found in it are discarded.
struct Check<'a, S> {
    prober: &'a Prober<'a, S>,
    findings: &'a mut Findings,
    wanted: usize,
    best: Match,
    /// The work at which the set is cut short. It exceeds the allowance by enough for one long
    /// extension, or for a whole batch of short ones, so that a chunk that ends up hard can still
    /// improve the best match.
    cutoff: usize,
}

impl<'a, S: Symbol> Check<'a, S> {
    fn new(prober: &'a Prober<'a, S>, findings: &'a mut Findings) -> Self {
        // Matches shorter than the threshold still make good lower bounds.
        let wanted = prober.needed.max(findings.best.len + 1).max(prober.round.threshold / 16);
        let room = match prober.round.threshold {
            // A set that is cut short spoils a whole sketch, so there it gets far more room.
            _ if prober.sketch.is_some() => {
                BATCH * LONGEST_CHAIN * (NANOS_PER_HIT + NANOS_PER_LONG_HIT)
                    + LONGEST_CHAIN * comparison_nanos::<S>(2 * prober.round.cap)
            }
            ..=SHORT_THRESHOLD => BATCH * LONGEST_CHAIN * NANOS_PER_HIT,
            _ => comparison_nanos::<S>(2 * prober.round.cap),
        };
        let cutoff = findings.allowance + room;
        Self { prober, wanted, best: findings.best, findings, cutoff }
    }

    #[inline(always)]
    fn extend(&mut self, x: usize, y: usize) {
        let Prober { texts, known, round, workers, .. } = *self.prober;
        let holds =
            |found: Match| x + found.b_start == y + found.a_start && found.a_range().contains(&x);
        self.findings.work += NANOS_PER_HIT;
        if self.findings.work <= self.cutoff && !holds(known) && !holds(self.findings.best) {
            let found = match self.prober.sketch {
                None => texts.extend((x, y), self.wanted, round.cap, workers),
                Some(sketch) => sketch.extend(texts.b, (x, y), self.wanted, round.cap),
            };
            if found.len * size_of::<S>() >= NEAR_BYTES {
                self.findings.work += NANOS_PER_LONG_HIT + comparison_nanos::<S>(found.len);
            }
            self.best.improve(found);
        }
    }

    fn finish(self) {
        if self.findings.work <= self.cutoff {
            // Reading a longer match than any before is not wasted work, so the allowance grows by
            // the cost of the symbols gained. Over the whole task these gains add up to the length
            // of its best match, so the total stays bounded.
            self.findings.allowance +=
                comparison_nanos::<S>(self.best.len - self.findings.best.len);
            self.findings.best = self.best;
        } else if let Some(sketch) = self.prober.sketch {
            sketch.spoil();
        }
    }
}
