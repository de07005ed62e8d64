//! One pass: the three rounds, each as tasks that the threads take in turn.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use smallvec::SmallVec;

use super::confirm::Confirmer;
use super::extend::extend;
use super::memory::Memory;
use super::plan::Plan;
use super::recent::Recent;
use super::scan::{self, Scan};
use super::settle::settle;
use super::span::{Division, Spans};
use crate::costs::{NANOS_PER_BUCKETED_WORD, NANOS_PER_SCANNED_SYMBOL};
use crate::runtime::{Caller, Workers};
use crate::spill::{Buckets, Chain, Dealer, MOST_BUCKETS, Store, drain_in_order, lock};
use crate::{Progress, Symbol};

/// For reports of progress: the fraction of a pass that is done when each round begins, and when
/// the last one ends.
const MILESTONES: [f64; 4] = [0.0, 0.55, 0.85, 1.0];

pub(super) struct Pass<'a, S> {
    pub(super) plan: &'a Plan<'a, S>,
    pub(super) store: &'a Store<'a>,
    pub(super) workers: &'a Workers,
    pub(super) caller: Caller,
    pub(super) progress: Progress,
    /// The range of the whole search's progress that this pass stands for.
    pub(super) fraction: Range<f64>,
}

/// The buckets that a round starts from.
pub(super) struct Filled<'a> {
    /// The words in each. The round leaves out those with none.
    pub(super) sizes: [usize; MOST_BUCKETS],
    pub(super) take: &'a (dyn Fn(usize) -> Chain + Sync),
}

impl<S: Symbol> Pass<'_, S> {
    /// Runs all three rounds, adds what they find to `spans`, and returns the number of anchors.
    pub(super) fn run(
        &self,
        memory: &mut Memory,
        scans: &[Scan],
        spans: (Division, &Buckets),
    ) -> u64 {
        let [anchors, links] = [(); 2].map(|()| Buckets::new());
        let count = self.select(memory, scans, (0, 1), &anchors, Some(spans));
        self.settle(
            memory,
            &Filled { sizes: anchors.sizes(), take: &|bucket| anchors.take(bucket) },
            &links,
        );
        self.confirm(
            memory,
            &Filled { sizes: links.sizes(), take: &|bucket| links.take(bucket) },
            spans,
        );
        count
    }

    /// Round 1, for one of several equal shares of the windows. It may add to `spans`, if given.
    /// Returns the number of anchors.
    pub(super) fn select(
        &self,
        memory: &mut Memory,
        scans: &[Scan],
        (share, shares): (usize, usize),
        anchors: &Buckets,
        spans: Option<(Division, &Buckets)>,
    ) -> u64 {
        let (plan, window) = (self.plan, self.plan.rule.window);
        let total: usize =
            scans.iter().map(|scan| scan::count(scan.starts, plan.text, window)).sum();
        let (share_len, mut scanned, count) = (total.div_ceil(shares), 0, AtomicU64::new(0));
        for scan in scans {
            let tasks = scan.starts.iter().flat_map(|starts| starts.ranges(plan.text, window));
            let tasks = Mutex::new(tasks.flat_map(|starts| cut(starts, plan.task_len)).filter_map(
                |task| {
                    let before = scanned;
                    scanned += task.len();
                    (before / share_len == share)
                        .then(|| (task, (before % share_len) as f64 / share_len as f64))
                },
            ));
            self.on_each_thread(
                memory,
                share_len.saturating_mul(NANOS_PER_SCANNED_SYMBOL),
                &|blocks, area| {
                    let dealer = Dealer::new(self.store, anchors, blocks);
                    let (blocks, area) = area.split_at_mut(plan.buckets * self.store.block_words);
                    let recent = spans.and_then(|(division, spans)| {
                        let dealer = Dealer::new(self.store, spans, blocks);
                        Recent::new(
                            plan,
                            area,
                            Spans { division, dealer },
                            share_len / plan.rule.spacing(),
                        )
                    });
                    count.fetch_add(
                        scan.run(plan, &|| self.next(0, &tasks), dealer, recent),
                        Relaxed,
                    );
                },
            );
        }
        count.into_inner()
    }

    /// Round 2.
    pub(super) fn settle(&self, memory: &mut Memory, anchors: &Filled, links: &Buckets) {
        let (tasks, nanos) = largest_first(anchors);
        self.on_each_thread(memory, nanos, &|blocks, area| {
            let next = &|| self.next(1, &tasks).map(anchors.take);
            settle(self.plan, self.store, next, Dealer::new(self.store, links, blocks), area);
        });
    }

    /// Round 3.
    pub(super) fn confirm(
        &self,
        memory: &mut Memory,
        links: &Filled,
        (division, spans): (Division, &Buckets),
    ) {
        let ((plan, store), (tasks, nanos)) = ((self.plan, self.store), largest_first(links));
        self.on_each_thread(memory, nanos, &|blocks, area| {
            let mut spans = Spans { division, dealer: Dealer::new(store, spans, blocks) };
            while let Some(bucket) = self.next(2, &tasks) {
                let mut confirmer = Confirmer::new(plan);
                drain_in_order(store, (links.take)(bucket), area, &mut |links| {
                    if !plan.goes_on(store) {
                        return;
                    }
                    match plan.goal.seeks_matches() {
                        true => extend(plan, links, &mut spans),
                        false => confirmer.confirm(links, &mut spans),
                    }
                });
                confirmer.close(&mut spans);
            }
        });
    }

    /// `work` gets a block for each bucket, and the rest of its thread's memory.
    fn on_each_thread(
        &self,
        memory: &mut Memory,
        nanos: usize,
        work: &(dyn Fn(&mut [u64], &mut [u64]) + Sync),
    ) {
        self.workers.run(memory.working.chunks_exact_mut(memory.thread_words), nanos, |words| {
            let (blocks, area) = words.split_at_mut(self.plan.buckets * self.store.block_words);
            work(blocks, area);
        });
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

/// The buckets that hold anything, largest first, so that no thread is left working alone on a
/// large one at the end. Each comes with the fraction of all words that is done after it. Also
/// returns an estimate of the nanoseconds for all of them.
fn largest_first(
    &Filled { sizes, .. }: &Filled,
) -> (Mutex<impl Iterator<Item = (usize, f64)> + use<>>, usize) {
    let filled = sizes.into_iter().zip(0u16..).filter(|&(words, _)| words > 0);
    let mut order: SmallVec<[_; MOST_BUCKETS]> = filled.collect();
    order.sort_unstable();
    let total = sizes.into_iter().fold(0, usize::saturating_add);
    let tasks = order.into_iter().rev().scan(0.0, move |done, (words, bucket)| {
        *done += words as f64 / total as f64;
        Some((usize::from(bucket), done.min(1.0)))
    });
    (Mutex::new(tasks), total.saturating_mul(NANOS_PER_BUCKETED_WORD))
}
