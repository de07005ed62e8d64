//! All the documents of a search, seen as one text.
//!
//! ```text
//! 0                                 len                          2·len
//! | reference | documents to report | the mirror: all that, reversed |
//! ```
//!
//! The *mirror* is the other strand of DNA: the caller's reverse complement of each batch. With it,
//! a copy on the other strand is an ordinary copy at a later position. Nothing is copied to join
//! the texts.

mod compare;
mod differences;
mod directory;
mod documents;
mod excerpt;
mod fingerprint;
mod utf8;

use std::ops::Range;

use compare::looked_at;
pub(crate) use compare::{Around, Widths, agree_ahead, agree_around, agree_behind};
pub use documents::{Batch, Documents, Place, Strands};
pub(crate) use excerpt::{Excerpt, Texts, as_symbols};
pub use fingerprint::GramHasher;
use lcs_runtime::prefetch;
pub(crate) use utf8::{Deciding, LONGEST_TAIL, tail_len};

use crate::Symbol;

#[derive(Clone)]
pub(crate) struct Joined<'a, S> {
    /// The reference, and the documents to report.
    pub(crate) documents: [&'a Documents<'a, S>; 2],
    /// The positions of each.
    sides: [Range<usize>; 2],
    /// The symbols of the first batch of each. Most sides have no other, and this spares them a search.
    leading: [&'a [S]; 2],
    /// Further unmatchable ranges of the documents to report.
    pub(crate) excluded: &'a [Range<usize>],
    /// Whether sources are chosen for whole characters; see [`utf8`].
    pub(crate) is_utf8: bool,
    /// Without the mirror.
    pub(crate) len: usize,
}

/// A document, or the part of one between unmatchable ranges. No window crosses the end of an
/// extent. An unmatchable range is an extent too, but has no symbols.
pub(crate) struct Extent<'a, S> {
    pub(crate) range: Range<usize>,
    /// Empty if the range is unmatchable.
    pub(crate) symbols: &'a [S],
}

impl<'a, S> Extent<'a, S> {
    /// The symbols before `position`, and those from it on. An unmatchable extent has neither.
    #[inline(always)]
    pub(crate) fn around(&self, position: usize) -> Around<'a, S> {
        self.symbols.split_at_checked(position - self.range.start).unwrap_or_default()
    }
}

impl<'a, S: Symbol> Joined<'a, S> {
    pub(crate) fn new(reference: &'a Documents<S>, documents: &'a Documents<S>) -> Self {
        let len = reference.len.saturating_add(documents.len);
        Self {
            documents: [reference, documents],
            leading: [reference, documents]
                .map(|side| if side.len == 0 { &[] } else { side.batch_at(0).0.symbols }),
            sides: [0..reference.len, reference.len..len],
            excluded: &[],
            is_utf8: false,
            len,
        }
    }

    /// The positions whose windows may be reported.
    pub(crate) fn targets(&self) -> Range<usize> {
        self.sides[1].clone()
    }

    #[inline(always)]
    pub(crate) fn is_target(&self, position: usize) -> bool {
        let Range { start, end } = self.sides[1];
        position.wrapping_sub(start) < end - start
    }

    pub(crate) fn reference(&self) -> &[Range<usize>] {
        &self.sides[..1]
    }

    /// The matchable fragments that hold the windows with these starts, each with its position. None
    /// crosses the end of an extent.
    pub(crate) fn fragments(
        &self,
        starts: Range<usize>,
        window: usize,
    ) -> impl Iterator<Item = (usize, &'a [S])> {
        let mut position = starts.start;
        let next = move || {
            let extent = (position < starts.end).then(|| self.extent(position))?;
            let start = std::mem::replace(&mut position, extent.range.end);
            let symbols = extent.around(start).1;
            Some((start, &symbols[..symbols.len().min(starts.end - start + window - 1)]))
        };
        std::iter::from_fn(next).filter(move |(_, symbols)| symbols.len() >= window)
    }

    /// Where the other strand holds the reverse complement of `range`.
    #[inline(always)]
    pub(crate) fn reflect(&self, range: Range<usize>) -> Range<usize> {
        2 * self.len - range.end..2 * self.len - range.start
    }

    /// The order in which places are preferred as sources, for `len` symbols from `position`: by
    /// their start on the forward strand, with the whole mirror last. It is its own inverse.
    #[inline(always)]
    pub(crate) fn rank(&self, position: usize, len: usize) -> usize {
        if position < self.len { position } else { 3 * self.len - position - len }
    }

    /// The same order with each strand backwards. This too is its own inverse.
    #[inline(always)]
    pub(crate) fn turned(&self, rank: usize) -> usize {
        if rank < self.len { self.len - 1 - rank } else { 3 * self.len - 1 - rank }
    }

    /// The position on the forward strand that `position` is or faces.
    #[inline(always)]
    pub(crate) fn forward(&self, position: usize) -> usize {
        position.min(2 * self.len - 1 - position)
    }

