//! One side of a loaded corpus: its symbols as batches, and the way back from them.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use lcs_formats::Field;
use lcs_formats::internal::Kind;
use lcs_store::{Word, between};

use crate::Location;
use crate::catalog::Files;
use crate::part::{Part, Spot};

/// The documents of one side of a [`Corpus`](crate::Corpus), in the order of their files.
#[derive(Clone, Debug)]
pub struct Side {
    pub(crate) files: Arc<Files>,
    pub(crate) placed_parts: Vec<PlacedPart>,
    /// In a pair, bytes and tokens count through the file, separators included.
    pub(crate) is_pair: bool,
    /// The paths after which its pieces are named.
    pub(crate) fields: Arc<[String]>,
}

/// A part, with its position among the files and documents of its side.
#[derive(Clone, Debug)]
pub(crate) struct PlacedPart {
    pub(crate) side: usize,
    pub(crate) part: Part,
    pub(crate) files: Range<usize>,
    /// The rows or documents of its file that lie in earlier parts.
    pub(crate) first_document: usize,
    /// The length of all earlier documents.
    pub(crate) offset: usize,
}

/// Some documents, laid end to end.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Batch<'a, S> {
    /// Only the equality of symbols has a meaning. It has the same one in all batches of a corpus.
    pub symbols: &'a [S],
    /// Where the documents end, or each of their [pieces](crate::Scheme::has_pieces). The end of
    /// the symbols may be left out.
    pub document_ends: &'a [usize],
    /// The increasing, disjoint, half-open ranges that no match may touch.
    pub unmatchable: &'a [[usize; 2]],
    /// The reverse complement of all the symbols, on the first side if that strand is searched.
    pub reversed: Option<&'a [S]>,
}

impl<'a, S: Word> Batch<'a, S> {
    pub(crate) fn new(part: &'a Part) -> Self {
        let (symbols, reversed) = (part.symbols.items(), &part.reversed);
        Self {
            symbols,
            document_ends: document_ends(part, symbols.len()),
            unmatchable: part.unmatchable.items(),
            reversed: (reversed.len() > 0).then(|| reversed.items()),
        }
    }
}

/// The ends that lie within `len` symbols. A file that is searched in place has no gap after its
/// last document, although the table counts one, so that last end is left out.
fn document_ends(part: &Part, len: usize) -> &[usize] {
    let ends: &[usize] = part.ends.items();
    &ends[..ends.len() - usize::from(ends.last().is_some_and(|&end| end > len))]
}

/// The number of documents as a search counts them: one for each end, and one more if symbols follow
/// the last end.
pub(super) fn searched_count(part: &Part) -> usize {
    let ends = document_ends(part, part.symbol_count());
    ends.len() + usize::from(ends.last() != Some(&part.symbol_count()))
}

/// Some symbols of one document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub(crate) batch: usize,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    /// The `len` symbols from `offset` in the batch with this index.
    pub fn new(batch: usize, offset: usize, len: usize) -> Self {
        Self { batch, start: offset, end: offset.saturating_add(len) }
    }

    /// The batch and the offset of its first symbol.
    #[doc(hidden)]
    pub fn start(self) -> (usize, usize) {
        (self.batch, self.start)
    }

    /// The offset after its last symbol.
    #[doc(hidden)]
    pub fn end(self) -> usize {
        self.end
    }
}

/// A [`Span`] in the terms of its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Passage<'a> {
    /// The file's place on its side, from 0.
    pub file: usize,
    /// The file's path, or the name of a source without one.
    pub path: &'a Path,
    /// The document's or record's place in the file, from 0.
    pub document: usize,
    /// The document's [length](crate::Scheme::length_unit). That of a row is the sum of its pieces.
    pub document_len: usize,
    /// The positions within the document. Its offset counts from the start of the side.
    pub location: Location<'a>,
    /// Its own length, in the unit of the document's.
    pub len: usize,
}

impl Side {
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Part> + Clone {
        self.placed_parts.iter().map(|placed| &placed.part)
    }

