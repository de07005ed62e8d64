//! One pass: the three rounds, each as tasks that the threads take in turn.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::confirm::Confirmer;
use super::memory::Memory;
use super::plan::Plan;
use super::select::{Anchors, Rule, Selector};
use super::settle::Settler;
use super::span::Visit;
use crate::fingerprint::GramHasher;
use crate::runtime::{Caller, Workers, prefetch};
use crate::sampling::Filter;
use crate::spill::{Buckets, Dealer, Stop, Store, drain_in_order, lock};
use crate::{Progress, Symbol};

/// The part of a pass that is done when each round begins, and when the last one ends.
const MILESTONES: [f64; 4] = [0.0, 0.55, 0.85, 1.0];
/// About what a pass takes for each symbol.
const NANOS_PER_SYMBOL: usize = 2;

/// How far ahead of a scan that skips through the text it is loaded.
const PREFETCHED_BYTES: usize = 2048;

/// Windows to find anchors for, and how.
#[derive(Clone, Copy)]
pub(super) struct Scan<'a> {
    pub(super) starts: &'a [Range<usize>],
    pub(super) rule: Rule,
    /// Drops the grams that are not in this filter.
    pub(super) only: Option<&'a Filter>,
    /// Takes the grams that remain.
    pub(super) fills: Option<&'a Filter>,
    /// False if the scan only fills the filter.
    pub(super) deals: bool,
}

impl<'a> Scan<'a> {
    pub(super) fn new(starts: &'a [Range<usize>], rule: Rule) -> Self {
        Self { starts, rule, only: None, fills: None, deals: true }
    }
}

pub(super) struct Pass<'a, S> {
    pub(super) plan: &'a Plan<'a, S>,
    pub(super) store: &'a Store<'a>,
    pub(super) workers: &'a Workers,
    pub(super) caller: Caller,
    /// The part of the whole search that this pass is.
    pub(super) progress: Range<f64>,
    pub(super) anchors: AtomicU64,
}

