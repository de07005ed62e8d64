//! A *span* is a range of the targets that has a copy. They are found in no particular order, and
//! many overlap. So they are sorted by their starts and merged.

use std::ops::{ControlFlow, Range};

use lcs_runtime::spill::Stop;

use crate::Symbol;
use crate::round::Round;
use crate::text::{Deciding, Joined};

/// A range of the targets that has a copy: part of a stretch, or a match.
#[derive(Clone, Copy, Default)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// The [rank](Joined::rank) of the source: for a match, of all of it, and otherwise of the
    /// deciding window, which is the first unless the text is UTF-8.
    pub(crate) source: usize,
    pub(crate) deciding: Deciding,
}

/// This bit is set in the source of a match that is known to occur at a second place too.
pub(super) const HAS_ANOTHER_SOURCE: usize = 1 << (usize::BITS - 1);

impl Span {
    /// A span that needs no source, as when it is known not to start a stretch. It gets the worst
    /// rank, which loses to that of any span that it is merged with.
    pub(crate) fn without_source(Range { start, end }: Range<usize>) -> Self {
        Self { start, end, source: usize::MAX, ..Self::default() }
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
    pub(crate) fn absorb<S: Symbol>(&mut self, other: Self, text: &Joined<S>, window: usize) {
        let is_earlier = (other.start, other.source) < (self.start, self.source);
        let mut first = if is_earlier { other } else { *self };
        if text.is_utf8 && self.start.abs_diff(other.start) <= text.most_skipped() {
            (first.source, first.deciding) = Deciding::better(*self, other, window);
        }
        *self = Self { end: self.end.max(other.end), ..first };
    }

    #[inline(always)]
    pub(super) fn pack(self) -> [u64; 3] {
        let Self { start, end, source, deciding: Deciding { tail, skipped } } = self;
        [start as u64, (end as u64) << 4 | u64::from(tail << 2 | skipped), source as u64]
    }

    #[inline(always)]
    pub(super) fn unpack([start, end, source]: [u64; 3]) -> Self {
        let deciding = Deciding { tail: end as u8 >> 2 & 3, skipped: end as u8 & 3 };
        Self { start: start as usize, end: (end >> 4) as usize, source: source as usize, deciding }
    }
}

pub(crate) type Visit<'v> = &'v mut dyn FnMut(Span) -> ControlFlow<()>;

/// Adds the next span to the open one, or else replaces that and returns it if it is a result. It also
/// gets the text and the length of a window.
pub(crate) type Merge<S> = fn(&mut Span, Span, &Joined<S>, usize) -> Option<Span>;

/// Takes spans in the order of their starts, and merges them as the question says.
#[derive(Clone, Copy)]
pub(crate) struct Merger<'a, S> {
    merge: Merge<S>,
    text: &'a Joined<'a, S>,
    window: usize,
    pub(super) open: Option<Span>,
}

impl<'a, S: Symbol> Merger<'a, S> {
    pub(crate) fn new(round: &'a Round<S>) -> Self {
        Self {
            merge: round.question.merge,
            text: round.text,
            window: round.rule.window,
            open: None,
        }
    }

    /// Passes on the previous result, if `span` shows it to be complete.
    #[inline]
    pub(crate) fn add(&mut self, span: Span, visit: Visit) -> ControlFlow<()> {
        let complete = match &mut self.open {
            Some(open) => {
                debug_assert!(open.start <= span.start, "spans must come in order");
                (self.merge)(open, span, self.text, self.window)
            }
            None => self.open.replace(span),
        };
        complete.map_or(ControlFlow::Continue(()), visit)
    }

    pub(crate) fn finish(self, visit: Visit) -> Result<(), Stop> {
        self.open.map_or(Ok(()), |last| Stop::on_break(visit(last)))
    }
}
