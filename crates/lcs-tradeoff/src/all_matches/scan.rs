//! Threads probe stretches into bounded buffers, and the calling thread reports them in order.

use std::ops::Range;

use bitvec::BitArr;
use smallvec::SmallVec;

use super::{Crowd, Finisher};
use crate::extension::Texts;
use crate::regions::{Regions, Stretch};
use crate::runtime::{Charge, Job, Step, WAVE, with_capacity};
use crate::sampling::{BATCH, Blocks, Join, LONGEST_CHAIN, Plan, Table};
use crate::{Match, Symbol};

const MOST_BUFFERED: usize = 1 << 12;
const PROBES_PER_TASK: Range<usize> = 1 << 7..1 << 16;
const NANOS_PER_PROBE: usize = 6;
/// Threads extend this far past N. The rest is left to the [`Finisher`], which knows shortcuts.
const MOST_EXTENDED: usize = 512;

/// Comparisons of this length count against the allowance; shorter ones cost about a probe.
const LONG_COMPARISON: usize = 1024;
/// What long comparisons may read for each symbol that the probes stand for.
const READS_PER_SYMBOL: usize = 64;

/// A set of the probes of one batch.
type Probes = BitArr!(for BATCH);

pub(super) struct Scanner<'a, S> {
    rule: Rule<'a, S>,
    /// A match of length 0 stands for a probe, at `b_start`, that is left to the [`Crowd`].
    buffers: SmallVec<[Vec<Match>; WAVE]>,
    probes_per_task: usize,
    _charge: Charge<'a>,
}

/// Decides which pairs of a sample and a probe report a match.
#[derive(Clone, Copy)]
struct Rule<'a, S> {
    texts: Texts<'a, S>,
    plan: Plan,
    min_len: usize,
    period: usize,
}

impl<'a, S: Symbol> Scanner<'a, S> {
    /// `bytes` has room for the matches of one probe at least.
    pub(super) fn new(
        job: &Job<'a, S>,
        texts: Texts<'a, S>,
        plan: Plan,
        bytes: usize,
    ) -> Step<Self> {
        let period = plan.period(job.min_length);
        let probes = texts.b.len().div_ceil(period) * plan.step;
        let room =
            (bytes / size_of::<Match>()).min(WAVE * MOST_BUFFERED).min(probes.max(LONGEST_CHAIN));
        let count = (room / (8 * LONGEST_CHAIN)).clamp(1, WAVE);
        let _charge = job.ledger.charge(room * size_of::<Match>());
        let buffers = (0..count).map(|_| with_capacity(room / count)).collect::<Step<_>>()?;
        let rule = Rule { texts, plan, min_len: job.min_length, period };
        Ok(Self { rule, buffers, probes_per_task: 8 * PROBES_PER_TASK.start, _charge })
    }

    /// Probes `table` with the whole text. `progress` is the part of the search that this is.
    pub(super) fn scan(
        &mut self,
        job: &mut Job<S>,
        table: &Table<S>,
        progress: Range<f64>,
        crowd: &mut Crowd<S>,
        finisher: &mut Finisher<S>,
    ) -> Step {
        let rule = self.rule;
        let mut cursor = Regions::whole(rule.texts.b).cursor();
        job.statistics.samples +=
            (rule.texts.b.len().div_ceil(rule.period) * rule.plan.step) as u64;
        while !cursor.is_done() {
            let fraction = cursor.passed as f64 / rule.texts.b.len() as f64;
            job.report(progress.start + (progress.end - progress.start) * fraction)?;
            let stretch_len = self.probes_per_task.div_ceil(rule.plan.step) * rule.period;
            let blocks = |stretch: Stretch| Blocks::new(&stretch, rule.plan);
            let mut wave: SmallVec<[(Option<Blocks>, &mut Vec<Match>); WAVE]> =
                (self.buffers.iter_mut())
                    .map_while(|buffer| Some((Some(blocks(cursor.next(stretch_len)?)), buffer)))
                    .collect();
            let nanos = wave.len() * self.probes_per_task * NANOS_PER_PROBE;
            job.workers
                .run(wave.iter_mut(), nanos, |(rest, buffer)| rule.fill(table, rest, buffer));

            let (tasks, mut overflows) = (wave.len(), 0);
            for (mut rest, buffer) in wave {
                overflows += usize::from(rest.is_some());
                while !buffer.is_empty() {
                    for found in buffer.drain(..) {
                        match found.len {
                            0 => crowd.add_probe(job, table, found.b_start, finisher)?,
                            _ => drop(finisher.extend_and_report(job, found)?),
                        }
                    }
                    job.heartbeat()?;
                    rule.fill(table, &mut rest, buffer);
                }
            }
            // What overflows a buffer is probed by one thread, so tasks shrink where matches are dense.
            let resized = if overflows > tasks / 8 {
                self.probes_per_task / 2
            } else {
                self.probes_per_task * 2
            };
            self.probes_per_task = resized.clamp(PROBES_PER_TASK.start, PROBES_PER_TASK.end);
        }
        Ok(())
    }
}

