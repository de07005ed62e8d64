//! Joins the probes that cost too much pair by pair with their samples, a bounded batch of each at
//! a time. Most have met a crowd; the others overran the meter on long comparisons.

use std::ops::ControlFlow;

use sparse_suffix_tree::Sorter;

use super::Finisher;
use super::repeats::{Progression, Repeats};
use crate::Symbol;
use crate::anchors::AnchorTries;
use crate::extension::Texts;
use crate::runtime::{Charge, Halt, Job, Ledger, Step, largest_fitting};
use crate::sampling::{BATCH, Join, Table};

/// Larger batches gain little, and would keep a cancelled search waiting.
const MOST_PER_BATCH: usize = 1 << 20;

pub(super) struct Crowd<'a, S> {
    texts: Texts<'a, S>,
    ledger: &'a Ledger,
    /// m and N: how far a pair's contexts matter, to the left and to the right.
    reach: [usize; 2],
    batch_len: usize,
    /// Allocated when the first crowd is met.
    batches: Option<Batches<'a, S>>,
}

struct Batches<'a, S> {
    samples: Repeats<'a, S>,
    probes: Repeats<'a, S>,
    /// Whether a probe without a crowd has come, so that any sample may be its partner.
    needs_uncrowded: bool,
    /// Whether `samples` holds all that are needed of the table, and can be used again.
    holds_all_samples: bool,
    _charge: Charge<'a>,
}

fn heap_bytes(batch_len: usize) -> usize {
    2 * batch_len * size_of::<Progression>() + AnchorTries::enumeration_heap_bytes(2 * batch_len)
}

impl<'a, S: Symbol> Crowd<'a, S> {
    pub(super) fn new(job: &Job<'a, S>, texts: Texts<'a, S>, period: usize, bytes: usize) -> Self {
        let batch_len =
            largest_fitting(bytes, MOST_PER_BATCH.min(texts.b.len() / 8 + 16), heap_bytes);
        Self {
            texts,
            ledger: job.ledger,
            reach: [period, job.min_length],
            batch_len,
            batches: None,
        }
    }

    pub(super) fn add_probe(
        &mut self,
        job: &mut Job<S>,
        table: &Table<S>,
        position: usize,
        finisher: &mut Finisher<S>,
    ) -> Step {
        let batches = self.batches.get_or_insert_with(|| Batches {
            _charge: self.ledger.charge(heap_bytes(self.batch_len)),
            samples: Repeats::new(self.texts.a, self.reach, self.batch_len),
            probes: Repeats::new(self.texts.b, self.reach, self.batch_len),
            needs_uncrowded: false,
            holds_all_samples: false,
        });
        let hash = table.hash(self.texts.b, position);
        if !batches.needs_uncrowded && !table.is_crowded(hash) {
            (batches.needs_uncrowded, batches.holds_all_samples) = (true, false);
        }
        batches.probes.add(position, hash);
        if batches.probes.is_full() { self.flush(job, table, finisher) } else { Ok(()) }
    }

    /// Reports what is still waiting, before the table changes.
    pub(super) fn end_piece(
        &mut self,
        job: &mut Job<S>,
        table: &Table<S>,
        finisher: &mut Finisher<S>,
    ) -> Step {
        self.flush(job, table, finisher)?;
        if let Some(batches) = &mut self.batches {
            (batches.needs_uncrowded, batches.holds_all_samples) = (false, false);
        }
        Ok(())
    }

    fn flush(&mut self, job: &mut Job<S>, table: &Table<S>, finisher: &mut Finisher<S>) -> Step {
        let (texts, reach) = (self.texts, self.reach);
        let Some(batches) =
            self.batches.as_mut().filter(|batches| !batches.probes.progressions.is_empty())
        else {
            return Ok(());
        };
        if !batches.holds_all_samples {
            batches.holds_all_samples = true;
            batches.samples.clear();
            for_each_sample(table, texts.a, batches.needs_uncrowded, |position| {
                if batches.samples.is_full() {
                    batches.join(job, texts, reach, finisher)?;
                    batches.holds_all_samples = false;
                    batches.samples.clear();
                }
                batches.samples.add(position, table.hash(texts.a, position));
                Ok(())
            })?;
        }
        batches.join(job, texts, reach, finisher)?;
        batches.probes.clear();
        Ok(())
    }
}

/// Visits the crowded samples of `text` from left to right, and the others too if asked.
fn for_each_sample<S: Symbol>(
    table: &Table<S>,
    text: &[S],
    uncrowded_too: bool,
    mut visit: impl FnMut(usize) -> Step,
) -> Step {
    let mut samples = table.samples();
    if uncrowded_too {
        return samples.try_for_each(visit);
    }
    let (mut batch, mut join) = ([0; BATCH], Join::new());
    loop {
        let len = batch.iter_mut().zip(&mut samples).map(|(slot, sample)| *slot = sample).count();
        if len == 0 {
            return Ok(());
        }
        let crowded = join.crowded(table, text, &batch[..len]);
        crowded.iter().try_for_each(|&index| visit(batch[usize::from(index)]))?;
    }
}

impl<S: Symbol> Batches<'_, S> {
    fn join(
        &self,
        job: &mut Job<S>,
        texts: Texts<S>,
        reach: [usize; 2],
        finisher: &mut Finisher<S>,
    ) -> Step {
        job.heartbeat()?;
        let (samples, probes) = (&self.samples.progressions, &self.probes.progressions);
        job.statistics.anchored_rounds = 1;
        job.statistics.anchors += (samples.len() + probes.len()) as u64;
        let anchors =
            [samples, probes].map(|list| list.iter().map(|progression| progression.first));
        let tries =
            AnchorTries::new(texts, anchors, reach, Sorter::las_vegas(job.seed), job.workers);
        let [period, min_len] = reach;
        let flow = tries.for_each_pair::<S>(min_len, period, &mut |pair| {
            for x in samples[pair.a].positions() {
                for y in probes[pair.b].positions() {
                    if finisher.extend_and_report(job, pair.to_match(x, y)).is_err() {
                        return ControlFlow::Break(());
                    }
                }
            }
            ControlFlow::Continue(())
        });
        if flow.is_break() { Err(Halt::Cancelled) } else { Ok(()) }
    }
}
