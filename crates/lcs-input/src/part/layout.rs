//! A finished part, and the way back from its symbols to documents and original positions.

use std::ops::{Deref, Range};

use lcs_formats::internal::{Kind, PieceId};
use lcs_formats::{Parsed, Shift, Strand};
use lcs_store::{Result, Store, between};

use super::shifts;
use super::words::Words;
use crate::{Location, Options, Record};

/// The documents of some consecutive files. All tables are stores, so it takes a bounded heap.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) parsed: Parsed,
    /// What is searched. It shares the content's bytes unless it must differ.
    pub(crate) symbols: Store,
    /// The bytes in a symbol.
    pub(crate) width: usize,
    /// For a corpus: the ranges of symbols that no match may touch.
    pub(crate) unmatchable: Store,
    /// For a corpus: the reverse complement of the symbols, if that strand is searched.
    pub(crate) reversed: Store,
    pub(super) words: Words,
}

impl Deref for Part {
    type Target = Parsed;

    #[inline]
    fn deref(&self) -> &Parsed {
        &self.parsed
    }
}

/// Some symbols of one document, in original positions from the start of their part.
pub(crate) struct Spot {
    pub(crate) document: usize,
    /// The whole document.
    pub(crate) bounds: Range<usize>,
    /// The symbols themselves.
    pub(crate) range: Range<usize>,
}

impl Part {
    /// Its symbols are the content, until something replaces them.
    pub(super) fn new(parsed: Parsed) -> Self {
        let (symbols, width) = (parsed.content.clone(), parsed.scheme.integer().width);
        let (unmatchable, reversed, words) = Default::default();
        Self { parsed, symbols, width, unmatchable, reversed, words }
    }

    pub(crate) fn document_count(&self) -> usize {
        self.ends.items::<usize>().len()
    }

    /// Where rows have no pieces, each document counts as a row.
    pub(crate) fn row_count(&self) -> usize {
        self.row_of(self.document_count())
    }

    /// How many rows end before `document`, which is the index of its own.
    #[inline]
    pub(crate) fn row_of(&self, document: usize) -> usize {
        match self.scheme.has_pieces() {
            true => self.row_ends.items::<usize>().partition_point(|&end| end <= document),
            false => document,
        }
    }

