//! Probes one stretch under a work meter, stepping around crowded grams where it can.

use super::hard::HardCells;
use super::{BATCH, Blocks, Join, LONGEST_CHAIN, Plan, Table};
use crate::descent::Round;
use crate::extension::{BYTES_PER_NANO, NEAR_BYTES, Texts};
use crate::regions::Stretch;
use crate::runtime::Workers;
use crate::{Match, Symbol};

// The meter counts operations, weighted by their rough cost in nanoseconds.
const CANDIDATE_COST: usize = 15;
/// A candidate that matches beyond its own cache lines misses the cache a few more times.
const LONG_CANDIDATE_COST: usize = 60;
const DETOUR_STEP_COST: usize = 25;
/// What the pipeline would spend on the anchors of one threshold's length of repetitive text.
const PIPELINE_COST_PER_THRESHOLD: usize = 500;
/// Up to this threshold, the pipeline's anchors cost more than hashing every position.
const SHORT_THRESHOLD: usize = 128;
/// The most positions that a detour tries within one window.
const DETOUR_STEPS: usize = 64;

/// What the tasks of one wave share. `texts.a` is the indexed text.
pub(super) struct Prober<'a, S> {
    pub(super) texts: Texts<'a, S>,
    pub(super) table: &'a Table<'a, S>,
    pub(super) plan: Plan,
    pub(super) hard: &'a HardCells,
    pub(super) round: Round,
    pub(super) needed: usize,
    /// The best match before this wave.
    pub(super) known: Match,
    pub(super) workers: &'a Workers,
}

/// What one task found and spent.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub(super) best: Match,
    pub(super) probes: usize,
    /// The length of the text marked hard.
    pub(super) hard_len: usize,
    pub(super) work: usize,
    allowance: usize,
}

impl<S: Symbol> Prober<'_, S> {
    /// Probes the stretch. Whatever is left out gets marked hard.
    pub(super) fn run(&self, stretch: &Stretch) -> Tally {
        let mut tally = Tally { allowance: self.allowance(stretch), ..Tally::default() };
        let mut blocks = Blocks::new(stretch, self.plan);
        let (mut batch, mut join) = ([0; BATCH], Join::new());
        let (mut hard_end, mut skip) = (0, 0);
        while tally.best.len < self.round.cap {
            let threshold = self.round.threshold.max(self.needed).max(tally.best.len + 1);
            let period = self.plan.period(threshold);
            let probes = blocks.next_batch(self.texts.b, period, &mut batch);
            let Some(&first) = probes.first() else { break };
            tally.probes += probes.len();
            let mut check = Check::new(self, &mut tally);
            let crowded = join
                .run(self.table, self.texts.b, probes, |x, probe| check.extend(x, probes[probe]));
            check.finish();
            for probe in crowded.iter().map(|&probe| probes[usize::from(probe)]) {
                let is_due = probe >= hard_end && tally.work <= tally.allowance;
                if is_due && !self.detour(probe, threshold, stretch, &mut tally) {
                    // Hard text tends to go on, so each failure in a row skips twice as far.
                    skip = if probe < hard_end + 2 * period { 2 * skip } else { 0 };
                    skip = skip.max(period);
                    hard_end = blocks.end.min(probe + skip);
                    self.hard.mark(probe..hard_end);
                    tally.hard_len += hard_end - probe;
                }
            }
            if tally.work > tally.allowance {
                self.hard.mark(first..blocks.end);
                tally.hard_len += blocks.end - first;
                break;
            }
            blocks.skip_to(hard_end, period);
        }
        tally
    }

    /// About what the pipeline would take for the stretch.
    fn allowance(&self, stretch: &Stretch) -> usize {
        let len = stretch.within.len();
        // At short thresholds, a sweep with longer grams is the cheaper way out.
        let anchors =
            len.div_ceil(self.round.threshold.max(SHORT_THRESHOLD)) * PIPELINE_COST_PER_THRESHOLD;
        len * size_of::<S>() / 2 + anchors + self.plan.step * CANDIDATE_COST
    }

    /// Replaces a crowded probe by one of the same residue on each side, if there are two without
    /// a crowd at most a window apart: a match that holds the probe holds one of them.
    fn detour(&self, probe: usize, threshold: usize, stretch: &Stretch, tally: &mut Tally) -> bool {
        let window = self.plan.window(threshold);
        let stride = window.div_ceil(DETOUR_STEPS).next_multiple_of(self.plan.step);
        let room_before = probe - stretch.region.start;
        let room_after = stretch.region.end - self.plan.gram_len - probe;
        let (mut reach_left, mut replacements, mut count) = (window, [0; 2], 0);
        for (room, is_after) in [(room_before, false), (room_after, true)] {
            let mut distance = stride;
            // No match continues past the region, so its edge serves as well as a probe.
            while distance <= room.min(reach_left) {
                let position = if is_after { probe + distance } else { probe - distance };
                tally.work += DETOUR_STEP_COST;
                if !self.table.is_crowded(self.table.hash(self.texts.b, position)) {
                    replacements[count] = position;
                    count += 1;
                    break;
                }
                distance += stride;
            }
            let Some(rest) = reach_left.checked_sub(distance.min(room + 1)) else { return false };
            reach_left = rest;
        }
        let mut check = Check::new(self, tally);
        for &y in &replacements[..count] {
            self.table
                .candidates(self.table.hash(self.texts.b, y))
                .for_each(|x| check.extend(x, y));
        }
        check.finish();
        true
    }
}

/// Extends a set of candidates. They come in any order, so nothing here may depend on it: the
/// length wanted is fixed for the set, and a set that is cut short leaves no match behind.
struct Check<'a, S> {
    prober: &'a Prober<'a, S>,
    tally: &'a mut Tally,
    wanted: usize,
    best: Match,
    /// The allowance, and room to find the best match all the same: for one long extension, or for
    /// a whole batch of short ones.
    cutoff: usize,
}

fn scan_cost<S>(len: usize) -> usize {
    len * size_of::<S>() / BYTES_PER_NANO
}

impl<'a, S: Symbol> Check<'a, S> {
    fn new(prober: &'a Prober<'a, S>, tally: &'a mut Tally) -> Self {
        // Matches shorter than the threshold still make good lower bounds.
        let wanted = prober.needed.max(tally.best.len + 1).max(prober.round.threshold / 16);
        let room = match prober.round.threshold {
            ..=SHORT_THRESHOLD => BATCH * LONGEST_CHAIN * CANDIDATE_COST,
            _ => scan_cost::<S>(2 * prober.round.cap),
        };
        let cutoff = tally.allowance + room;
        Self { prober, wanted, best: tally.best, tally, cutoff }
    }

    #[inline(always)]
    fn extend(&mut self, x: usize, y: usize) {
        let Prober { texts, known, round, workers, .. } = *self.prober;
        let holds =
            |found: Match| x + found.b_start == y + found.a_start && found.a_range().contains(&x);
        self.tally.work += CANDIDATE_COST;
        if self.tally.work <= self.cutoff && !holds(known) && !holds(self.tally.best) {
            let found = texts.extend((x, y), self.wanted, round.cap, workers);
            if found.len * size_of::<S>() >= NEAR_BYTES {
                self.tally.work += LONG_CANDIDATE_COST + scan_cost::<S>(found.len);
            }
            self.best.improve(found);
        }
    }

    fn finish(self) {
        if self.tally.work <= self.cutoff {
            // Progress is free: the gains of a task add up to one match.
            self.tally.allowance += scan_cost::<S>(self.best.len - self.tally.best.len);
            self.tally.best = self.best;
        }
    }
}
