//! Probes the table with the whole of the other text, and passes on what the probes find.
//!
//! Only the calling thread may report matches, and their order must not depend on the threads. So
//! each task probes one chunk into a buffer of its own, and the calling thread then empties the
//! buffers in order. If a task stopped at a full buffer, the calling thread also probes the rest of
//! its chunk.

use std::num::NonZero;
use std::ops::Range;

use bitvec::BitArr;
use lcs_runtime::{Charge, MOST_TASKS, Step, with_capacity};
use smallvec::SmallVec;

use super::deferred::Deferred;
use super::finish::Finisher;
use crate::costs::NANOS_PER_PROBE;
use crate::extension::Texts;
use crate::job::Job;
use crate::regions::{Chunk, Regions};
use crate::sampling::{BATCH, Blocks, Join, LONGEST_CHAIN, Plan, Table};
use crate::{Match, Symbol};

const MOST_BUFFERED: usize = 1 << 12;
const PROBES_PER_TASK: Range<usize> = 1 << 7..1 << 16;
/// Threads extend this far past N. The rest is left to the [`Finisher`], which knows shortcuts.
const MOST_EXTENDED: usize = 512;

/// Comparisons of this length count against the allowance; shorter ones cost about a probe.
const LONG_COMPARISON: usize = 1024;
/// The allowance of a batch of probes: long comparisons may read this many symbols for each symbol
/// of the text that the batch covers.
const READS_PER_SYMBOL: usize = 64;

/// A set of the probes of one batch.
type Probes = BitArr!(for BATCH);

/// What a task leaves in its buffer for the calling thread.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Finding {
    /// The start of a match to report. Its length is never 0, which lets the compiler fit this enum
    /// in three words.
    Prefix { a_start: usize, b_start: usize, len: NonZero<usize> },
    /// A probe that is left to [`Deferred`].
    Probe { position: usize },
}

impl Finding {
    fn prefix(Match { a_start, b_start, len }: Match) -> Option<Self> {
        Some(Self::Prefix { a_start, b_start, len: NonZero::new(len)? })
    }
}

pub(super) struct Scanner<'a, S> {
    rule: Rule<'a, S>,
    buffers: SmallVec<[Vec<Finding>; MOST_TASKS]>,
    probes_per_task: usize,
    _charge: Charge<'a>,
}

/// Decides which pairs of a sample and a probe report a match.
#[derive(Clone, Copy)]
struct Rule<'a, S> {
    texts: Texts<'a, S>,
    plan: Plan,
    min_len: usize,
    spacing: usize,
}

impl<'a, S: Symbol> Scanner<'a, S> {
    /// `bytes` has room for the matches of one probe at least.
    pub(super) fn new(
        job: &Job<'a, S>,
        texts: Texts<'a, S>,
        plan: Plan,
        bytes: usize,
    ) -> Step<Self> {
        let spacing = plan.spacing(job.min_length);
        let probes = texts.b.len().div_ceil(spacing) * plan.step;
        let room = (bytes / size_of::<Finding>())
            .min(MOST_TASKS * MOST_BUFFERED)
            .min(probes.max(LONGEST_CHAIN));
        let count = (room / (8 * LONGEST_CHAIN)).clamp(1, MOST_TASKS);
        let _charge = job.ledger.charge(room * size_of::<Finding>());
        let buffers = (0..count).map(|_| with_capacity(room / count)).collect::<Step<_>>()?;
        let rule = Rule { texts, plan, min_len: job.min_length, spacing };
        Ok(Self { rule, buffers, probes_per_task: 8 * PROBES_PER_TASK.start, _charge })
    }