    /// The documents that are the pieces of `row`.
    #[inline]
    pub(crate) fn row(&self, row: usize) -> Range<usize> {
        if self.scheme.has_pieces() { between(self.row_ends.items(), row) } else { row..row + 1 }
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = Range<usize>> {
        (0..self.row_count()).map(|row| self.row(row))
    }

    /// The length of some consecutive `documents` without their gaps: in words, or else in the original.
    #[inline]
    pub(crate) fn len_of(&self, documents: Range<usize>) -> usize {
        let ends: &[usize] =
            if self.scheme.has_words() { &self.ends } else { &self.original_ends }.items();
        let before = |document: usize| ends[..document].last().copied().unwrap_or(0);
        before(documents.end) - before(documents.start) - self.gap * documents.len()
    }

    /// The same for some `original` positions of one document.
    #[inline]
    pub(crate) fn len_within(&self, original: Range<usize>) -> usize {
        if self.scheme.has_words() { self.words_within(original).len() } else { original.len() }
    }

    fn words_within(&self, original: Range<usize>) -> Range<usize> {
        self.words.bounds.words(shifts::symbols(self.shifts.items(), self.bytes_of(original)))
    }

    /// Widens some `original` positions of a `document` over what separates their words from the others.
    pub(crate) fn with_separators(&self, document: usize, original: Range<usize>) -> Range<usize> {
        let (all, words) = (self.document(document), self.words_within(original.clone()));
        let Range { mut start, mut end } = self.original_document(document);
        if words.start > all.start {
            start = self.original(words.start - 1..words.start).end.min(original.start);
        }
        if words.end < all.end {
            end = self.original(words.end..words.end + 1).start.max(original.end);
        }
        start..end
    }

    #[inline]
    pub(crate) fn piece(&self, document: usize) -> Option<PieceId> {
        self.scheme.has_pieces().then(|| self.pieces.items::<PieceId>()[document])
    }

    pub(crate) fn symbol_count(&self) -> usize {
        self.symbols.len() / self.width
    }

    /// The sum of the documents' original lengths.
    pub(crate) fn len(&self) -> usize {
        let end = self.original_ends.items::<usize>().last();
        end.map_or(0, |end| end - self.gap * self.document_count())
    }

    /// The symbols of each document.
    pub(crate) fn documents(&self) -> impl Iterator<Item = Range<usize>> {
        (0..self.document_count()).map(|document| self.document(document))
    }

    /// The symbols of one document.
    #[inline]
    pub(crate) fn document(&self, document: usize) -> Range<usize> {
        self.bounds(&self.ends, document)
    }

    #[inline]
    fn bounds(&self, ends: &Store, document: usize) -> Range<usize> {
        let with_gap = between(ends.items(), document);
        with_gap.start..with_gap.end - self.gap
    }

    /// The document that holds `symbol`, or else the last one, and its symbols.
    #[inline]
    pub(crate) fn document_at(&self, symbol: usize) -> Option<(usize, Range<usize>)> {
        let (_, ends) = self.ends.items::<usize>().split_last()?;
        let document = ends.partition_point(|&end| end <= symbol);
        Some((document, self.document(document)))
    }

    /// Finds `symbols`, unless they leave their document.
    #[inline]
    pub(crate) fn spot(&self, symbols: Range<usize>) -> Option<Spot> {
        let (document, within) = self.document_at(symbols.start)?;
        (symbols.end <= within.end).then(|| self.spot_in(document, symbols))
    }

    /// The original positions of one document.
    #[inline]
    pub(crate) fn original_document(&self, document: usize) -> Range<usize> {
        self.bounds(&self.original_ends, document)
    }

    #[inline]
    fn spot_in(&self, document: usize, symbols: Range<usize>) -> Spot {
        let bounds = self.original_document(document);
        let Range { start, end } = self.original(symbols);
        Spot { document, range: start.min(bounds.end)..end.min(bounds.end), bounds }
    }

    /// All of some consecutive `documents`, as if they were one.
    #[inline]
    pub(crate) fn whole(&self, documents: Range<usize>) -> Spot {
        let [first, last] =
            [documents.start, documents.end - 1].map(|one| self.bounds(&self.original_ends, one));
        Spot {
            document: documents.start,
            range: first.start..last.end,
            bounds: first.start..last.end,
        }
    }

    #[inline]
    fn original(&self, symbols: Range<usize>) -> Range<usize> {
        if self.scheme.has_words() {
            let bytes = shifts::original(self.shifts.items(), self.words.bounds.bytes(symbols));
            return self.position_of(bytes.start)..self.position_of(bytes.end);
        }
        let range = shifts::original(self.shifts.items(), symbols);
        if self.scheme.kind != Kind::Rows {
            return range;
        }
        let utf8 = self.content.bytes();
        let is_boundary = |&at: &usize| self.index.is_boundary(utf8, at);
        let start = (range.start..).find(is_boundary).unwrap_or(range.start);
        start..(start..=range.end).rfind(is_boundary).unwrap_or(start)
    }

    /// How many symbols from `symbol` on replace a part of the original that began before it.
    #[inline]
    pub(crate) fn rest_of_folded(&self, symbol: usize) -> usize {
        let shifts: &[Shift] = if self.scheme.has_words() { &[] } else { self.shifts.items() };
        let begun = &shifts[..shifts.partition_point(|shift| shift.start < symbol)];
        begun.last().map_or(0, |shift| shift.end.saturating_sub(symbol))
    }

    /// The file that holds `document`, from the first of this part, and the number of its row there.
    #[inline]
    pub(crate) fn file_of(&self, document: usize) -> (usize, usize) {
        let ends = self.file_ends.items();
        let file = ends.partition_point(|&end| end <= document);
        (file, self.row_of(document) - self.row_of(between(ends, file).start))
    }

    /// Describes `spot`, with positions within its document, whose `number` is that in its file.
    #[inline]
    pub(crate) fn location(&self, spot: &Spot, number: usize) -> Location<'_> {
        let Spot { document, bounds, range } = spot;
        let mut location = Location::plain(range.start - bounds.start..range.end - bounds.start);
        location.offset = range.start - self.gap * document;
        match self.scheme.kind {
            Kind::Sequences(_) => {
                let record = Record { index: number, ..self.record(*document) };
                location.record = Some((record, Strand::Forward));
            }
            _ if self.scheme.has_documents() => {
                location.document_and_start = Some((number, location.start));
            }
            _ => {}
        }
        if self.scheme.kind == Kind::Text {
            location.line_and_column = Some(self.line_and_column(spot));
        }
        if self.scheme.kind == Kind::Rows {
            let before = |byte| self.index.chars_before(self.content.bytes(), byte);
            let first = before(bounds.start);
            location.characters = Some((before(range.start) - first, before(range.end) - first));
        }
        if self.scheme.has_ids() {
            location.tagged_id = self.id(self.row_of(*document));
        }
        location
    }

