//! Keeping spans in buckets by their starts, until all of them are found.

use std::ops::{ControlFlow, Range};

use lcs_runtime::spill::{Buckets, Chain, Dealer, Stop, Store, drain_in_order};

use super::{Merger, Span, Visit};
use crate::Symbol;

/// Cuts a range of positions into buckets, at multiples of a power of two.
#[derive(Clone, Copy)]
pub(crate) struct Division {
    start: usize,
    end: usize,
    bits: u32,
}

impl Division {
    /// The width of a bucket is a multiple of `unit`, a power of two.
    pub(crate) fn new(Range { start, end }: Range<usize>, unit: usize, buckets: usize) -> Self {
        let fits = |&bits: &u32| (end >> bits) - (start >> bits) < buckets;
        Self { start, end, bits: (unit.ilog2()..usize::BITS).find(fits).unwrap_or(usize::BITS - 1) }
    }

    /// The positions in a bucket.
    pub(crate) fn width(self) -> usize {
        1 << self.bits
    }

    /// `None` if `position` is outside the range.
    #[inline(always)]
    pub(crate) fn bucket(self, position: usize) -> Option<usize> {
        (self.start..self.end)
            .contains(&position)
            .then(|| (position >> self.bits) - (self.start >> self.bits))
    }
}

/// Where the spans of one piece of the targets gather, over all its passes.
pub(crate) struct Gathered<'a> {
    pub(crate) store: &'a Store<'a>,
    division: Division,
    pub(crate) spans: Buckets,
}

impl<'a> Gathered<'a> {
    /// For the spans that start in `targets`. Others are dropped.
    pub(crate) fn new(store: &'a Store, targets: Range<usize>) -> Self {
        let division = Division::new(targets, 1, store.buckets);
        Self { store, division, spans: Buckets::default() }
    }

    /// One thread's way to add spans.
    pub(super) fn dealer<'d>(&'d self, blocks: &'d mut [u64]) -> Dealer<'d, 3> {
        Dealer::new(self.store, &self.spans, blocks)
    }

    #[inline]
    pub(super) fn push(&self, span: Span, dealer: &mut Dealer<3>) {
        debug_assert!(span.start < span.end);
        if let Some(bucket) = self.division.bucket(span.start) {
            dealer.push(bucket, span.pack());
        }
    }

    /// Empties the spans into `visit`, in the order of their starts.
    pub(crate) fn drain(&self, area: &mut [u64], visit: Visit) {
        for bucket in 0..self.store.buckets {
            drain_spans(self.store, self.spans.take(bucket), area, visit);
        }
    }

    /// Merges the spans so far, since every piece of the sources may add as many again.
    pub(crate) fn compact<S: Symbol>(&mut self, mut merger: Merger<S>, area: &mut [u64]) {
        let (blocks, area) = self.store.split_off_blocks(area);
        let merged = Self { spans: Buckets::default(), ..*self };
        let mut dealer = merged.dealer(blocks);
        let mut keep = |span| {
            merged.push(span, &mut dealer);
            ControlFlow::Continue(())
        };
        self.drain(area, &mut |span| merger.add(span, &mut keep));
        let _ = merger.open.map(keep);
        drop(dealer);
        *self = merged;
    }
}

/// Passes one bucket of spans to `visit`, in the order of their starts.
pub(crate) fn drain_spans(store: &Store, spans: Chain, area: &mut [u64], visit: Visit) {
    drain_in_order(store, spans, area, &mut |records| {
        for record in records.iter().take_while(|_| store.goes_on()) {
            if visit(Span::unpack(*record)).is_break() {
                return store.stop(Stop::Cancelled);
            }
        }
    });
}
