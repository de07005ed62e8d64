//! A *span* is a range of the targets that has a copy. Round 3 finds them in no particular order, and
//! many overlap. So they are sorted by their starts and merged.

use std::ops::{ControlFlow, Range};

use super::goal::Goal;
use super::text::Joined;
use crate::Symbol;
use crate::spill::{Dealer, Stop};

/// A range of the targets that has a copy: part of a stretch, or a match.
#[derive(Clone, Copy, Default)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// The [rank](Joined::rank) of the source: for a match, of all of it, and otherwise of the
    /// span's first window.
    pub(super) source: usize,
}

/// This bit is set in the source of a match that is known to occur at a second place too.
const HAS_ANOTHER_SOURCE: usize = 1 << (usize::BITS - 1);

impl Span {
    /// A span whose source does not matter.
    pub(crate) fn new(Range { start, end }: Range<usize>) -> Self {
        Self { start, end, source: 0 }
    }

    /// A span that is known not to start a stretch, and so needs no source. It gets the worst rank,
    /// which loses to that of any span that it is merged with.
    pub(super) fn without_source(Range { start, end }: Range<usize>) -> Self {
        Self { start, end, source: usize::MAX }
    }

    pub(crate) fn len(self) -> usize {
        self.end - self.start
    }

    pub(crate) fn source(self) -> usize {
        self.source & !HAS_ANOTHER_SOURCE
    }

    pub(crate) fn is_unique(self) -> bool {
        self.source & HAS_ANOTHER_SOURCE == 0
    }

    /// Grows by a span that overlaps or touches this one.
    #[inline(always)]
    pub(super) fn absorb<S: Symbol>(&mut self, other: Self, text: &Joined<S>, window: usize) {
        let (start, mut source) = (self.start, self.source).min((other.start, other.source));
        if text.is_utf8 && self.start.abs_diff(other.start) <= text.most_skipped() {
            source = text.better_source(*self, other, window);
        }
        *self = Self { start, end: self.end.max(other.end), source };
    }
}

impl From<Span> for [u64; 3] {
    fn from(Span { start, end, source }: Span) -> Self {
        [start, end, source].map(|word| word as u64)
    }
}

impl From<[u64; 3]> for Span {
    fn from(record: [u64; 3]) -> Self {
        let [start, end, source] = record.map(|word| word as usize);
        Self { start, end, source }
    }
}

pub(crate) type Visit<'v> = &'v mut dyn FnMut(Span) -> ControlFlow<()>;

/// Cuts a range of positions into buckets, at multiples of a power of two.
#[derive(Clone, Copy)]
pub(super) struct Division {
    start: usize,
    end: usize,
    bits: u32,
}

impl Division {
    /// The width of a bucket is a multiple of `unit`, a power of two.
    pub(super) fn new(Range { start, end }: Range<usize>, unit: usize, buckets: usize) -> Self {
        let fits = |&bits: &u32| (end >> bits) - (start >> bits) < buckets;
        Self { start, end, bits: (unit.ilog2()..usize::BITS).find(fits).unwrap_or(usize::BITS - 1) }
    }

    /// `None` if `position` is outside the range.
    #[inline(always)]
    pub(super) fn bucket(self, position: usize) -> Option<usize> {
        (self.start..self.end)
            .contains(&position)
            .then(|| (position >> self.bits) - (self.start >> self.bits))
    }
}

/// Deals spans by their starts, and drops those that start outside the division.
pub(super) struct Spans<'a> {
    pub(super) division: Division,
    pub(super) dealer: Dealer<'a, 3>,
}

impl Spans<'_> {
    #[inline]
    pub(super) fn push(&mut self, span: Span) {
        if let Some(bucket) = self.division.bucket(span.start) {
            self.dealer.push(bucket, span.into());
        }
    }
}

/// Takes spans in the order of their starts. It joins them into stretches, or else drops the
/// matches that lie within others.
pub(super) struct Merger<'a, S> {
    text: &'a Joined<'a, S>,
    window: usize,
    takes_matches: bool,
    open: Option<Span>,
}

impl<'a, S: Symbol> Merger<'a, S> {
    pub(super) fn new(text: &'a Joined<S>, goal: Goal, window: usize) -> Self {
        Self { text, window, takes_matches: goal.seeks_matches(), open: None }
    }

    /// Returns the previous result, if `span` shows it to be complete.
    #[inline]
    pub(super) fn add(&mut self, span: Span) -> Option<Span> {
        let Some(open) = &mut self.open else { return self.open.replace(span) };
        if !self.takes_matches {
            let touches =
                || span.start == open.end && self.text.extent(span.start).range.start < span.start;
            if span.start >= open.end && !touches() {
                return self.open.replace(span);
            }
            open.absorb(span, self.text, self.window);
        } else if span.end > open.end {
            return self.open.replace(span).filter(|previous| previous.start < span.start);
        } else if (span.start, span.end) == (open.start, open.end) && span.source != open.source {
            open.source = open.source().min(span.source()) | HAS_ANOTHER_SOURCE;
        }
        None
    }

    #[inline]
    pub(super) fn pass_on(&mut self, span: Span, visit: Visit) -> ControlFlow<()> {
        self.add(span).map_or(ControlFlow::Continue(()), visit)
    }

    pub(super) fn finish_into(&mut self, visit: Visit) -> Result<(), Stop> {
        if self.finish().is_some_and(|last| visit(last).is_break()) {
            Err(Stop::Cancelled)
        } else {
            Ok(())
        }
    }

    pub(super) fn finish(&mut self) -> Option<Span> {
        self.open.take()
    }
}
