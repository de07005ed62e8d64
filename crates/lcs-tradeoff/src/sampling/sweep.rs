//! One pass of sampling: a table for each piece of one text, probed by all of the other.

use smallvec::SmallVec;

use super::hard::{HardCells, HardRanges};
use super::probe::Prober;
use super::{Plan, Samples, Table};
use crate::descent::Round;
use crate::extension::BYTES_PER_NANO;
use crate::fingerprint::GramHasher;
use crate::regions::{Regions, Stretch};
use crate::runtime::{Job, Step, WAVE, Workers};
use crate::{Match, Symbol};

const NANOS_PER_PROBE: usize = 5;
const PROBES_PER_TASK: std::ops::Range<usize> = 1 << 10..1 << 17;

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
    pub(super) fn run<'j>(&self, job: &mut Job<'j, S>) -> Step<HardRanges<'j>> {
        let (hard, _charge) =
            HardCells::new(job.ledger, self.probed.text.len(), self.round.threshold);
        self.probe_pieces(job, &hard)?;
        // Every probe of a missed match is marked, and its probes are at most this far apart.
        Ok(hard.into_ranges(job.ledger, self.threshold(job)))
    }

    fn threshold(&self, job: &Job<S>) -> usize {
        self.round.threshold.max(job.needed())
    }

    fn probe_pieces(&self, job: &mut Job<S>, hard: &HardCells) -> Step {
        let bytes = job.ledger.available() - Samples::heap_bytes(self.indexed);
        let lens = [self.indexed.len(), self.probed.len()];
        let plan = Plan::new(lens, self.round.threshold, self.gram_len, bytes);
        let samples = Samples::new(job.ledger, self.indexed, plan);
        let Some(first) = samples.pieces(plan.capacity).next() else { return Ok(()) };
        let _charge = job.ledger.charge(Table::heap_bytes(first.len()));
        let mut table =
            Table::new(&samples, GramHasher::new(plan.gram_len, job.seed), first.len())?;
        for piece in samples.pieces(plan.capacity) {
            let done = |of_piece: f64| {
                (piece.start as f64 + of_piece * piece.len() as f64) / samples.len as f64
            };
            job.check_outgrown(self.round.threshold, done(0.0))?;
            table.fill(job, piece.clone())?;
            self.probe(job, &table, plan, hard, done)?;
            if job.best.len >= self.round.cap {
                break;
            }
        }
        Ok(())
    }

    fn probe(
        &self,
        job: &mut Job<S>,
        table: &Table<S>,
        plan: Plan,
        hard: &HardCells,
        done: impl Fn(f64) -> f64,
    ) -> Step {
        let total = self.probed.len();
        let mut cursor = self.probed.cursor();
        while !cursor.is_done() && job.best.len < self.round.cap {
            job.report(done(cursor.passed as f64 / total as f64))?;
            let threshold = self.threshold(job);
            let period = plan.period(threshold);
            let probes = total.div_ceil(period) * plan.step;
            let task_probes =
                (probes / (2 * WAVE)).clamp(PROBES_PER_TASK.start, PROBES_PER_TASK.end);
            let blocks = task_probes.div_ceil(plan.step);
            // Where extending one match outweighs all probes, the threads share extensions instead,
            // and a match that several tasks would hit is extended once.
            let share_extensions =
                threshold * size_of::<S>() / BYTES_PER_NANO > probes * NANOS_PER_PROBE / 8;
            let (wave_len, workers) =
                if share_extensions { (1, job.workers) } else { (WAVE, Workers::ONE) };

            let stretches = std::iter::from_fn(|| cursor.next(blocks * period)).take(wave_len);
            let mut wave: SmallVec<[(Stretch, Match, usize); WAVE]> =
                stretches.map(|stretch| (stretch, Match::default(), 0)).collect();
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
            let nanos =
                wave.len() * blocks * (plan.step * NANOS_PER_PROBE + period.min(1 << 16) / 32);
            job.workers.run(wave.iter_mut(), nanos, |(stretch, best, probes)| {
                (*best, *probes) = prober.run(stretch);
            });
            for (_, best, probes) in wave {
                job.statistics.samples += probes as u64;
                job.offer(best.swapped_if(self.swapped));
            }
        }
        Ok(())
    }
}
