//! A stretch as a search finds it, and the way to its source.

use bytemuck::{Pod, Zeroable};
use lcs_formats::Strand;
use lcs_formats::internal::Kind;

use super::loaded::Corpus;
use super::region::Context;
use super::side::{Passage, Side, Span};

/// Some symbols of the last side that have a copy.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Hit {
    /// Each is a batch, a start and an end. Those of the copy count through both sides.
    at: [usize; 3],
    copy: [usize; 3],
    skipped: usize,
    is_reversed: usize,
    holders: usize,
}

fn numbers(Span { batch, start, end }: Span) -> [usize; 3] {
    [batch, start, end]
}

fn span([batch, start, end]: [usize; 3]) -> Span {
    Span { batch, start, end }
}

impl Hit {
    /// `copy` has the symbols from `skipped` after the start of `at`, or their reverse complement.
    /// Its batch counts through the first side and then the last.
    #[inline]
    pub fn new(at: Span, skipped: usize, copy: Span, is_reversed: bool) -> Self {
        Self {
            at: numbers(at),
            copy: numbers(copy),
            skipped,
            is_reversed: is_reversed.into(),
            holders: 0,
        }
    }

    /// The same, where it is known how many rows of the reference hold it.
    #[must_use]
    pub fn held_by(self, holders: usize) -> Self {
        Self { holders, ..self }
    }

    /// That number.
    pub fn holders(self) -> usize {
        self.holders
    }

    /// Grows over the `next` one, if that overlaps it.
    pub fn absorb(&mut self, next: Self) -> bool {
        let overlaps = next.at[0] == self.at[0] && next.at[1] < self.at[2];
        if overlaps {
            self.at[2] = self.at[2].max(next.at[2]);
        }
        overlaps
    }

    /// Where it lies.
    #[inline]
    pub fn span(self) -> Span {
        span(self.at)
    }

    pub(super) fn copy(self) -> Span {
        span(self.copy)
    }

    /// The symbols that the source is a copy of, unless they are at its start.
    pub fn later_window(self) -> Option<Span> {
        let ([batch, start, _], len) = (self.at, self.copy[2] - self.copy[1]);
        (self.skipped > 0).then(|| Span::new(batch, start + self.skipped, len))
    }

    /// Whether the source holds the reverse complement.
    pub fn is_reversed(self) -> bool {
        self.is_reversed == 1
    }
}

#[doc(hidden)]
impl Corpus {
    /// Whether the symbols are bytes of UTF-8, and a span of the last side may start within a character.
    pub fn splits_characters(&self) -> bool {
        self.scheme().kind == Kind::Rows
            && !self.scheme().has_words()
            && !self.catalog.reader.options.whole_characters
            && self.last().parts().any(|part| !part.index.is_ascii)
    }

    /// How many batches lie on a side before the last.
    #[inline]
    pub fn reference_batches(&self) -> usize {
        if self.sides.len() > 1 { self.first().placed_parts.len() } else { 0 }
    }

    /// The side of a batch that counts through both, and its index there.
    #[inline]
    pub(super) fn side_of(&self, batch: usize) -> (&Side, usize) {
        let on_last = batch.checked_sub(self.reference_batches());
        on_last.map_or((self.first(), batch), |batch| (self.last(), batch))
    }

    /// Locates the copy of `hit`, and tells whether it lies on a side before the last. If the copied
    /// symbols start within what one character was folded to, such as the `fi` of `ﬁ`, then both
    /// lose the rest of that. Returns `None` if the copy leaves its document.
    #[inline]
    pub fn locate_source(&self, hit: Hit) -> Option<(Passage<'_>, bool)> {
        let (at, copy) = (hit.span(), hit.copy());
        let lost =
            self.last().placed_parts.get(at.batch)?.part.rest_of_folded(at.start + hit.skipped);
        let start = copy.start.saturating_add(lost).min(copy.end.saturating_sub(1)).max(copy.start);
        let (side, batch) = self.side_of(copy.batch);
        let mut source = side.locate(Span { batch, start, ..copy })?;
        let strand = if hit.is_reversed() { Strand::Reverse } else { Strand::Forward };
        source.location = source.location.on_strand(strand);
        Some((source, copy.batch < self.reference_batches()))
    }

    /// What surrounds the copy of `hit`. On the same strand, the copy goes on for as long as it agrees.
    pub fn source_context(&self, hit: Hit) -> Option<Context<'_>> {
        let (at, copy) = (hit.span(), hit.copy());
        let (side, batch) = self.side_of(copy.batch);
        let (part, own) =
            (&side.placed_parts.get(batch)?.part, &self.last().placed_parts.get(at.batch)?.part);
        let (_, document) = part.document_at(copy.start)?;
        let [ours, theirs] =
            [(own, at.start + hit.skipped..at.end), (part, copy.start..document.end)].map(
                |(part, symbols)| {
                    part.symbols.bytes().chunks(part.width).take(symbols.end).skip(symbols.start)
                },
            );
        let most = if hit.is_reversed() { 0 } else { Context::KEPT[1] };
        let agreed = ours.zip(theirs).take(most).take_while(|(x, y)| x == y).count();
        side.context(side.region(Span { batch, end: copy.end.max(copy.start + agreed), ..copy })?)
    }
}
