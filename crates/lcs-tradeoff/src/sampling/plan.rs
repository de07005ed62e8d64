//! Chooses the gram length and the two sampling steps from a cost model.

use super::Table;
use super::filter::Filter;
use crate::Symbol;
use crate::runtime::largest_fitting;

/// Half the threshold balances chance hits against sparse sampling. Past a cache line, a longer
/// gram costs more than it filters on ordinary data.
pub(super) fn gram_len<S: Symbol>(threshold: usize) -> usize {
    (threshold / 2 + 1).min(64 / size_of::<S>())
}

/// For regions whose ordinary grams are crowded.
pub(super) fn long_gram_len<S: Symbol>(threshold: usize) -> usize {
    (threshold - threshold / 5).min(256 / size_of::<S>())
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub(crate) gram_len: usize,
    /// p: the distance between samples, and the number of probes in a block.
    pub(crate) step: usize,
    /// The most samples in one table.
    pub(crate) capacity: usize,
    /// The estimated time on one thread.
    pub(crate) nanos: f64,
}

impl Plan {
    /// The cheapest plan for texts of these lengths whose table takes at most `bytes`.
    pub(crate) fn new(
        [indexed_len, probed_len]: [usize; 2],
        threshold: usize,
        gram_len: usize,
        bytes: usize,
    ) -> Self {
        let capacity = largest_fitting(bytes, Table::MOST_SAMPLES, Table::heap_bytes).max(1);
        let window = threshold - gram_len + 1;
        let cost = |step: usize| {
            let samples = indexed_len.div_ceil(step).max(1);
            let pieces = samples.div_ceil(capacity);
            let probes = pieces as f64 * probed_len as f64 / (window / step) as f64;
            let held = samples.div_ceil(pieces);
            let filtering = 3.0 + miss_nanos(Filter::heap_bytes(held));
            let reading = if step >= 32 { 6.0 } else { 0.0 };
            let inserting = filtering + reading + 6.0 + miss_nanos(2 * held);
            samples as f64 * inserting + probes * filtering
        };
        let sparser = |&q: &usize| (q < window).then(|| window.min(q + 1 + q / 4));
        let steps = std::iter::successors(Some(1), sparser).map(|q| window / q);
        let costs = steps.map(|step| (cost(step), step));
        let (nanos, step) = costs.min_by(|x, y| x.0.total_cmp(&y.0)).unwrap_or((0.0, 1));
        Self { gram_len, step, capacity, nanos }
    }

    /// The number of grams in a match of `threshold` symbols.
    pub(crate) fn window(&self, threshold: usize) -> usize {
        threshold - self.gram_len + 1
    }

    /// p·q: the distance between blocks of probes that finds all matches of `threshold` symbols.
    pub(crate) fn period(&self, threshold: usize) -> usize {
        self.window(threshold) / self.step * self.step
    }
}

/// What a prefetched random access adds as an array outgrows the caches.
fn miss_nanos(array_bytes: usize) -> f64 {
    (array_bytes as f64 / f64::from(4 << 20)).min(7.0)
}
