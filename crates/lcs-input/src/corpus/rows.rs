//! Rows that have several pieces. A search sees each piece as a document, and everything else sees the
//! row.

use std::ops::Range;

use lcs_store::{Result, Spool, Store};

use super::loaded::Corpus;
use super::side::{Side, Span, searched_count};

#[doc(hidden)]
impl Side {
    /// For each row of the batch with this index, how many of the batch's documents lie up to its end.
    /// It is empty if each document is a row of its own.
    pub fn row_ends(&self, batch: usize) -> &[usize] {
        self.placed_parts.get(batch).map_or(&[], |placed| placed.part.row_ends.items())
    }

    /// All of the piece, or else the document, in which `span` begins.
    pub fn piece_of(&self, span: Span) -> Option<Span> {
        let (_, Range { start, end }) =
            self.placed_parts.get(span.batch)?.part.document_at(span.start)?;
        Some(Span { start, end, ..span })
    }

    /// Each piece of the row in which `span` begins. A document that is no row is one piece.
    pub fn pieces_of_row(&self, span: Span) -> impl Iterator<Item = Span> + Clone {
        let part = self.placed_parts.get(span.batch).map(|placed| &placed.part);
        let found = part.and_then(|part| Some((part, part.document_at(span.start)?.0)));
        found.into_iter().flat_map(move |(part, document)| {
            let symbols = part.row(part.row_of(document)).map(|piece| part.document(piece));
            symbols.map(move |Range { start, end }| Span { start, end, ..span })
        })
    }

    /// The part of `span` that stands for these `bytes` of its [content](Self::content). Where an
    /// option made one symbol of several characters, it is left out unless all of them are within.
    pub fn narrow(&self, span: Span, bytes: Range<usize>) -> Option<Span> {
        self.content(span)?.get(bytes.clone())?;
        let Range { start, end } =
            self.placed_parts[span.batch].part.narrow(span.start..span.end, bytes);
        Some(Span { start, end, ..span })
    }

    /// Each piece of each row, as a whole, with its content. A row without a value has one that is
    /// empty and has no name.
    pub fn pieces(&self) -> impl Iterator<Item = (super::Passage<'_>, &[u8])> {
        self.placed_parts.iter().flat_map(move |placed| {
            (0..placed.part.document_count()).map(move |piece| {
                let content = placed.part.content_of(placed.part.document(piece));
                (
                    self.passage(placed, &placed.part.whole(piece..piece + 1)),
                    content.unwrap_or_default(),
                )
            })
        })
    }
}

#[doc(hidden)]
impl Corpus {
    /// Like [`Side::file_ends`] of the last side, but for each row, as a store of `usize`. `None` if
    /// each document is a row of its own.
    pub fn row_ends(&self) -> Result<Option<Store>> {
        if !self.scheme().has_pieces() {
            return Ok(None);
        }
        let (mut ends, mut before) = (Spool::new(&self.catalog.reader.options), 0);
        for part in self.last().parts() {
            let count = searched_count(part);
            part.rows().try_for_each(|row| ends.push(before + row.end.min(count)))?;
            before += count;
        }
        ends.finish().map(Some)
    }
}
