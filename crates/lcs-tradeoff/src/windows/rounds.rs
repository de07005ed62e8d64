//! One pass: the three rounds, each as tasks that the threads take in turn.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::confirm::Confirmer;
use super::extend::extend;
use super::memory::Memory;
use super::plan::Plan;
use super::scan::{self, Scan};
use super::settle::settle;
use super::span::{Division, Spans};
use crate::runtime::{Caller, Workers};
use crate::spill::{Buckets, Dealer, Store, drain_in_order, lock};
use crate::{Progress, Symbol};

/// The part of a pass that is done when each round begins, and when the last one ends.
const MILESTONES: [f64; 4] = [0.0, 0.55, 0.85, 1.0];
/// About what a pass takes for each symbol.
const NANOS_PER_SYMBOL: usize = 2;

pub(super) struct Pass<'a, S> {
    pub(super) plan: &'a Plan<'a, S>,
    pub(super) store: &'a Store<'a>,
    pub(super) workers: &'a Workers,
    pub(super) caller: Caller,
    pub(super) progress: Progress,
    /// The part of the search that this pass is.
    pub(super) fraction: Range<f64>,
}

impl<S: Symbol> Pass<'_, S> {
    /// Adds to the spans, and returns the number of anchors.
    pub(super) fn run(
        &self,
        memory: &mut Memory,
        scans: &[Scan],
        (division, spans): (Division, &Buckets),
    ) -> u64 {
        let (plan, store, window) = (self.plan, self.store, self.plan.rule.window);
        let total: usize =
            scans.iter().map(|scan| scan::count(scan.starts, plan.text, window)).sum();
        let (mut scanned, count) = (0, AtomicU64::new(0));
        let nanos = total.saturating_mul(NANOS_PER_SYMBOL);
        let mut on_each_thread = |work: &(dyn Fn(&mut [u64], &mut [u64]) + Sync)| {
            self.workers.run(memory.working.chunks_mut(memory.thread_words), nanos, |words| {
                let (blocks, area) = words.split_at_mut(plan.buckets * store.block_words);
                work(blocks, area);
            });
        };
        let [anchors, links] = [(); 2].map(|()| Buckets::new());

        for scan in scans {
            let tasks = scan.starts.iter().flat_map(|starts| starts.ranges(plan.text, window));
            let tasks = tasks.flat_map(|starts| cut(starts, plan.task_len));
            let tasks = Mutex::new(tasks.map(|task| {
                scanned += task.len();
                (task, scanned as f64 / total as f64)
            }));
            on_each_thread(&|blocks, _| {
                let dealer = Dealer::new(store, &anchors, blocks);
                count.fetch_add(scan.run(plan, &|| self.next(0, &tasks), dealer), Relaxed);
            });
        }

        let tasks = largest_first(&anchors);
        on_each_thread(&|blocks, area| {
            let next = &|| self.next(1, &tasks).map(|bucket| anchors.take(bucket));
            settle(plan, store, next, Dealer::new(store, &links, blocks), area);
        });

        let tasks = largest_first(&links);
        on_each_thread(&|blocks, area| {
            let mut spans = Spans { division, dealer: Dealer::new(store, spans, blocks) };
            while let Some(bucket) = self.next(2, &tasks) {
                let mut confirmer = Confirmer::new(plan);
                drain_in_order(store, links.take(bucket), area, &mut |links| match plan
                    .goal
                    .seeks_matches()
                {
                    _ if !plan.goes_on(store) => {}
                    true => extend(plan, links, &mut spans),
                    false => confirmer.confirm(links, &mut spans),
                });
                confirmer.close(&mut spans);
            }
        });
        count.into_inner()
    }

    /// The next task of a round, unless the search has stopped.
    fn next<T>(&self, round: usize, tasks: &Mutex<impl Iterator<Item = (T, f64)>>) -> Option<T> {
        let (task, done) = lock(tasks).next()?;
        if self.caller.is_this_thread() {
            let of_pass = MILESTONES[round] + done * (MILESTONES[round + 1] - MILESTONES[round]);
            let fraction =
                self.fraction.start + of_pass * (self.fraction.end - self.fraction.start);
            // A request to stop is seen below.
            let _ = self.plan.monitor.report(&Progress { fraction, ..self.progress });
        }
        self.plan.goes_on(self.store).then_some(task)
    }
}

/// Cuts a range at the multiples of `len`.
fn cut(Range { start, end }: Range<usize>, len: usize) -> impl Iterator<Item = Range<usize>> {
    (start / len..end.div_ceil(len))
        .map(move |index| start.max(index * len)..end.min((index + 1) * len))
}

/// The buckets that hold anything, each with the part of all words that is done after it. Starting
/// with the largest keeps one thread from being left alone with it.
fn largest_first(buckets: &Buckets) -> Mutex<impl Iterator<Item = (usize, f64)> + use<>> {
    let sizes = buckets.sizes();
    let filled = sizes.into_iter().zip(0u16..).filter(|&(words, _)| words > 0);
    let mut order: smallvec::SmallVec<[_; crate::spill::MOST_BUCKETS]> = filled.collect();
    order.sort_unstable();
    let total = sizes.iter().sum::<usize>() as f64;
    Mutex::new(order.into_iter().rev().scan(0, move |done, (words, bucket)| {
        *done += words;
        Some((usize::from(bucket), *done as f64 / total))
    }))
}