    /// A number that only the positions of one row of a side share, and that grows with them.
    #[inline]
    pub(crate) fn row(&self, position: usize) -> usize {
        let (side, position) = self.side_of(self.forward(position));
        self.documents[side].row_at(position)
    }

    /// The range of the document that holds `position`, which is not in the mirror.
    pub(crate) fn document(&self, position: usize) -> Range<usize> {
        let (batch, offset, index) = self.document_at(position);
        let document = batch.document(index);
        position - (offset - document.start)..position + (document.end - offset)
    }

    /// The place with this rank, and whether it is in the mirror.
    pub(crate) fn place(&self, rank: usize) -> (Place, bool) {
        let (side, position) = self.side_of(rank % self.len);
        (self.documents[side].place(position), rank >= self.len)
    }

    /// The same without a search for the document.
    #[inline]
    pub(crate) fn offset(&self, rank: usize) -> (Place, bool) {
        let is_reversed = rank >= self.len;
        let (side, position) = self.side_of(if is_reversed { rank - self.len } else { rank });
        (self.documents[side].offset(position), is_reversed)
    }

    /// The index of the side, and the position within it. Anchors come from either side at random, so
    /// this must not branch.
    #[inline(always)]
    fn side_of(&self, position: usize) -> (usize, usize) {
        let side = usize::from(position >= self.sides[1].start);
        (side, position - self.sides[side].start)
    }

    /// The batch that holds `position` or its reflection, and the offset of that.
    #[inline(always)]
    fn batch_at(&self, position: usize) -> (&'a Batch<'a, S>, usize) {
        let (side, position) = self.side_of(self.forward(position));
        self.documents[side].batch_at(position)
    }

    /// The same, and the index of the document within that batch.
    #[inline(always)]
    fn document_at(&self, position: usize) -> (&'a Batch<'a, S>, usize, usize) {
        let (side, position) = self.side_of(self.forward(position));
        self.documents[side].document_at(position)
    }

    /// The symbols before `position` and those from it on, regardless of the ends of documents.
    #[inline(always)]
    pub(crate) fn around(&self, position: usize) -> Around<'a, S> {
        match self.side_of(position) {
            (side, offset) if offset < self.leading[side].len() => {
                self.leading[side].split_at(offset)
            }
            _ => self.around_in_any_batch(position),
        }
    }

    /// The same, as far as a match through `position` may reach.
    #[inline(always)]
    pub(crate) fn around_in_extent(&self, position: usize) -> Around<'a, S> {
        self.extent(position).around(position)
    }

    #[inline(never)]
    fn around_in_any_batch(&self, position: usize) -> Around<'a, S> {
        let (batch, offset) = self.batch_at(position);
        if position < self.len {
            batch.symbols.split_at(offset)
        } else {
            batch.reversed.split_at(batch.reversed.len() - 1 - offset)
        }
    }

    #[inline(always)]
    pub(crate) fn extent(&self, position: usize) -> Extent<'a, S> {
        let (batch, offset, document) = self.document_at(position);
        let (Range { start, end }, is_matchable) = batch.extent_at(offset, document);
        let (strand, first, before) = if position < self.len {
            (batch.symbols, start, offset - start)
        } else {
            (batch.reversed, batch.reversed.len() - end, end - 1 - offset)
        };
        let symbols = if is_matchable { &strand[first..][..end - start] } else { &[] };
        let extent =
            Extent { range: position - before..position - before + (end - start), symbols };
        if self.excluded.is_empty() || !is_matchable { extent } else { self.cut(extent, position) }
    }

    #[inline(never)]
    fn cut(&self, Extent { range, symbols }: Extent<'a, S>, position: usize) -> Extent<'a, S> {
        let (earlier, later) =
            self.excluded.split_at(self.excluded.partition_point(|range| range.end <= position));
        let end = match later.first() {
            Some(next) if next.start <= position => {
                return Extent { range: next.clone(), symbols: &[] };
            }
            next => next.map_or(range.end, |next| next.start.min(range.end)),
        };
        let start = earlier.last().map_or(range.start, |previous| previous.end.max(range.start));
        Extent { range: start..end, symbols: &symbols[start - range.start..end - range.start] }
    }

    /// Starts loading the first cache lines that a comparison of the windows at `anchor` reads.
    #[inline(always)]
    pub(crate) fn prefetch(&self, anchor: usize, slack: usize, window: usize) {
        let text = self.around(anchor).1;
        let line = 64 / size_of::<S>();
        let (behind, ahead) = (looked_at::<S>(slack), looked_at::<S>(window));
        prefetch(text, behind.wrapping_neg());
        prefetch(text, ahead - 1);
        if behind + ahead > line {
            prefetch(text, 0);
        }
        if window > line {
            prefetch(text, 2 * line - 1);
        }
    }
}
