//! Handles the probes that would cost too much hit by hit.
//!
//! Most have a frequent gram; the others have hits that take long to compare. Such probes are
//! collected into a batch of bounded size. When it is full, it is joined with the table's samples,
//! also a batch at a time, through the two tries of the anchored problem. The tries list exactly
//! the pairs that report a match, so the time follows the output and not the number of hits.

use std::ops::ControlFlow;

use lcs_runtime::{Charge, Halt, Ledger, Step, largest_fitting};
use sparse_suffix_tree::Sorter;

use super::finish::Finisher;
use super::progressions::{Progression, Progressions};
use crate::Symbol;
use crate::anchors::AnchorTries;
use crate::extension::Texts;
use crate::job::Job;
use crate::sampling::{BATCH, Join, Table};

/// Larger batches gain little, and would keep a cancelled search waiting.
const MOST_PER_BATCH: usize = 1 << 20;

pub(super) struct Deferred<'a, S> {
    /// These two lists get their room when the first probe is deferred.
    samples: Progressions<'a, S>,
    probes: Progressions<'a, S>,
    batch_len: usize,
    /// Whether a probe with a gram that is not frequent has been deferred. Until then, only the
    /// samples with frequent grams can be partners.
    needs_rare: bool,
    /// Whether `samples` holds every sample of the table that is needed, so that the next batch of
    /// probes can use it again.
    holds_all_samples: bool,
    ledger: &'a Ledger,
    charge: Option<Charge<'a>>,
}

fn heap_bytes(batch_len: usize) -> usize {
    2 * batch_len * size_of::<Progression>() + AnchorTries::enumeration_heap_bytes(2 * batch_len)
}

impl<'a, S: Symbol> Deferred<'a, S> {
    pub(super) fn new(job: &Job<'a, S>, texts: Texts<'a, S>, spacing: usize, bytes: usize) -> Self {
        let most = MOST_PER_BATCH.min(texts.b.len() / 8 + 16);
        // The text around a pair matters for m symbols to the left and N to the right.
        let reach = [spacing, job.min_length];
        Self {
            samples: Progressions::new(texts.a, reach),
            probes: Progressions::new(texts.b, reach),
            batch_len: largest_fitting(bytes, most, heap_bytes),
            needs_rare: false,
            holds_all_samples: false,
            ledger: job.ledger,
            charge: None,
        }
    }

    pub(super) fn add_probe(
        &mut self,
        job: &mut Job<S>,
        table: &Table<S>,
        position: usize,
        finisher: &mut Finisher<S>,
    ) -> Step {
        if self.charge.is_none() {
            self.charge = Some(self.ledger.charge(heap_bytes(self.batch_len)));
            self.samples.list.reserve_exact(self.batch_len);
            self.probes.list.reserve_exact(self.batch_len);
        }
        let hash = table.hash(self.probes.text, position);
        if !self.needs_rare && !table.is_frequent(hash) {
            (self.needs_rare, self.holds_all_samples) = (true, false);
        }
        self.probes.add(position, hash);
        if self.probes.is_full() { self.flush(job, table, finisher) } else { Ok(()) }
    }

    /// Reports what is still waiting, before the table changes.
    pub(super) fn end_piece(
        &mut self,
        job: &mut Job<S>,
        table: &Table<S>,
        finisher: &mut Finisher<S>,
    ) -> Step {
        self.flush(job, table, finisher)?;
        (self.needs_rare, self.holds_all_samples) = (false, false);
        Ok(())
    }

    /// Reports the matches of the waiting probes, and forgets those.
    fn flush(&mut self, job: &mut Job<S>, table: &Table<S>, finisher: &mut Finisher<S>) -> Step {
        if self.probes.list.is_empty() {
            return Ok(());
        }
        if !self.holds_all_samples {
            self.holds_all_samples = true;
            self.samples.clear();
            for_each_sample(table, self.needs_rare, |position| {
                if self.samples.is_full() {
                    self.join(job, finisher)?;
                    self.holds_all_samples = false;
                    self.samples.clear();
                }
                self.samples.add(position, table.hash(self.samples.text, position));
                Ok(())
            })?;
        }
        self.join(job, finisher)?;
        self.probes.clear();
        Ok(())
    }

    fn join(&self, job: &mut Job<S>, finisher: &mut Finisher<S>) -> Step {
        job.heartbeat()?;
        let texts = Texts { a: self.samples.text, b: self.probes.text };
        let reach @ [spacing, min_len] = self.samples.reach;
        let (samples, probes) = (&self.samples.list, &self.probes.list);
        job.statistics.anchored_rounds = 1;
        job.statistics.anchors += (samples.len() + probes.len()) as u64;
        let first = |progression: &Progression| progression.first;
        let anchors = [samples.iter().map(first), probes.iter().map(first)];
        let tries =
            AnchorTries::new(texts, anchors, reach, Sorter::las_vegas(job.seed), job.workers);
        let (flow, steps) = tries.for_each_pair(min_len, spacing, &mut |pair| {
            for x in samples[pair.a].positions() {
                for y in probes[pair.b].positions() {
                    if finisher.extend_and_report(job, pair.to_match(x, y)).is_err() {
                        return ControlFlow::Break(());
                    }
                }
            }
            ControlFlow::Continue(())
        });
        S::tally(steps);
        if flow.is_break() { Err(Halt::Cancelled) } else { Ok(()) }
    }
}

/// Visits the samples with frequent grams from left to right, and with `rare_too` the others too.
fn for_each_sample<S: Symbol>(
    table: &Table<S>,
    rare_too: bool,
    mut visit: impl FnMut(usize) -> Step,
) -> Step {
    let mut samples = table.samples();
    if rare_too {
        return samples.try_for_each(visit);
    }
    let (mut batch, mut join) = ([0; BATCH], Join::new());
    loop {
        let len = batch.iter_mut().zip(&mut samples).map(|(slot, sample)| *slot = sample).count();
        if len == 0 {
            return Ok(());
        }
        let frequent = join.frequent(table, table.samples.text, &batch[..len]);
        frequent.iter().try_for_each(|&index| visit(batch[usize::from(index)]))?;
    }
}