    fn line_and_column(&self, Spot { bounds, range, .. }: &Spot) -> (usize, usize) {
        let at = |position| self.index.line_and_column(self.content.bytes(), position);
        let (line, column) = at(range.start);
        match if bounds.start == 0 { 1 } else { at(bounds.start).0 } {
            first if first == line => (1, range.start - bounds.start + 1),
            first => (line - first + 1, column),
        }
    }

    #[inline]
    pub(crate) fn record(&self, index: usize) -> Record<'_> {
        let original = self.bounds(&self.original_ends, index);
        Record::new(index, self.id(index), original.len(), original.start - self.gap * index)
    }

    fn id(&self, row: usize) -> &[u8] {
        &self.ids.bytes()[between(self.id_ends.items(), row)]
    }

    /// What `symbols` stand for, unless a mapped file was overwritten.
    pub(crate) fn content_of(&self, symbols: Range<usize>) -> Option<&[u8]> {
        self.content.bytes().get(self.bytes_of(self.original(symbols)))
    }

    /// Where the content has these `original` positions.
    #[inline]
    pub(crate) fn bytes_of(&self, original: Range<usize>) -> Range<usize> {
        let byte = |position| match self.scheme.kind {
            Kind::Text => self.index.byte_of(self.content.bytes(), position),
            _ => position * self.scheme.integer().width,
        };
        match self.scheme.kind {
            // Their content lacks the gaps that are ignored.
            Kind::Sequences(_) => shifts::symbols(self.shifts.items(), original),
            _ => byte(original.start)..byte(original.end),
        }
    }

    /// The reverse, for one `byte` of text or bytes.
    #[inline]
    pub(crate) fn position_of(&self, byte: usize) -> usize {
        match self.scheme.kind {
            Kind::Text => self.index.chars_before(self.content.bytes(), byte),
            _ => byte,
        }
    }

    /// All that some consecutive `documents` hold.
    pub(crate) fn content_of_all(&self, documents: Range<usize>) -> &[u8] {
        self.content.bytes().get(self.bytes_of(self.whole(documents).range)).unwrap_or_default()
    }

    /// Moves the tables off the heap, if they hold over `limit` bytes there.
    pub(crate) fn evict(&mut self, options: &Options, limit: usize) -> Result<()> {
        Store::evict(options, &mut self.stores(true), limit)
    }

    /// The stores that any part may fill, those of any words, and `with_row_tables` those for pieces
    /// and bad rows.
    pub(crate) fn stores(&mut self, with_row_tables: bool) -> Vec<&mut Store> {
        let Self { parsed, symbols, unmatchable, reversed, words, .. } = self;
        let has_words = parsed.scheme.has_words();
        let mut stores = vec![
            &mut parsed.content,
            &mut parsed.index.checkpoints,
            symbols,
            &mut parsed.ends,
            &mut parsed.original_ends,
            &mut parsed.shifts,
            &mut parsed.ids,
            &mut parsed.id_ends,
            &mut parsed.file_ends,
            unmatchable,
            reversed,
        ];
        let of_rows = [
            &mut parsed.row_ends,
            &mut parsed.pieces,
            &mut parsed.bad_rows,
            &mut parsed.first_flaw,
        ];
        stores.extend(of_rows.into_iter().filter(|_| with_row_tables));
        stores.extend(words.stores().into_iter().filter(|_| has_words));
        stores
    }
}
