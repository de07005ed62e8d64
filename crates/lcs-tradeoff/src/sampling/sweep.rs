//! One pass of sampling: a table for each piece of one text, probed by all of the other.

use smallvec::SmallVec;

use super::hard::{HardCells, HardRanges};
use super::probe::{Prober, Tally};
use super::{Plan, Samples, Table};
use crate::Symbol;
use crate::descent::Round;
use crate::extension::BYTES_PER_NANO;
use crate::regions::{Cursor, Regions, Stretch};
use crate::runtime::{ALONE, Job, Step, WAVE};

const NANOS_PER_PROBE: usize = 8;
/// The first wave is small, and so is each after a hard one, to learn cheaply how the text behaves.
const SCOUTING_WAVE: usize = 2;
const PROBES_PER_TASK: std::ops::Range<usize> = 1 << 10..1 << 17;

#[derive(Clone, Copy)]
pub(super) struct Sweep<'a, S> {
    pub(super) indexed: Regions<'a, S>,
    pub(super) probed: Regions<'a, S>,
    /// Whether the indexed text is the job's second.
    pub(super) swapped: bool,
    pub(super) gram_len: usize,
    pub(super) round: Round,
}

impl<S: Symbol> Sweep<'_, S> {
    /// Solves the round, but for matches that lie within the returned ranges of the probed text.
    /// Also returns the metered time of checking hits.
    pub(super) fn run<'j>(&self, job: &mut Job<'j, S>) -> Step<(HardRanges<'j>, usize)> {
        let (hard, _charge) =
            HardCells::new(job.ledger, self.probed.text.len(), self.round.threshold);
        let work = self.probe_pieces(job, &hard)?;
        // Every probe of a missed match is marked, and its probes are at most this far apart.
        Ok((hard.into_ranges(job.ledger, self.round.raised(job).threshold), work))
    }

    /// Reorders a pair that is given with the indexed text first.
    pub(super) fn in_job_order<T>(&self, [indexed, probed]: [T; 2]) -> [T; 2] {
        if self.swapped { [probed, indexed] } else { [indexed, probed] }
    }

    fn probe_pieces(&self, job: &mut Job<S>, hard: &HardCells) -> Step<usize> {
        let bytes = job.ledger.available() - Samples::heap_bytes(self.indexed);
        let lens = [self.indexed.len(), self.probed.len()];
        let plan = Plan::new(lens, self.round.threshold, self.gram_len, bytes)
            .with_detours(self.round.threshold);
        let samples = Samples::new(job.ledger, self.indexed, plan);
        let plan = if samples.len > plan.capacity {
            plan.with_overlap(self.round.threshold)
        } else {
            plan
        };
        let Some(first) = samples.pieces(plan).next() else { return Ok(0) };
        let _charge = job.ledger.charge(Table::heap_bytes(first.len()));
        let mut table = Table::new(&samples, plan, first.len(), job.seed)?;
        let mut work = 0;
        for piece in samples.pieces(plan) {
            let done = |of_piece: f64| {
                (piece.start as f64 + of_piece * piece.len() as f64) / samples.len as f64
            };
            job.check_outgrown(self.round.threshold, done(0.0))?;
            table.fill(job, piece.clone())?;
            work += self.probe(job, &table, plan, hard, done)?;
            if job.best.len >= self.round.cap {
                break;
            }
        }
        Ok(work)
    }

    fn probe(
        &self,
        job: &mut Job<S>,
        table: &Table<S>,
        plan: Plan,
        hard: &HardCells,
        done: impl Fn(f64) -> f64,
    ) -> Step<usize> {
        let total = self.probed.len();
        let mut cursor = self.probed.cursor();
        let (mut wave_len, mut hard_streak, mut work) = (SCOUTING_WAVE, 0, 0);
        while !cursor.is_done() && job.best.len < self.round.cap {
            job.report(done(cursor.passed as f64 / total as f64))?;
            let before = cursor.passed;
            let (hard_len, wave_work) =
                self.probe_wave(job, table, plan, hard, &mut cursor, wave_len);
            work += wave_work;
            let covered = cursor.passed - before;
            if hard_len < covered - covered / 4 {
                (wave_len, hard_streak) = (WAVE.min(8 * wave_len), 0);
                continue;
            }
            // Hard text tends to go on, so as much again is handed over unprobed. Like a stretch,
            // that is a multiple of the step, so that the probes keep their residues.
            (wave_len, hard_streak) = (SCOUTING_WAVE, hard_streak + covered);
            if let Some(skipped) = cursor.next(hard_streak.next_multiple_of(plan.step)) {
                hard_streak += skipped.within.len();
                hard.mark(skipped.within);
            }
        }
        Ok(work)
    }

    /// Probes the next `wave_len` stretches, and returns how much of them was hard, and the work.
    fn probe_wave(
        &self,
        job: &mut Job<S>,
        table: &Table<S>,
        plan: Plan,
        hard: &HardCells,
        cursor: &mut Cursor<S>,
        wave_len: usize,
    ) -> (usize, usize) {
        let threshold = self.round.raised(job).threshold;
        let period = plan.period(threshold);
        let probes = self.probed.len().div_ceil(period) * plan.step;
        let task_probes = (probes / (2 * WAVE)).clamp(PROBES_PER_TASK.start, PROBES_PER_TASK.end);
        let blocks = task_probes.div_ceil(plan.step);
        // Where extending one match outweighs all probes, the threads share extensions instead,
        // and a match that several tasks would hit is extended once.
        let share_extensions =
            threshold * size_of::<S>() / BYTES_PER_NANO > probes * NANOS_PER_PROBE;
        let (wave_len, workers) =
            if share_extensions { (1, job.workers) } else { (wave_len, &ALONE) };

        let stretches = std::iter::from_fn(|| cursor.next(blocks * period)).take(wave_len);
        let mut wave: SmallVec<[(Stretch, Tally); WAVE]> =
            stretches.map(|stretch| (stretch, Tally::default())).collect();
        let prober = Prober {
            texts: job.texts.swapped_if(self.swapped),
            table,
            plan,
            hard,
            round: self.round,
            needed: job.needed(),
            known: job.best.swapped_if(self.swapped),
            workers,
        };
        let nanos = (wave.len() * blocks)
            .saturating_mul(plan.step * NANOS_PER_PROBE + period.min(1 << 16) / 32);
        job.workers.run(wave.iter_mut(), nanos, |(stretch, tally)| *tally = prober.run(stretch));
        for (_, tally) in &wave {
            job.statistics.samples += tally.probes as u64;
            job.offer(tally.best.swapped_if(self.swapped));
        }
        wave.iter().fold((0, 0), |sum, (_, tally)| (sum.0 + tally.hard_len, sum.1 + tally.work))
    }
}
