//! Chooses the gram length k and the sampling steps p and q.
//!
//! The product p·q is bounded by the grams in a match, ℓ − k + 1. A larger p makes the table
//! smaller, and a larger q makes the probes fewer. [`Plan::new`] tries a range of splits and takes
//! the one that the [costs](crate::costs) make cheapest. Any split finds every match; only the time
//! differs.

use lcs_runtime::{Filter, largest_fitting};

use super::layout::{LONGEST_CHAIN, MOST_SAMPLES, table_bytes};
use crate::Symbol;
use crate::costs::{
    NANOS_PER_FILTER_ACCESS, NANOS_PER_LINK, NANOS_PER_SPARSE_READ, cache_miss_nanos,
};

/// The shortest gram with which about one probe in 30 hits by chance, for a table within `bytes`.
///
/// That depends on how many bits of information a symbol carries, which we estimate from the
/// threshold. Chance matches reach log₂(|A|·|B|) bits, and the search has come down to `threshold`
/// without finding any, so suppose that `threshold` symbols carry that many. A gram needs
/// log₂(samples) + 5 bits, and its length follows in proportion. Past a cache line, a longer gram
/// costs more than it filters on ordinary data.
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

/// The gram length for hard regions, where grams of the usual length are frequent: four fifths of
/// the threshold. At the shortest thresholds nearly every position is sampled anyway, so the gram
/// takes all of it, and no hit is by chance.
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
    /// A bucket with this many samples is full, and its grams count as frequent.
    pub(crate) chain_limit: usize,
    /// How many samples neighbouring pieces share, if they must: see [`Self::with_overlap`].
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
        let capacity = largest_fitting(bytes, MOST_SAMPLES, table_bytes).max(1);
        let grams = threshold - gram_len + 1;
        let cost = |step: usize| {
            let samples = indexed_len.div_ceil(step).max(1);
            let (mut pieces, mut per_match) = (1, grams / step);
            if samples > capacity {
                let overlap = overlap(per_match, capacity);
                (pieces, per_match) =
                    (samples.div_ceil(capacity - overlap), per_match.min(overlap + 1));
            }
            let probes = pieces as f64 * probed_len as f64 / per_match as f64;
            let held = samples.div_ceil(pieces);
            let filtering = NANOS_PER_FILTER_ACCESS + cache_miss_nanos(Filter::heap_bytes(held));
            let reading = if step >= 32 { NANOS_PER_SPARSE_READ } else { 0.0 };
            let inserting = filtering + reading + NANOS_PER_LINK + cache_miss_nanos(2 * held);
            samples as f64 * inserting + probes * filtering
        };
        let sparser = |&q: &usize| (q < grams).then(|| grams.min(q + 1 + q / 4));
        let steps = std::iter::successors(Some(1), sparser).map(|q| grams / q);
        let costs = steps.map(|step| (cost(step), step));
        let (nanos, step) = costs.min_by(|x, y| x.0.total_cmp(&y.0)).unwrap_or((0.0, 1));
        Self { gram_len, step, capacity, chain_limit: LONGEST_CHAIN, overlap: None, nanos }
    }

    /// Lowers the chain limit if a match holds many samples. A probe with a frequent gram then has
    /// many possible substitutes, and finding those is cheaper than walking a long chain.
    pub(super) fn with_substitutes(self, threshold: usize) -> Self {
        if self.grams_per_match(threshold) / self.step >= 32 {
            Self { chain_limit: 16, ..self }
        } else {
            self
        }
    }

    /// Makes neighbouring pieces of the table overlap, so that the q samples of a match lie
    /// together in one piece.
    ///
    /// Only one of those samples is sure to face a probe, and which one depends on where the probes
    /// are. If the probes were the same for all pieces, the piece with that sample would find the
    /// match. But a sweep spreads its probes out as the best match grows. A match that is split
    /// between two pieces could then be missed twice, each time because its hit lies in the other
    /// piece.
    pub(super) fn with_overlap(self, threshold: usize) -> Self {
        Self {
            overlap: Some(overlap(self.grams_per_match(threshold) / self.step, self.capacity)),
            ..self
        }
    }

    /// A number of consecutive grams that every match of `threshold` symbols holds, and whose
    /// samples lie in one piece if pieces overlap.
    pub(crate) fn grams_per_match(&self, threshold: usize) -> usize {
        let widest = self.overlap.map_or(usize::MAX, |overlap| (overlap + 1) * self.step);
        (threshold - self.gram_len + 1).min(widest)
    }

    /// p·q: the distance between blocks of probes that finds all matches of `threshold` symbols.
    pub(crate) fn spacing(&self, threshold: usize) -> usize {
        self.grams_per_match(threshold) / self.step * self.step
    }
}

/// How many samples neighbouring pieces share if a match holds `per_match` of them. Sharing one
/// fewer than that would do. Twice as many lets the probes spread out until the best match has
/// doubled.
fn overlap(per_match: usize, capacity: usize) -> usize {
    (2 * per_match - 1).min(capacity / 2)
}
