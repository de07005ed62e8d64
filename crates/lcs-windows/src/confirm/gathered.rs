//! Keeping spans in buckets by their starts, until all of them are found.

use std::ops::{ControlFlow, Range};
use std::sync::Mutex;

use lcs_runtime::spill::{Buckets, Dealer, Memory, Stop, Store, drain_in_order};
use lcs_runtime::{Workers, lock};

use super::{Merger, Span, Visit};
use crate::Symbol;

/// Fewer words of spans are sorted before other threads have woken.
const FEWEST_SHARED_WORDS: usize = 1 << 13;
const NANOS_PER_SORTED_WORD: usize = 8;

/// Cuts a range of positions into buckets, at multiples of a power of two.
#[derive(Clone, Copy)]
pub(crate) struct Division {
    start: usize,
    end: usize,
    bits: u32,
    unit: usize,
}

impl Division {
    /// The width of a bucket is a multiple of `unit`, a power of two.
    pub(crate) fn new(Range { start, end }: Range<usize>, unit: usize, buckets: usize) -> Self {
        let fits = |&bits: &u32| (end >> bits) - (start >> bits) < buckets;
        Self {
            start,
            end,
            unit,
            bits: (unit.ilog2()..usize::BITS).find(fits).unwrap_or(usize::BITS - 1),
        }
    }

    /// The positions in a bucket.
    pub(crate) fn width(self) -> usize {
        1 << self.bits
    }

    /// How far into its bucket the unit of `position` starts, in 256ths.
    #[inline]
    pub(crate) fn fraction(self, position: u64) -> u8 {
        (u128::from(position & !(self.unit as u64 - 1)) << u8::BITS >> self.bits) as u8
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

    /// Empties the spans into `visit`, in the order of their starts. If they are many, all threads sort
    /// them first, and merge what they can.
    pub(crate) fn drain<S: Symbol>(
        &self,
        merger: Merger<S>,
        (workers, memory): (&Workers, &mut Memory),
        visit: Visit,
    ) {
        let (store, words) = (self.store, self.spans.sizes().into_iter().sum::<usize>());
        if memory.threads() == 1 || words < FEWEST_SHARED_WORDS {
            return self.drain_alone(memory.working, visit);
        }
        let buckets = Mutex::new(0..store.buckets);
        let areas = memory.working.chunks_exact_mut(memory.thread_words);
        workers.run(areas, words.saturating_mul(NANOS_PER_SORTED_WORD), |area| {
            let (block, area) = area.split_at_mut(store.block_words);
            for bucket in std::iter::from_fn(|| lock(&buckets).next()) {
                let (sorted, mut merger) = (Buckets::<1>::default(), merger);
                let mut dealer = Dealer::new(store, &sorted, block);
                let mut keep = |span: Span| {
                    dealer.push(0, span.pack());
                    ControlFlow::Continue(())
                };
                self.drain_bucket(bucket, area, &mut |span| merger.add(span, &mut keep));
                let _ = merger.open.map(keep);
                drop(dealer);
                self.spans.put(bucket, store.reverse(sorted.take(0), block));
            }
        });
        for mut sorted in (0..store.buckets).map(|bucket| self.spans.take(bucket)) {
            while let Some(words) = store.pop(&mut sorted, memory.working) {
                self.pass_on(memory.working[..words].as_chunks().0, visit);
            }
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
        self.drain_alone(area, &mut |span| merger.add(span, &mut keep));
        let _ = merger.open.map(keep);
        drop(dealer);
        *self = merged;
    }

    fn drain_alone(&self, area: &mut [u64], visit: Visit) {
        (0..self.store.buckets).for_each(|bucket| self.drain_bucket(bucket, area, visit));
    }

    fn drain_bucket(&self, bucket: usize, area: &mut [u64], visit: Visit) {
        let spans = self.spans.take(bucket);
        drain_in_order(self.store, spans, area, &mut |spans| self.pass_on(spans, visit));
    }

    fn pass_on(&self, spans: &[[u64; 3]], visit: Visit) {
        for span in spans.iter().take_while(|_| self.store.goes_on()) {
            if visit(Span::unpack(*span)).is_break() {
                return self.store.stop(Stop::Cancelled);
            }
        }
    }
}