impl<S: Symbol> Pass<'_, S> {
    /// Passes spans to `visit` in the order of their starts. It fails with [`Stop::Full`] only before
    /// the first of them, or while sorting the spans of one bucket.
    pub(super) fn run(
        &self,
        memory: &mut Memory,
        scans: &[Scan],
        visit: Visit,
    ) -> Result<(), Stop> {
        let (plan, store) = (self.plan, self.store);
        let symbols = |scan: &Scan| scan.starts.iter().map(Range::len).sum::<usize>();
        let (total, mut scanned) = (scans.iter().map(symbols).sum::<usize>(), 0);
        let nanos = total.saturating_mul(NANOS_PER_SYMBOL);
        let mut on_each_thread = |work: &(dyn Fn(&mut [u64], &mut [u64]) + Sync)| {
            self.workers.run(memory.working.chunks_mut(memory.thread_words), nanos, |words| {
                let (blocks, area) = words.split_at_mut(plan.buckets * store.block_words);
                work(blocks, area);
            });
        };
        let [anchors, links, spans] = [(); 3].map(|()| Buckets::new());

        for scan in scans {
            let tasks = scan.starts.iter().flat_map(|starts| cut(starts, plan.task_len));
            let tasks = Mutex::new(tasks.map(|task| {
                scanned += task.len();
                (task, scanned as f64 / total as f64)
            }));
            on_each_thread(&|blocks, _| {
                self.select(scan, &|| self.next(0, &tasks), Dealer::new(store, &anchors, blocks));
            });
        }

        let tasks = largest_first(&anchors);
        on_each_thread(&|blocks, area| {
            let (waiting, (block, area)) = (Buckets::new(), area.split_at_mut(store.block_words));
            let mut settler =
                Settler::new(plan, store, Dealer::new(store, &links, blocks), &waiting, block);
            while let Some(bucket) = self.next(1, &tasks) {
                settler.settle(anchors.take(bucket), area);
            }
        });

        let tasks = largest_first(&links);
        on_each_thread(&|blocks, area| {
            let mut confirmer = Confirmer::new(plan, Dealer::new(store, &spans, blocks));
            while let Some(bucket) = self.next(2, &tasks) {
                drain_in_order(store, links.take(bucket), area, &mut |links| {
                    if plan.goes_on(store) {
                        confirmer.confirm(links);
                    }
                });
                confirmer.close();
            }
        });

        for bucket in 0..plan.buckets {
            drain_in_order(store, spans.take(bucket), memory.working, &mut |spans| {
                let mut spans = spans.iter().take_while(|_| plan.goes_on(store));
                if spans.try_for_each(|&span| visit(span.into())).is_break() {
                    store.stop(Stop::Cancelled);
                }
            });
        }
        store.result()
    }

    /// The next task of a round, unless the search has stopped.
    fn next<T>(&self, round: usize, tasks: &Mutex<impl Iterator<Item = (T, f64)>>) -> Option<T> {
        let (task, done) = lock(tasks).next()?;
        if self.caller.is_this_thread() {
            let of_pass = MILESTONES[round] + done * (MILESTONES[round + 1] - MILESTONES[round]);
            let fraction =
                self.progress.start + of_pass * (self.progress.end - self.progress.start);
            let threshold = self.plan.rule.window;
            // A request to stop is seen below.
            let _ =
                self.plan.monitor.report(&Progress { round: 1, threshold, best_len: 0, fraction });
        }
        self.plan.goes_on(self.store).then_some(task)
    }

    fn select(&self, scan: &Scan, next: &dyn Fn() -> Option<Range<usize>>, mut dealer: Dealer<1>) {
        let Plan { text, seed, format, buckets, .. } = *self.plan;
        let (mut selector, hasher) =
            (Selector::new(scan.rule), GramHasher::new(scan.rule.gram, seed));
        let (mut hashes, mut kept, mut count) = ([0; Selector::BATCH], [0; Selector::BATCH], 0);
        while let Some(starts) = next() {
            selector.select(text, starts, &mut |Anchors { symbols, start, indexes, offsets }| {
                let anchor = move |index: usize, hash: u64| {
                    let anchor = format.pack(hash, start + indexes[index], offsets[index]);
                    (hash as usize & (buckets - 1), [anchor])
                };
                let Some(filter) = scan.only.or(scan.fills) else {
                    hasher.hash_each(symbols, indexes, |index, hash| {
                        hashes[index % Selector::BATCH] = hash
                    });
                    count += indexes.len() as u64;
                    return dealer
                        .extend((0..indexes.len()).map(|index| anchor(index, hashes[index])));
                };
                hasher.hash_each(symbols, indexes, |index, hash| {
                    hashes[index % Selector::BATCH] = hash;
                    filter.prefetch(hash);
                    // Nothing else has read this text, so its loads overlap with the hashing.
                    prefetch(symbols, indexes[index] + PREFETCHED_BYTES / size_of::<S>());
                });
                let mut len = 0;
                for (index, &hash) in hashes[..indexes.len()].iter().enumerate() {
                    kept[len % Selector::BATCH] = index;
                    len += usize::from(scan.only.is_none_or(|filter| filter.may_contain(hash)));
                }
                if let Some(filter) = scan.fills {
                    kept[..len].iter().for_each(|&index| filter.insert(hashes[index]));
                }
                if scan.deals {
                    count += len as u64;
                    dealer.extend(kept[..len].iter().map(|&index| anchor(index, hashes[index])));
                }
            });
        }
        self.anchors.fetch_add(count, Relaxed);
    }
}

/// Cuts `range` at the multiples of `len`.
fn cut(range: &Range<usize>, len: usize) -> impl Iterator<Item = Range<usize>> + use<> {
    let Range { start, end } = *range;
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
