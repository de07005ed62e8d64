//! Chooses the gram length and the two sampling steps from a cost model.

use super::filter::Filter;
use super::{LONGEST_CHAIN, Table};
use crate::Symbol;
use crate::runtime::largest_fitting;

/// The shortest gram with which about one probe in 30 hits by chance, for a table within `bytes`.
///
/// If matches of `threshold` symbols are about to occur among all pairs of positions, each symbol
/// tells apart that share of the pairs' bits. Past a cache line, a longer gram costs more than it
/// filters on ordinary data.
pub(super) fn gram_len<S: Symbol>(
    [a_len, b_len]: [usize; 2],
    threshold: usize,
    bytes: usize,
) -> usize {
    let samples = (2 * a_len.min(b_len) / threshold).min(bytes / 8).max(1);
    let pair_bits = (a_len + 1).ilog2() + (b_len + 1).ilog2();
    let share = 1.1 * f64::from(samples.ilog2() + 5) / f64::from(pair_bits);
    let len = (share.clamp(0.4, 0.7) * threshold as f64 + 0.7) as usize;
    len.clamp(1, threshold).min(64 / size_of::<S>())
}

/// For regions whose ordinary grams are crowded. At the shortest thresholds, nearly every position
/// is sampled anyway, and only a whole gram is spared chance hits.
pub(super) fn long_gram_len<S: Symbol>(threshold: usize) -> usize {
    let spared = if threshold <= 20 { 0 } else { threshold / 5 };
    (threshold - spared).min(256 / size_of::<S>())
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub(crate) gram_len: usize,
    /// p: the distance between samples, and the number of probes in a block.
    pub(crate) step: usize,
    /// The most samples in one table.
    pub(crate) capacity: usize,
    /// The number of samples that makes a bucket crowded.
    pub(crate) crowd: usize,
    /// The number of samples that neighbouring pieces share, if every window must lie in one.
    pub(super) overlap: Option<usize>,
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
            let (mut pieces, mut per_window) = (1, window / step);
            if samples > capacity {
                let overlap = overlap(per_window, capacity);
                (pieces, per_window) =
                    (samples.div_ceil(capacity - overlap), per_window.min(overlap + 1));
            }
            let probes = pieces as f64 * probed_len as f64 / per_window as f64;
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
        Self { gram_len, step, capacity, crowd: LONGEST_CHAIN, overlap: None, nanos }
    }

    /// Where a crowded probe has many others to turn to, that is cheaper than a long chain.
    pub(super) fn with_detours(self, threshold: usize) -> Self {
        if self.window(threshold) / self.step >= 32 { Self { crowd: 16, ..self } } else { self }
    }

    /// For pieces that are probed at different positions. Each pass then promises only one hit
    /// among the samples of a window, so all of those must lie in one piece.
    pub(super) fn with_overlap(self, threshold: usize) -> Self {
        Self { overlap: Some(overlap(self.window(threshold) / self.step, self.capacity)), ..self }
    }

    /// A number of grams that every match of `threshold` symbols holds.
    pub(crate) fn window(&self, threshold: usize) -> usize {
        let widest = self.overlap.map_or(usize::MAX, |overlap| (overlap + 1) * self.step);
        (threshold - self.gram_len + 1).min(widest)
    }

    /// p·q: the distance between blocks of probes that finds all matches of `threshold` symbols.
    pub(crate) fn period(&self, threshold: usize) -> usize {
        self.window(threshold) / self.step * self.step
    }
}

/// What pieces share if a window holds `per_window` samples. It leaves the window room to double as
/// the best match grows.
fn overlap(per_window: usize, capacity: usize) -> usize {
    (2 * per_window - 1).min(capacity / 2)
}

/// What a prefetched random access adds as an array outgrows the caches.
fn miss_nanos(array_bytes: usize) -> f64 {
    (array_bytes as f64 / f64::from(4 << 20)).min(7.0)
}
