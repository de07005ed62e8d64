//! Parts of documents in their original positions, which need not begin or end with a symbol.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::side::{Passage, Side, Span};
use crate::part::{Part, Spot};

/// Some of one document or piece, as it is listed. Its positions count from the start of its batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Region {
    pub(crate) batch: usize,
    pub(crate) document: usize,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Region {
    pub(crate) fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub(crate) fn with(self, Range { start, end }: Range<usize>) -> Self {
        Self { start, end, ..self }
    }

    pub(crate) fn shares_document(self, other: Self) -> bool {
        (self.batch, self.document) == (other.batch, other.document)
    }
}

/// The content of a document or piece, divided at both ends of a region.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs)]
pub struct Context<'a> {
    pub before: &'a [u8],
    pub within: &'a [u8],
    pub after: &'a [u8],
}

impl Context<'_> {
    /// Of a source that is no longer loaded, so many bytes of each part are known, if it has them.
    pub const KEPT: [usize; 3] = [256, 1024, 256];
}

/// A region must come from the side that it is passed to.
#[doc(hidden)]
impl Side {
    /// What `span` stands for, unless it leaves its document.
    #[inline]
    pub fn region(&self, span: Span) -> Option<Region> {
        let Spot { document, range, .. } =
            self.placed_parts.get(span.batch)?.part.spot(span.start..span.end)?;
        Some(Region { batch: span.batch, document, start: range.start, end: range.end })
    }

    #[inline]
    pub(crate) fn part_of(&self, region: Region) -> &Part {
        &self.placed_parts[region.batch].part
    }

    /// All of the document or piece of `region`.
    #[inline]
    pub(crate) fn around(&self, region: Region) -> Region {
        region.with(self.part_of(region).original_document(region.document))
    }

    /// Like [`locate`](Self::locate).
    #[inline]
    pub fn locate_region(&self, region: Region) -> Passage<'_> {
        let (bounds, range) = (self.around(region).range(), region.range());
        let spot = Spot { document: region.document, bounds, range };
        self.passage(&self.placed_parts[region.batch], &spot)
    }

    /// Like [`content`](Self::content).
    pub fn region_content(&self, region: Region) -> Option<&[u8]> {
        let part = self.part_of(region);
        part.content.bytes().get(part.bytes_of(region.range()))
    }

    /// The same, with what surrounds it.
    pub fn context(&self, region: Region) -> Option<Context<'_>> {
        let whole = self.around(region);
        let [before, within, after] =
            [whole.start..region.start, region.range(), region.end..whole.end]
                .map(|range| self.region_content(region.with(range)));
        Some(Context { before: before?, within: within?, after: after? })
    }
}
