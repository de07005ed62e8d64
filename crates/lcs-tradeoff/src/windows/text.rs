//! All the documents of a search, seen as one text.
//!
//! ```text
//! 0           first_target          len                          2·len
//! | reference | documents to report | the mirror: all that, reversed |
//! ```
//!
//! The mirror is the other strand. Only equality matters in it, so it is searched like any text.

use std::ops::Range;

use crate::runtime::prefetch;
use crate::{Batch, Documents, Place, Symbol};

pub(super) struct Joined<'a, S> {
    reference: &'a Documents<'a, S>,
    documents: &'a Documents<'a, S>,
    pub(super) first_target: usize,
    /// Without the mirror.
    pub(super) len: usize,
}

/// A longest range that one window may lie in, or else an unmatchable range.
pub(super) struct Extent<'a, S> {
    pub(super) range: Range<usize>,
    /// Empty if the range is unmatchable.
    pub(super) symbols: &'a [S],
}

impl<'a, S> Extent<'a, S> {
    /// The symbols before `position`, and those from it on.
    #[inline(always)]
    pub(super) fn around(&self, position: usize) -> (&'a [S], &'a [S]) {
        self.symbols.split_at(position - self.range.start)
    }
}

impl<'a, S: Symbol> Joined<'a, S> {
    pub(super) fn new(reference: &'a Documents<S>, documents: &'a Documents<S>) -> Self {
        let len = reference.len.saturating_add(documents.len);
        Self { reference, documents, first_target: reference.len, len }
    }

    /// The positions whose windows may be reported.
    pub(super) fn targets(&self) -> Range<usize> {
        self.first_target..self.len
    }

    /// Where the other strand holds the reverse complement of `range`.
    #[inline(always)]
    pub(super) fn reflect(&self, range: Range<usize>) -> Range<usize> {
        2 * self.len - range.end..2 * self.len - range.start
    }

    /// The order in which places are preferred as sources, for `len` symbols from `position`: by
    /// their start on the forward strand, with the whole mirror last.
    #[inline(always)]
    pub(super) fn rank(&self, position: usize, len: usize) -> usize {
        if position < self.len { position } else { 3 * self.len - position - len }
    }

    /// The place with this rank, and whether it is in the mirror.
    pub(super) fn place(&self, rank: usize) -> (Place, bool) {
        let (documents, position) = self.side(rank % self.len);
        (documents.place(position), rank >= self.len)
    }

    #[inline(always)]
    fn side(&self, forward: usize) -> (&'a Documents<'a, S>, usize) {
        match forward.checked_sub(self.first_target) {
            Some(position) => (self.documents, position),
            None => (self.reference, forward),
        }
    }

    /// The batch that holds `position` or its reflection, and the offset of that.
    #[inline(always)]
    fn batch_at(&self, position: usize) -> (&'a Batch<'a, S>, usize) {
        let (documents, position) = self.side(position.min(2 * self.len - 1 - position));
        let (batch, start) = documents.batch_at(position);
        (batch, position - start)
    }

    /// The symbols before `position` and those from it on, regardless of the ends of documents.
    #[inline(always)]
    pub(super) fn around(&self, position: usize) -> (&'a [S], &'a [S]) {
        let (batch, offset) = self.batch_at(position);
        if position < self.len {
            batch.symbols.split_at(offset)
        } else {
            batch.reversed.split_at(batch.reversed.len() - 1 - offset)
        }
    }

    #[inline(always)]
    pub(super) fn extent(&self, position: usize) -> Extent<'a, S> {
        let (batch, offset) = self.batch_at(position);
        let (Range { start, end }, is_matchable) = batch.extent_at(offset);
        let (strand, first, before) = if position < self.len {
            (batch.symbols, start, offset - start)
        } else {
            (batch.reversed, batch.reversed.len() - end, end - 1 - offset)
        };
        let symbols = if is_matchable { &strand[first..][..end - start] } else { &[] };
        Extent { range: position - before..position - before + (end - start), symbols }
    }

    /// Starts loading the cache lines that a comparison of windows at `anchor` reads first.
    #[inline(always)]
    pub(super) fn prefetch(&self, anchor: usize, window: usize) {
        let (text, line) = (self.around(anchor).1, 64 / size_of::<S>());
        for offset in [line.wrapping_neg(), 0, line - 1] {
            prefetch(text, offset);
        }
        if window > line {
            prefetch(text, 2 * line - 1);
        }
    }
}