impl<S: Symbol> Rule<'_, S> {
    /// Probes until `rest` is done or `buffer` is full, in order of probe and then of sample.
    fn fill(&self, table: &Table<S>, rest: &mut Option<Blocks>, buffer: &mut Vec<Match>) {
        let (mut batch, mut join) = ([0; BATCH], Join::new());
        while let Some(blocks) = rest {
            let batch_start = blocks.clone();
            let probes = blocks.next_batch(self.texts.b, self.period, &mut batch);
            if probes.is_empty() {
                *rest = None;
            }
            let (pending, is_deferred) = self.pending(table, probes, &mut join);
            for probe in pending.iter_ones() {
                let (y, kept) = (probes[probe], buffer.len());
                if buffer.capacity() - kept < LONGEST_CHAIN {
                    rest.insert(batch_start).skip_to(y, self.period);
                    return;
                }
                let hash = table.hash(self.texts.b, y);
                if is_deferred || table.is_crowded(hash) {
                    buffer.push(Match::new(0, y, 0));
                } else {
                    let samples = table.candidates(hash);
                    buffer.extend(
                        samples
                            .map(|x| self.extend(x, y, MOST_EXTENDED))
                            .filter(|found| self.reports(found, y)),
                    );
                    buffer[kept..].sort_unstable();
                }
            }
        }
    }

    /// The probes that report a match or meet a crowd. If telling them apart reads too much, it
    /// returns all that hit a sample, and true. Neither depends on the order of the join's pairs.
    #[inline(always)]
    fn pending(&self, table: &Table<S>, probes: &[usize], join: &mut Join) -> (Probes, bool) {
        let covered = probes.len().saturating_mul(self.period / self.plan.step);
        let allowance = covered.saturating_mul(READS_PER_SYMBOL).max(8 * self.min_len);
        let (mut hit, mut reporting, mut read) = (Probes::ZERO, Probes::ZERO, 0);
        let crowded = join.run(table, self.texts.b, probes, |x, probe| {
            hit.set(probe, true);
            if read <= allowance {
                let found = self.extend(x, probes[probe], 0);
                read += if found.len >= LONG_COMPARISON { found.len } else { 0 };
                if self.reports(&found, probes[probe]) {
                    reporting.set(probe, true);
                }
            }
        });
        let mut pending = if read > allowance { hit } else { reporting };
        crowded.iter().for_each(|&probe| pending.set(probe.into(), true));
        (pending, read > allowance)
    }

    /// The match through this pair, followed as far as [`Self::reports`] needs and for `beyond`
    /// symbols more.
    #[inline(always)]
    fn extend(&self, x: usize, y: usize, beyond: usize) -> Match {
        let left = self.texts.left(x, y, self.period);
        let most_right = if left < self.period { self.min_len - left + beyond } else { 0 };
        Match::new(x - left, y - left, left + self.texts.right(x, y, most_right))
    }

    /// Whether the probe at `y` is the one to report `found`.
    #[inline(always)]
    fn reports(&self, found: &Match, y: usize) -> bool {
        found.len >= self.min_len && y - found.b_start < self.period
    }
}
