//! Handles the probes that would cost too much hit by hit.
//!
//! Most have a frequent gram; the others have hits that take long to compare. Such probes are
//! collected into a batch of bounded size. When it is full, it is joined with the table's samples,
//! also a batch at a time, through the two tries of the anchored problem. The tries list exactly
//! the pairs that report a match, so the time follows the output and not the number of hits.

use std::ops::ControlFlow;

use sparse_suffix_tree::Sorter;

use super::finish::Finisher;
use super::progressions::{Progression, Progressions};
use crate::Symbol;
use crate::anchors::AnchorTries;
use crate::extension::Texts;
use crate::job::Job;
use crate::runtime::{Charge, Halt, Ledger, Step, largest_fitting};
use crate::sampling::{BATCH, Join, Table};

/// Larger batches gain little, and would keep a cancelled search waiting.
const MOST_PER_BATCH: usize = 1 << 20;

pub(super) struct Deferred<'a, S> {
    texts: Texts<'a, S>,
    ledger: &'a Ledger,
    /// How far the text around a pair matters: m symbols to the left and N to the right.
    reach: [usize; 2],
    batch_len: usize,
    /// Allocated when the first probe is deferred.
    batches: Option<Batches<'a, S>>,
}

struct Batches<'a, S> {
    samples: Progressions<'a, S>,
    probes: Progressions<'a, S>,
    /// Whether a probe with a gram that is not frequent has been deferred. Until then, only the
    /// samples with frequent grams can be partners.
    needs_rare: bool,
    /// Whether `samples` holds every sample of the table that is needed, so that the next batch of
    /// probes can use it again.
    holds_all_samples: bool,
    _charge: Charge<'a>,
}

fn heap_bytes(batch_len: usize) -> usize {
    2 * batch_len * size_of::<Progression>() + AnchorTries::enumeration_heap_bytes(2 * batch_len)
}

impl<'a, S: Symbol> Deferred<'a, S> {
    pub(super) fn new(job: &Job<'a, S>, texts: Texts<'a, S>, spacing: usize, bytes: usize) -> Self {
        let batch_len =
            largest_fitting(bytes, MOST_PER_BATCH.min(texts.b.len() / 8 + 16), heap_bytes);
        Self {
            texts,
            ledger: job.ledger,
            reach: [spacing, job.min_length],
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
            samples: Progressions::new(self.texts.a, self.reach, self.batch_len),
            probes: Progressions::new(self.texts.b, self.reach, self.batch_len),
            needs_rare: false,
            holds_all_samples: false,
        });
        let hash = table.hash(self.texts.b, position);
        if !batches.needs_rare && !table.is_frequent(hash) {
            (batches.needs_rare, batches.holds_all_samples) = (true, false);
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
            (batches.needs_rare, batches.holds_all_samples) = (false, false);
        }
        Ok(())
    }

    /// Reports the matches of the waiting probes, and forgets those.
    fn flush(&mut self, job: &mut Job<S>, table: &Table<S>, finisher: &mut Finisher<S>) -> Step {
        let (texts, reach) = (self.texts, self.reach);
        let Some(batches) = self.batches.as_mut().filter(|batches| !batches.probes.list.is_empty())
        else {
            return Ok(());
        };
        if !batches.holds_all_samples {
            batches.holds_all_samples = true;
            batches.samples.clear();
            for_each_sample(table, texts.a, batches.needs_rare, |position| {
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

/// Visits the samples of `text` with frequent grams from left to right, and with `rare_too` the
/// others as well.
fn for_each_sample<S: Symbol>(
    table: &Table<S>,
    text: &[S],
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
        let frequent = join.frequent(table, text, &batch[..len]);
        frequent.iter().try_for_each(|&index| visit(batch[usize::from(index)]))?;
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
        let (samples, probes) = (&self.samples.list, &self.probes.list);
        job.statistics.anchored_rounds = 1;
        job.statistics.anchors += (samples.len() + probes.len()) as u64;
        let first = |progression: &Progression| progression.first;
        let anchors = [samples.iter().map(first), probes.iter().map(first)];
        let tries =
            AnchorTries::new(texts, anchors, reach, Sorter::las_vegas(job.seed), job.workers);
        let [spacing, min_len] = reach;
        let flow = tries.for_each_pair::<S>(min_len, spacing, &mut |pair| {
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
