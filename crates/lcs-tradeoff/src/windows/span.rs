//! Stretches: as ranges of the joined text, and as the caller sees them.

use std::ops::ControlFlow;

use super::text::Joined;
use crate::{Place, Statistics, Symbol};

/// A union of windows that count and that touch or overlap, within one document.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Stretch {
    /// Where it starts.
    pub at: Place,
    /// Its length, at least that of a window.
    pub len: usize,
    /// The earliest other place that holds its first window; for overlap, in the reference. A place
    /// on the same strand goes before any on the other.
    pub source: Place,
    /// Whether the source holds the reverse complement of that window.
    pub is_reversed: bool,
}

/// The totals of a search for stretches.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage {
    /// How many stretches were reported.
    pub stretches: u64,
    /// The symbols in them.
    pub covered: u64,
    /// False if the search was stopped early. What it reported is then the start of the full list.
    pub is_final: bool,
    /// The most scratch space that was in use.
    pub scratch_bytes: u64,
    /// What ran, and what it took.
    pub statistics: Statistics,
}

/// Part of a stretch.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    pub(super) start: usize,
    pub(super) end: usize,
    /// The [rank](Joined::rank) of a copy of the first window.
    pub(super) source: usize,
}

impl Span {
    /// Grows by a span that overlaps or touches this one.
    #[inline(always)]
    pub(super) fn absorb(&mut self, other: Self) {
        (self.start, self.source) = (self.start, self.source).min((other.start, other.source));
        self.end = self.end.max(other.end);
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

/// Joins spans that arrive in the order of their starts.
#[derive(Default)]
pub(super) struct Merger(Option<Span>);

impl Merger {
    /// Returns the previous stretch, if `span` shows it to be complete.
    #[inline]
    pub(super) fn add<S: Symbol>(&mut self, text: &Joined<S>, span: Span) -> Option<Span> {
        let touches = |open: &Span| {
            span.start == open.end && text.extent(span.start).range.start < span.start
        };
        match &mut self.0 {
            Some(open) if span.start < open.end || touches(open) => open.absorb(span),
            _ => return self.0.replace(span),
        }
        None
    }

    pub(super) fn finish(&mut self) -> Option<Span> {
        self.0.take()
    }
}

pub(super) type Visit<'v> = &'v mut dyn FnMut(Span) -> ControlFlow<()>;

impl Span {
    pub(super) fn to_stretch<S: Symbol>(self, text: &Joined<S>) -> Stretch {
        let ((at, _), (source, is_reversed)) = (text.place(self.start), text.place(self.source));
        Stretch { at, len: self.end - self.start, source, is_reversed }
    }
}