    /// Probes `table` with the whole text. `progress` is the range of the whole search's progress
    /// that this scan stands for.
    pub(super) fn scan(
        &mut self,
        job: &mut Job<S>,
        table: &Table<S>,
        progress: Range<f64>,
        deferred: &mut Deferred<S>,
        finisher: &mut Finisher<S>,
    ) -> Step {
        let rule = self.rule;
        let mut cursor = Regions::whole(rule.texts.b).cursor();
        job.statistics.samples +=
            (rule.texts.b.len().div_ceil(rule.spacing) * rule.plan.step) as u64;
        while !cursor.is_done() {
            let fraction = cursor.passed as f64 / rule.texts.b.len() as f64;
            job.report(progress.start + (progress.end - progress.start) * fraction)?;
            let chunk_len = self.probes_per_task.div_ceil(rule.plan.step) * rule.spacing;
            let blocks = |chunk: Chunk| Blocks::new(&chunk, rule.plan);
            let mut superstep: SmallVec<[(Option<Blocks>, &mut Vec<Finding>); MOST_TASKS]> =
                (self.buffers.iter_mut())
                    .map_while(|buffer| Some((Some(blocks(cursor.next(chunk_len)?)), buffer)))
                    .collect();
            let nanos = superstep.len() * self.probes_per_task * NANOS_PER_PROBE;
            job.workers
                .run(superstep.iter_mut(), nanos, |(rest, buffer)| rule.fill(table, rest, buffer));

            let (tasks, mut overflows) = (superstep.len(), 0);
            for (mut rest, buffer) in superstep {
                overflows += usize::from(rest.is_some());
                while !buffer.is_empty() {
                    for finding in buffer.drain(..) {
                        match finding {
                            Finding::Prefix { a_start, b_start, len } => {
                                let prefix = Match::new(a_start, b_start, len.get());
                                finisher.extend_and_report(job, prefix)?;
                            }
                            Finding::Probe { position } => {
                                deferred.add_probe(job, table, position, finisher)?
                            }
                        }
                    }
                    job.heartbeat()?;
                    rule.fill(table, &mut rest, buffer);
                }
            }
            // The calling thread alone probes whatever overflows a buffer, so tasks shrink where
            // matches are dense.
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

/// The order of a chain in the table varies from run to run, but that of the output must not.
fn sort(findings: &mut [Finding]) {
    findings.sort_unstable();
}

impl<S: Symbol> Rule<'_, S> {
    /// Probes until `rest` is done or `buffer` is full, in order of probe and then of sample.
    fn fill(&self, table: &Table<S>, rest: &mut Option<Blocks>, buffer: &mut Vec<Finding>) {
        let (mut batch, mut join) = ([0; BATCH], Join::new());
        while let Some(blocks) = rest {
            let batch_start = blocks.clone();
            let probes = blocks.next_batch(self.texts.b, self.spacing, &mut batch);
            if probes.is_empty() {
                *rest = None;
            }
            let (pending, is_deferred) = self.pending(table, probes, &mut join);
            for probe in pending.iter_ones() {
                let y = probes[probe];
                let kept = buffer.len();
                if buffer.capacity() - kept < LONGEST_CHAIN {
                    rest.insert(batch_start).skip_to(y, self.spacing);
                    return;
                }
                let hash = table.hash(self.texts.b, y);
                if is_deferred || table.is_frequent(hash) {
                    buffer.push(Finding::Probe { position: y });
                } else {
                    let samples = table.candidates(hash);
                    buffer.extend(
                        samples
                            .map(|x| self.extend(x, y, MOST_EXTENDED))
                            .filter(|found| self.reports(found, y))
                            .filter_map(Finding::prefix),
                    );
                    sort(&mut buffer[kept..]);
                }
            }
        }
    }

    /// A first, batched look at the probes. Returns those that need a second: the ones that report
    /// a match or have a frequent gram.
    ///
    /// If comparing the hits reads more than the allowance, it returns every probe with a hit
    /// instead, and true to say that all of them should be deferred. Neither result depends on the
    /// order in which the hits come.
    #[inline(always)]
    fn pending(&self, table: &Table<S>, probes: &[usize], join: &mut Join) -> (Probes, bool) {
        let covered = probes.len().saturating_mul(self.spacing / self.plan.step);
        let allowance = covered.saturating_mul(READS_PER_SYMBOL).max(8 * self.min_len);
        let (mut hit, mut reporting, mut read) = (Probes::ZERO, Probes::ZERO, 0);
        let frequent = join.run(table, self.texts.b, probes, |x, probe| {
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
        frequent.iter().for_each(|&probe| pending.set(probe.into(), true));
        (pending, read > allowance)
    }

    /// The match through this pair, followed as far as [`Self::reports`] needs and for `beyond`
    /// symbols more.
    #[inline(always)]
    fn extend(&self, x: usize, y: usize, beyond: usize) -> Match {
        let left = self.texts.left(x, y, self.spacing);
        let most_right = if left < self.spacing { self.min_len - left + beyond } else { 0 };
        Match::new(x - left, y - left, left + self.texts.right(x, y, most_right))
    }

    /// Whether the probe at `y` is the one to report `found`.
    #[inline(always)]
    fn reports(&self, found: &Match, y: usize) -> bool {
        found.len >= self.min_len && y - found.b_start < self.spacing
    }
}
