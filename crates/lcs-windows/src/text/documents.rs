//! The input of a search on any number of documents.

use std::ops::Range;

use super::directory::Directory;

/// Documents that lie end to end in one slice. Nothing is copied, so the slice and its tables may
/// all be mapped from files.
///
/// ```
/// # use lcs_windows::Batch;
/// // Two records; the N of the second matches nothing.
/// let batch = Batch::new(b"GATTACACCNGG").document_ends(&[7]).unmatchable(&[[9, 10]]);
/// ```
#[derive(Debug)]
#[must_use]
pub struct Batch<'a, S> {
    pub(crate) symbols: &'a [S],
    ends: &'a [usize],
    row_ends: &'a [usize],
    unmatchable: &'a [[usize; 2]],
    pub(crate) reversed: &'a [S],
}

impl<S> Clone for Batch<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Batch<'_, S> {}

impl<'a, S> Batch<'a, S> {
    /// One document.
    pub const fn new(symbols: &'a [S]) -> Self {
        Self { symbols, ends: &[], row_ends: &[], unmatchable: &[], reversed: &[] }
    }

    /// Cuts the symbols into documents that end at these offsets, which must not decrease. What
    /// follows the last, if anything, is one more document.
    pub const fn document_ends(mut self, ends: &'a [usize]) -> Self {
        self.ends = ends;
        self
    }

    /// Joins its documents into *rows*, such as the messages of one chat, which count as one where the
    /// holders of a window are counted. For each row, this is the index of the first document after it.
    /// The indexes must not decrease. Each document after the last row is a row of its own.
    pub const fn row_ends(mut self, ends: &'a [usize]) -> Self {
        self.row_ends = ends;
        self
    }

    /// Keeps these `[start, end]` ranges out of every match. They exclude their ends, and must be
    /// disjoint and in order.
    pub const fn unmatchable(mut self, ranges: &'a [[usize; 2]]) -> Self {
        self.unmatchable = ranges;
        self
    }

    /// Supplies the other strand for a search of other [`Strands`]: the whole slice
    /// backwards, with each symbol replaced by its complement.
    pub const fn reversed(mut self, symbols: &'a [S]) -> Self {
        self.reversed = symbols;
        self
    }

    fn document_count(&self) -> usize {
        self.ends.len() + usize::from(self.ends.last() != Some(&self.symbols.len()))
    }

    /// The offsets of the document with this `index`.
    #[inline]
    pub(crate) fn document(&self, index: usize) -> Range<usize> {
        let start = self.ends[..index].last().copied().unwrap_or(0);
        start..self.ends.get(index).copied().unwrap_or(self.symbols.len())
    }

    /// The index of the first document in the row of `document`.
    fn row_of(&self, document: usize) -> usize {
        match self.row_ends.partition_point(|&end| end <= document) {
            row if row == self.row_ends.len() => document,
            row => self.row_ends[..row].last().copied().unwrap_or(0),
        }
    }

    /// No row has more symbols than this.
    fn longest_row(&self) -> usize {
        let starts = self.ends.iter().enumerate().map(|(index, &end)| (index + 1, end));
        let mut row_ends = self.row_ends.iter().copied().peekable();
        let starts = starts.filter(|&(document, _)| {
            while row_ends.next_if(|&end| end < document).is_some() {}
            row_ends.peek().is_none_or(|&end| end == document)
        });
        let ends = starts.map(|(_, start)| start).chain([self.symbols.len()]);
        ends.fold((0, 0), |(longest, start), end| (longest.max(end - start), end)).0
    }

    /// The longest range around `offset` that a match may cover, and true; or else the unmatchable
    /// range that holds it, and false. It lies in the `document` with this index.
    #[inline]
    pub(crate) fn extent_at(&self, offset: usize, document: usize) -> (Range<usize>, bool) {
        let index = self.unmatchable.partition_point(|&[_, end]| end <= offset);
        let [next_start, next_end] =
            self.unmatchable.get(index).copied().unwrap_or([usize::MAX; 2]);
        if next_start <= offset {
            return (next_start..next_end, false);
        }
        let previous_end = self.unmatchable[..index].last().map_or(0, |&[_, end]| end);
        let document = self.document(document);
        (document.start.max(previous_end)..document.end.min(next_start), true)
    }

    fn check(&self, needs_reversed: bool) -> Result<(), &'static str> {
        let len = self.symbols.len();
        let is_orderly = |offsets: &[usize]| offsets.is_sorted() && offsets.last() <= Some(&len);
        if !is_orderly(self.ends) {
            Err("the ends of a batch's documents decrease or lie past its symbols")
        } else if !self.row_ends.is_sorted() {
            Err("the ends of a batch's rows decrease")
        } else if !is_orderly(self.unmatchable.as_flattened()) {
            Err("the unmatchable ranges of a batch are out of order or lie past its symbols")
        } else if needs_reversed && self.reversed.len() != len {
            Err("the reverse strand of a batch is missing or differs in length")
        } else {
            Ok(())
        }
    }
}

