//! The first phase: [`scan`] each part of the text, have a [`selector`] choose its anchors by a
//! [`rule`], and deal each [`anchor`] into a bucket by its hash. Two shortcuts leave some out: the
//! [`sieve`], and a table of [`recent`] anchors. A third gives each a [`fingerprint`].

mod anchor;
pub(crate) mod fingerprint;
mod recent;
mod rule;
mod scan;
mod selector;
mod sieve;

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub(crate) use anchor::{AnchorFormat, Offsets};
use lcs_runtime::spill::{Buckets, Dealer, Memory};
use recent::Recent;
pub(crate) use rule::{Rule, bits_per_symbol};
pub(crate) use scan::{Scan, Starts, Yields};
pub(crate) use sieve::{Holds, Sieve};

use crate::Symbol;
use crate::round::{Pass, Step};

/// The time in `Scan::run`, as measured by `lcs dedup --min-length 100` on the `llvm` benchmark.
const NANOS_PER_SCANNED_SYMBOL: usize = 2;

impl<S: Symbol> Pass<'_, S> {
    /// Takes one of several equal shares of the windows, and returns the number of its anchors.
    pub(crate) fn select(
        &self,
        memory: &mut Memory,
        scans: &[Scan],
        (share, shares): (usize, usize),
        anchors: &Buckets,
    ) -> u64 {
        let Self { text, rule, store, .. } = *self;
        let total: usize = scans.iter().map(|scan| scan.starts.count(text, rule.window)).sum();
        let share_len = total.div_ceil(shares);
        let count = AtomicU64::new(0);
        let mut scanned = 0;
        for scan in scans {
            let if_in_share = |task: Range<usize>| {
                let before = scanned;
                scanned += task.len();
                let done = (before % share_len) as f64 / share_len as f64;
                (before / share_len == share).then_some((task, done))
            };
            let ranges = scan.starts.ranges(text, rule.window);
            let tasks = ranges.flat_map(|starts| cut(starts, self.task_len));
            let tasks = Mutex::new(tasks.filter_map(if_in_share));
            let nanos = share_len.saturating_mul(NANOS_PER_SCANNED_SYMBOL);
            self.on_each_thread(memory, nanos, &|blocks, area| {
                let dealer = Dealer::new(store, anchors, blocks);
                let recent = Recent::new(self, area, share_len / rule.spacing());
                let next = &|| self.next_task(Step::Select, &tasks);
                count.fetch_add(scan.run(self, next, dealer, recent), Relaxed);
            });
        }
        count.into_inner()
    }
}

/// Cuts a range at the multiples of `len`.
fn cut(Range { start, end }: Range<usize>, len: usize) -> impl Iterator<Item = Range<usize>> {
    (start / len..end.div_ceil(len))
        .map(move |index| start.max(index * len)..end.min((index + 1) * len))
}
