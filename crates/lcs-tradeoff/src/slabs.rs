//! Cuts texts that exceed the cache into *slabs*, so that a pair of slabs may be read freely.
//!
//! This is Algorithm 1 with the cache in place of the budget. A slab of the shorter text is *held*
//! while the slabs of the longer one are *streamed* past it. With a cache of C symbols, that reads
//! the shorter text once and the longer one ⌈4·|shorter| / 3C⌉ times, both in order.

use std::ops::Range;

use crate::Symbol;
use crate::job::Job;
use crate::order::Order;
use crate::regions::Regions;

#[derive(Clone, Copy)]
pub(crate) struct Slabs {
    /// The order that puts the held text first.
    pub(crate) order: Order,
    /// The symbols that stay in memory.
    pub(crate) cache: usize,
    /// The distances between the starts of slabs.
    pub(crate) held: usize,
    pub(crate) streamed: usize,
}

impl Slabs {
    /// `None` if both texts fit the cache.
    pub(crate) fn of<S: Symbol>(job: &Job<S>) -> Option<Self> {
        let total = job.texts.total_len();
        // With less, setting up the pairs of slabs would itself take quadratic time.
        let cache = (job.cache_bytes() / size_of::<S>()).max(16 * total.isqrt());
        let order = Order::shorter_first(job.texts);
        let shorter = order.of_texts(job.texts).a.len();
        (total > cache && shorter > 0).then(|| {
            let held = shorter.div_ceil(shorter.div_ceil(cache / 4 * 3));
            // Two streamed slabs fit with their overlaps, so the next pushes out no held text.
            Self { order, cache, held, streamed: (cache - held) / 8 * 3 + 3 }
        })
    }

    /// How far a slab may reach into the next.
    pub(crate) fn most_overlap(self) -> usize {
        self.streamed.div_ceil(8)
    }

    /// Pairs of a held and a streamed slab, and the part of all pairs that each stands for. Two
    /// substrings of up to `overlap` symbols, one of `held` and one of a region, lie in some pair.
    pub(crate) fn pairs<S: Symbol>(
        self,
        held: Range<usize>,
        streamed: Regions<S>,
        overlap: usize,
    ) -> impl Iterator<Item = ([Range<usize>; 2], Range<f64>)> {
        let count = held.len().div_ceil(self.held) * self.cover(streamed, overlap).count();
        let pairs = cut(held, self.held, overlap)
            .flat_map(move |a| self.cover(streamed, overlap).map(move |b| [a.clone(), b]));
        pairs.enumerate().map(move |(index, pair)| (pair, share(index, count)))
    }

    /// Streamed slabs that cover `regions`. Regions that lie close together share a slab.
    pub(crate) fn cover<S: Symbol>(
        self,
        regions: Regions<S>,
        overlap: usize,
    ) -> impl Iterator<Item = Range<usize>> {
        let parts = regions.iter().flat_map(move |region| cut(region, self.streamed, overlap));
        let mut parts = parts.peekable();
        std::iter::from_fn(move || {
            let mut slab = parts.next()?;
            while let Some(next) = parts.next_if(|next| next.end - slab.start <= self.streamed) {
                slab.end = next.end;
            }
            Some(slab)
        })
    }
}

/// Parts of `range` that start `stride` apart, and reach `overlap` into the next.
pub(crate) fn cut(
    range: Range<usize>,
    stride: usize,
    overlap: usize,
) -> impl Iterator<Item = Range<usize>> {
    let (end, len) = (range.end, stride.saturating_add(overlap));
    range.step_by(stride).map(move |start| start..end.min(start.saturating_add(len)))
}

/// The progress from the start to the end of one of `count` equal steps.
pub(crate) fn share(index: usize, count: usize) -> Range<f64> {
    index as f64 / count as f64..(index + 1) as f64 / count as f64
}
