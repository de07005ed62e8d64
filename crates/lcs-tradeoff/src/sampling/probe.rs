//! Probes one stretch under a work meter, stepping around crowded grams where it can.

use super::hard::HardCells;
use super::{BATCH, Blocks, Plan, Table};
use crate::descent::Round;
use crate::extension::{BYTES_PER_NANO, Texts};
use crate::regions::Stretch;
use crate::runtime::Workers;
use crate::{Match, Symbol};

// The meter counts operations, weighted by their rough cost in nanoseconds.
const CANDIDATE_COST: usize = 12;
const DETOUR_STEP_COST: usize = 25;
/// What the pipeline would spend on the anchors of one threshold's length of repetitive text.
const PIPELINE_COST_PER_THRESHOLD: usize = 300;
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
    pub(super) workers: Workers,
}

/// The state of one task.
struct Tally {
    best: Match,
    work: usize,
    allowance: usize,
}

impl<S: Symbol> Prober<'_, S> {
    /// Returns the longest match met and the number of probes. Probes left out are marked hard.
    pub(super) fn run(&self, stretch: &Stretch) -> (Match, usize) {
        let mut tally =
            Tally { best: Match::default(), work: 0, allowance: self.allowance(stretch) };
        let mut blocks = Blocks::new(stretch, self.plan);
        let (mut batch, mut probe_count) = ([0; BATCH], 0);
        let (mut hard_end, mut hard_len) = (0, 0);
        while tally.best.len < self.round.cap {
            let threshold = self.round.threshold.max(self.needed).max(tally.best.len + 1);
            let period = self.plan.period(threshold);
            let probes = blocks.next_batch(self.texts.b, period, &mut batch);
            let Some(&first) = probes.first() else { break };
            probe_count += probes.len();
            let mut crowded = self.verify(probes, &mut tally);
            while crowded != 0 && tally.work <= tally.allowance {
                let probe = probes[crowded.trailing_zeros() as usize];
                crowded &= crowded - 1;
                if probe >= hard_end && !self.detour(probe, threshold, stretch, &mut tally) {
                    // Hard text tends to go on, so each failure in a row skips twice as far.
                    hard_len = if probe < hard_end + 2 * period { 2 * hard_len } else { 0 };
                    hard_len = hard_len.max(self.plan.step);
                    hard_end = blocks.end.min(probe + hard_len);
                    self.hard.mark(probe..hard_end);
                }
            }
            if tally.work > tally.allowance {
                self.hard.mark(first..blocks.end);
                break;
            }
            blocks.skip_to(hard_end, period);
        }
        (tally.best, probe_count)
    }

    /// About half of what the pipeline would take for the stretch, and a few whole extensions.
    fn allowance(&self, stretch: &Stretch) -> usize {
        let (len, threshold) = (stretch.within.len(), self.round.threshold);
        let scanned_bytes = (4 * len + 4 * self.round.cap) * size_of::<S>();
        let anchors = len.div_ceil(threshold) * PIPELINE_COST_PER_THRESHOLD;
        scanned_bytes / BYTES_PER_NANO + anchors + 2 * self.plan.step * CANDIDATE_COST
    }

    /// Extends every candidate of `probes`, and returns a bit for each probe that met a crowd.
    ///
    /// Candidates come in any order, so nothing here may depend on it: the length wanted is fixed
    /// for the batch, and a batch that overruns the meter leaves no match behind.
    fn verify(&self, probes: &[usize], tally: &mut Tally) -> u128 {
        // Shorter matches than the threshold still make good lower bounds.
        let wanted = self.needed.max(tally.best.len + 1).max(self.round.threshold / 8);
        let (known, mut best) = (self.known, tally.best);
        let crowded = self.table.join(self.texts.b, probes, |x, probe| {
            let y = probes[probe];
            let is_known =
                x.wrapping_sub(known.a_start) < known.len && x + known.b_start == y + known.a_start;
            tally.work += CANDIDATE_COST;
            if tally.work <= tally.allowance && !is_known {
                let found = self.texts.extend((x, y), wanted, self.round.cap, self.workers);
                tally.work += found.len * size_of::<S>() / BYTES_PER_NANO;
                best.improve(found);
            }
        });
        if tally.work <= tally.allowance {
            tally.best = best;
        }
        crowded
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
        self.verify(&replacements[..count], tally);
        true
    }
}