/// Any number of documents, in order. Collect it from slices, one for each document, or from
/// [`Batch`]es. It holds about 100 bytes for each and a table of up to 512 KiB, which count as input and
/// not against the budget.
///
/// ```
/// # use lcs_windows::Documents;
/// let documents: Documents<u8> = ["one", "two"].map(str::as_bytes).into_iter().collect();
/// ```
#[derive(Clone, Debug)]
pub struct Documents<'a, S> {
    batches: Vec<Placed<'a, S>>,
    directory: Directory,
    /// The symbols of all batches. A *position* counts through them.
    pub(crate) len: usize,
    count: usize,
}

#[derive(Clone, Debug)]
struct Placed<'a, S> {
    start: usize,
    first_document: usize,
    batch: Batch<'a, S>,
}

impl<'a, S> Documents<'a, S> {
    /// No documents.
    pub const fn new() -> Self {
        Self { batches: Vec::new(), directory: Directory::new(), len: 0, count: 0 }
    }

    /// Appends the documents of `batch`.
    pub fn push(&mut self, batch: Batch<'a, S>) {
        let start = self.len;
        self.len = start.saturating_add(batch.symbols.len());
        self.directory.push(self.batches.len(), start..self.len, batch.ends);
        self.batches.push(Placed { start, first_document: self.count, batch });
        self.count = self.count.saturating_add(batch.document_count());
    }

    #[inline]
    fn index_at(&self, position: usize) -> usize {
        if self.batches.len() == 1 {
            return 0;
        }
        let around = self.directory.around(position);
        let [first, last] =
            around.map_or([0, self.batches.len() - 1], |[own, next]| [own[0], next[0]]);
        first + self.batches[first + 1..last + 1].partition_point(|placed| placed.start <= position)
    }

    /// The indexes of the batch that holds `position`, and of the document within that.
    #[inline(always)]
    fn indexes_at(&self, position: usize) -> (usize, usize) {
        let (index, documents) = match self.directory.around(position) {
            _ if self.count == 1 => return (0, 0),
            Some([[index, first], [next, last]]) if index == next => (index, first..last),
            _ => {
                let index = self.index_at(position);
                (index, 0..self.batches[index].batch.ends.len())
            }
        };
        let Placed { start, batch, .. } = &self.batches[index];
        let first = documents.start;
        (index, first + batch.ends[documents].partition_point(|&end| end <= position - start))
    }

    /// The batch that holds `position`, the offset of that, and the index of its document there.
    #[inline]
    pub(crate) fn document_at(&self, position: usize) -> (&Batch<'a, S>, usize, usize) {
        let (index, document) = self.indexes_at(position);
        let placed = &self.batches[index];
        (&placed.batch, position - placed.start, document)
    }

    /// The batch that holds `position`, and the offset of that.
    #[inline]
    pub(crate) fn batch_at(&self, position: usize) -> (&Batch<'a, S>, usize) {
        let placed = &self.batches[self.index_at(position)];
        (&placed.batch, position - placed.start)
    }

    /// The place of `position`, but for its document.
    #[inline]
    pub(crate) fn offset(&self, position: usize) -> Place {
        let batch = self.index_at(position);
        Place { batch, offset: position - self.batches[batch].start, ..Place::default() }
    }

    pub(crate) fn place(&self, position: usize) -> Place {
        let (batch, index) = self.indexes_at(position);
        let placed = &self.batches[batch];
        let (offset, document) = (position - placed.start, placed.first_document + index);
        Place { batch, offset, document, start: offset - placed.batch.document(index).start }
    }

    /// The index of the first document in the row that holds `position`.
    pub(crate) fn row_at(&self, position: usize) -> usize {
        let (index, document) = self.indexes_at(position);
        let Placed { first_document, batch, .. } = &self.batches[index];
        first_document + batch.row_of(document)
    }

    pub(crate) fn longest_row(&self) -> usize {
        self.batches.iter().map(|placed| placed.batch.longest_row()).max().unwrap_or(0)
    }

    /// Why the tables cannot be used, if they cannot.
    pub(crate) fn check(&self, needs_reversed: bool) -> Result<(), &'static str> {
        self.batches.iter().try_for_each(|placed| placed.batch.check(needs_reversed))
    }
}

impl<S> Default for Documents<'_, S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, S> FromIterator<Batch<'a, S>> for Documents<'a, S> {
    fn from_iter<I: IntoIterator<Item = Batch<'a, S>>>(batches: I) -> Self {
        let mut documents = Self::new();
        batches.into_iter().for_each(|batch| documents.push(batch));
        documents
    }
}

impl<'a, S> FromIterator<&'a [S]> for Documents<'a, S> {
    fn from_iter<I: IntoIterator<Item = &'a [S]>>(documents: I) -> Self {
        documents.into_iter().map(Batch::new).collect()
    }
}

/// Where something starts in [`Documents`]. Everything counts from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Place {
    /// The index of the batch.
    pub batch: usize,
    /// The offset in that batch's symbols.
    pub offset: usize,
    /// The index of the document, among those of all batches.
    pub document: usize,
    /// The offset in that document.
    pub start: usize,
}

/// Which copies of a passage count as the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Strands {
    /// Equal ones.
    #[default]
    Forward,
    /// Those that equal its reverse complement.
    Reverse,
    /// Both kinds.
    Both,
}

impl Strands {
    /// How many copies of the text a search reads.
    pub(crate) fn count(self) -> usize {
        if self == Self::Forward { 1 } else { 2 }
    }
}
