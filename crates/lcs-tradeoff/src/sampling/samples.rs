//! Numbers the sampled positions of the indexed text.
//!
//! Samples are evenly spaced within each region. So the table stores only a sample's number, which
//! is shorter than its position, and the position is computed from it.

use std::ops::Range;

use lcs_runtime::{Charge, Ledger};

use super::plan::Plan;
use crate::Symbol;
use crate::regions::Regions;

/// The sampled positions of some regions, numbered from 0.
pub(crate) struct Samples<'a, S> {
    pub(crate) text: &'a [S],
    pub(super) step: usize,
    /// For each region, the number of its first sample and where it starts.
    starts: Vec<(usize, usize)>,
    pub(crate) len: usize,
}

impl<'a, S: Symbol> Samples<'a, S> {
    pub(crate) fn heap_bytes(regions: Regions<S>) -> usize {
        regions.iter().count() * size_of::<(usize, usize)>()
    }

    pub(crate) fn new(
        ledger: &'a Ledger,
        regions: Regions<'a, S>,
        plan: Plan,
    ) -> (Self, Charge<'a>) {
        let charge = ledger.charge(Self::heap_bytes(regions));
        let mut starts = Vec::with_capacity(regions.iter().count());
        let mut len = 0;
        for region in regions.iter() {
            starts.push((len, region.start));
            len += (region.len() + 1).saturating_sub(plan.gram_len).div_ceil(plan.step);
        }
        (Self { text: regions.text, step: plan.step, starts, len }, charge)
    }

    #[inline(always)]
    pub(super) fn get(&self, number: usize) -> usize {
        let (first, start) = self.starts[self.region_of(number)];
        start + (number - first) * self.step
    }

    /// The positions of consecutive samples, with one search for their region.
    #[inline(always)]
    pub(super) fn of_range(&self, numbers: Range<usize>) -> impl Iterator<Item = usize> {
        let mut region = self.region_of(numbers.start);
        numbers.map(move |number| {
            while self.starts.get(region + 1).is_some_and(|&(first, _)| first <= number) {
                region += 1;
            }
            let (first, start) = self.starts[region];
            start + (number - first) * self.step
        })
    }

    #[inline(always)]
    fn region_of(&self, number: usize) -> usize {
        match &self.starts[..] {
            [_] => 0,
            starts => starts.partition_point(|&(first, _)| first <= number) - 1,
        }
    }

    /// Divides the sample numbers into nearly equal pieces that fit the plan's table. The first is
    /// the largest.
    pub(crate) fn pieces(&self, plan: Plan) -> impl Iterator<Item = Range<usize>> + use<S> {
        let (len, overlap) = (self.len, plan.overlap.unwrap_or(0));
        let stride = len.div_ceil(len.div_ceil(plan.capacity - overlap).max(1)).max(1);
        (0..len).step_by(stride).map(move |first| first..len.min(first + stride + overlap))
    }
}