    /// The batches in order, unless `S` is not of the [width](crate::Corpus::symbol_bytes) in use.
    pub fn batches<S: Word>(&self) -> Option<impl Iterator<Item = Batch<'_, S>>> {
        self.parts().all(|part| part.width == size_of::<S>()).then(|| self.parts().map(Batch::new))
    }

    /// For each file, how many documents the batches have up to its end. They are counted as a search
    /// counts them: one for each of a batch's ends, and one more if symbols follow the last end.
    #[doc(hidden)]
    pub fn file_ends(&self) -> Vec<usize> {
        let (mut ends, mut before) = (vec![0; self.files().len()], 0);
        for PlacedPart { part, files, .. } in &self.placed_parts {
            let count = searched_count(part);
            for (file, &end) in files.clone().zip(part.file_ends.items::<usize>()) {
                ends[file - self.files().start] = before + end.min(count);
            }
            before += count;
        }
        ends
    }

    /// The places of its files, from 0. A portion of a corpus may have only some.
    pub fn files(&self) -> Range<usize> {
        let ends = self.placed_parts.first().zip(self.placed_parts.last());
        ends.map_or(0..0, |(first, last)| first.files.start..last.files.end)
    }

    /// The total length of the documents, in [units](crate::Scheme::unit).
    pub fn len(&self) -> usize {
        self.parts().map(Part::len).sum()
    }

    /// Where the [offsets](Location::offset) end: after the length, and in a pair after the separators.
    #[doc(hidden)]
    pub fn extent(&self) -> usize {
        let has_separators = self.is_pair && self.placed_parts[0].part.has_separators;
        self.len() + if has_separators { self.document_count() - 1 } else { 0 }
    }

    /// Whether the length is 0.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of documents, rows or records, empty ones included.
    pub fn document_count(&self) -> usize {
        self.parts().map(Part::row_count).sum()
    }

    /// Like [`document_count`](Self::document_count), without the empty document that follows a
    /// separator at the very end of a file.
    #[doc(hidden)]
    pub fn ended_document_count(&self) -> usize {
        let unbegun = self.parts().filter(|part| part.has_separators).map(|part| {
            let ends: &[usize] = part.file_ends.items();
            let files = (0..ends.len()).map(|file| between(ends, file));
            files.filter(|file| file.len() > 1 && part.document(file.end - 1).is_empty()).count()
        });
        self.document_count() - unbegun.sum::<usize>()
    }

    /// Each document, row or record, as a whole.
    pub fn documents(&self) -> impl Iterator<Item = Passage<'_>> {
        self.placed_parts
            .iter()
            .flat_map(move |placed| placed.part.rows().map(move |row| self.whole_row(placed, row)))
    }

    fn whole_row<'a>(&'a self, placed: &'a PlacedPart, pieces: Range<usize>) -> Passage<'a> {
        let gaps = placed.part.gap * (pieces.len() - 1);
        let mut whole = self.passage(placed, &placed.part.whole(pieces));
        (whole.location.field, whole.len) = (None, whole.document_len);
        whole.location.end -= gaps;
        whole.location.characters.iter_mut().for_each(|(_, end)| *end -= gaps);
        whole
    }

    /// What each of the [documents](Self::documents) holds, in the form of [`content`](Self::content).
    /// The pieces of a row lie end to end, with a filler between them if a separator is named.
    pub fn contents(&self) -> impl Iterator<Item = &[u8]> {
        self.parts().flat_map(|part| part.rows().map(|row| part.content_of_all(row)))
    }

    /// Maps `span` back to its file, in logarithmic time and with no heap. Returns `None` if it
    /// leaves its document.
    #[inline]
    pub fn locate(&self, span: Span) -> Option<Passage<'_>> {
        let placed = self.placed_parts.get(span.batch)?;
        Some(self.passage(placed, &placed.part.spot(span.start..span.end)?))
    }

    #[inline]
    pub(super) fn passage<'a>(&'a self, placed: &'a PlacedPart, spot: &Spot) -> Passage<'a> {
        let (file, document) = placed.part.file_of(spot.document);
        let (file, document) = (placed.files.start + file, placed.first_document + document);
        let mut location = placed.part.location(spot, document);
        location.offset += placed.offset;
        location.record.iter_mut().for_each(|(record, _)| record.offset += placed.offset);
        if self.is_pair
            && matches!(placed.part.scheme.kind, Kind::Bytes | Kind::Text | Kind::Tokens(_))
        {
            if placed.part.has_separators {
                location.offset = spot.range.start;
            }
            (location.start, location.end) = (location.offset, location.offset + spot.range.len());
        }
        let name = |piece| Field::new(self.fields.iter().map(String::as_str), piece);
        location.field = placed.part.piece(spot.document).map(name);
        let document_len = placed.part.len_of(placed.part.row(placed.part.row_of(spot.document)));
        let len = placed.part.len_within(spot.range.clone());
        Passage { file, path: self.files.path(file), document, document_len, location, len }
    }

    /// What `span` stands for, in the form of [`Input::write_content`](crate::Input::write_content).
    pub fn content(&self, span: Span) -> Option<&[u8]> {
        let part = &self.placed_parts.get(span.batch)?.part;
        (span.end <= part.symbol_count()).then(|| part.content_of(span.start..span.end))?
    }
}
