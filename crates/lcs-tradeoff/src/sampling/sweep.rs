//! A *sweep* is one pass of sampling: it makes a table of each piece of one text in turn, and
//! probes it with all of the other.
//!
//! Afterwards, every match that reaches the threshold and beats the best lies within the hard
//! ranges that the sweep returns, unless the best has reached the round's cap.

use lcs_runtime::{ALONE, MOST_TASKS, Step};
use smallvec::SmallVec;

use super::hard::{HardCells, HardRanges};
use super::layout::table_bytes;
use super::plan::Plan;
use super::probe::{Findings, Prober};
use super::samples::Samples;
use super::sketch::Sketch;
use super::table::Table;
use crate::Symbol;
use crate::costs::{NANOS_PER_PROBE, comparison_nanos, page_fault_nanos};
use crate::descent::Round;
use crate::job::Job;
use crate::order::Order;
use crate::regions::{Chunk, Cursor, Regions};

/// The first superstep has only this many tasks. So has each that follows one whose text was mostly
/// hard. That shows cheaply whether the text ahead is hard.
const FEWEST_TASKS: usize = 2;
const PROBES_PER_TASK: std::ops::Range<usize> = 1 << 10..1 << 17;

#[derive(Clone, Copy)]
pub(super) struct Sweep<'a, S> {
    pub(super) indexed: Regions<'a, S>,
    pub(super) probed: Regions<'a, S>,
    /// The order that puts the indexed text first.
    pub(super) order: Order,
    pub(super) gram_len: usize,
    pub(super) round: Round,
    /// If given, hits are extended on this in place of the indexed text. The job's best match is
    /// then only an estimate, and the matches that were hit are left among the sketch's candidates.
    pub(super) sketch: Option<&'a Sketch>,
}

impl<S: Symbol> Sweep<'_, S> {
    /// Solves the round, except for matches that lie within the returned ranges of the probed text.
    /// Also returns the estimated nanoseconds spent on checking hits.
    pub(super) fn run<'j>(&self, job: &mut Job<'j, S>) -> Step<(HardRanges<'j>, usize)> {
        let (hard, _charge) =
            HardCells::new(job.ledger, self.probed.text.len(), self.round.threshold);
        let work = self.probe_pieces(job, &hard)?;
        // A match is missed only if the probe that should find it was marked hard. Widening the
        // marks by a threshold makes them cover the match.
        Ok((hard.into_ranges(job.ledger, self.round.raised(job).threshold), work))
    }

    fn probe_pieces(&self, job: &mut Job<S>, hard: &HardCells) -> Step<usize> {
        let bytes = job.ledger.available() - Samples::heap_bytes(self.indexed);
        let lens = [self.indexed.len(), self.probed.len()];
        let plan = Plan::new(lens, self.round.threshold, self.gram_len, bytes)
            .with_substitutes(self.round.threshold);
        let (samples, _charge) = Samples::new(job.ledger, self.indexed, plan);
        let plan = if samples.len > plan.capacity {
            plan.with_overlap(self.round.threshold)
        } else {
            plan
        };
        let Some(first) = samples.pieces(plan).next() else { return Ok(0) };
        let _charge = job.ledger.charge(table_bytes(first.len()));
        let mut table = Table::new(&samples, plan, first.len(), job.seed)?;
        let mut work = 0;
        for piece in samples.pieces(plan) {
            let done = |of_piece: f64| {
                (piece.start as f64 + of_piece * piece.len() as f64) / samples.len as f64
            };
            self.round.check_outgrown(job, done(0.0))?;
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
        let mut tasks = FEWEST_TASKS;
        let mut hard_streak = 0;
        let mut work = 0;
        while !cursor.is_done() && job.best.len < self.round.cap {
            job.report(done(cursor.passed as f64 / total as f64))?;
            let before = cursor.passed;
            let (hard_len, superstep_work) =
                self.probe_superstep(job, table, plan, hard, &mut cursor, tasks);
            work += superstep_work;
            let covered = cursor.passed - before;
            if hard_len < covered - covered / 4 {
                (tasks, hard_streak) = (MOST_TASKS.min(8 * tasks), 0);
                continue;
            }
            // Hard text tends to continue, so as much as has been hard in a row is marked without
            // probing. The length skipped is a multiple of p, as every chunk's is, so that later
            // blocks of probes stay aligned with earlier ones.
            (tasks, hard_streak) = (FEWEST_TASKS, hard_streak + covered);
            if let Some(skipped) = cursor.next(hard_streak.next_multiple_of(plan.step)) {
                hard_streak += skipped.within.len();
                hard.mark(skipped.within);
            }
        }
        Ok(work)
    }

    /// Probes the next `tasks` chunks side by side. Returns how many of their symbols were hard,
    /// and the metered work.
    fn probe_superstep(
        &self,
        job: &mut Job<S>,
        table: &Table<S>,
        plan: Plan,
        hard: &HardCells,
        cursor: &mut Cursor<S>,
        tasks: usize,
    ) -> (usize, usize) {
        let threshold = self.round.raised(job).threshold;
        let spacing = plan.spacing(threshold);
        let probes = self.probed.len().div_ceil(spacing) * plan.step;
        let task_probes =
            (probes / (2 * MOST_TASKS)).clamp(PROBES_PER_TASK.start, PROBES_PER_TASK.end);
        let blocks = task_probes.div_ceil(plan.step);
        // If extending one match costs more than all probes together, run one task at a time and
        // let the threads share each extension. A match that several tasks would hit is then
        // extended only once.
        let share_extensions = comparison_nanos::<S>(threshold) > probes * NANOS_PER_PROBE;
        let (tasks, workers) = if share_extensions { (1, job.workers) } else { (tasks, &ALONE) };

        let chunks = std::iter::from_fn(|| cursor.next(blocks * spacing)).take(tasks);
        let mut superstep: SmallVec<[(Chunk, Findings); MOST_TASKS]> =
            chunks.map(|chunk| (chunk, Findings::default())).collect();
        let prober = Prober {
            texts: self.order.of_texts(job.texts),
            sketch: self.sketch,
            table,
            plan,
            hard,
            round: self.round,
            needed: job.needed(),
            known: self.order.of_match(job.best),
            workers,
        };
        let nanos = (superstep.len() * blocks)
            .saturating_mul(plan.step * NANOS_PER_PROBE + page_fault_nanos(spacing));
        job.workers
            .run(superstep.iter_mut(), nanos, |(chunk, findings)| *findings = prober.run(chunk));
        for (_, findings) in &superstep {
            job.statistics.samples += findings.probes as u64;
            let found = self.order.of_match(findings.best);
            if self.sketch.is_some() { job.best.improve(found) } else { job.offer(found) }
        }
        superstep
            .iter()
            .fold((0, 0), |sum, (_, findings)| (sum.0 + findings.hard_len, sum.1 + findings.work))
    }
}
