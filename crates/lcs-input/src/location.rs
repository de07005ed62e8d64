//! Places in an input, in the terms of its format.

use std::ops::Range;

use lcs_formats::{Field, Strand};

/// A record of a sequence file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record<'a> {
    pub(crate) index: usize,
    pub(crate) id: &'a [u8],
    pub(crate) len: usize,
    pub(crate) offset: usize,
    /// The symbols of one strand, which are fewer than `len` if gaps are ignored.
    pub(crate) symbol_len: usize,
    pub(crate) forward_start: Option<usize>,
    pub(crate) reverse_start: Option<usize>,
}

impl<'a> Record<'a> {
    /// Only the input of a pair tells where a record lies among the symbols.
    pub(crate) fn new(index: usize, id: &'a [u8], len: usize, offset: usize) -> Self {
        Self { index, id, len, offset, symbol_len: 0, forward_start: None, reverse_start: None }
    }

    /// The record's place in its file, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The first word of the header: unescaped, of any length, and maybe empty or not unique.
    pub fn id(&self) -> &'a [u8] {
        self.id
    }

    /// The number of bases or residues, unknown ones included.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether the record has no sequence.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The total length of the records before this one: its place on the axis of a dot plot.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Where one strand of the record lies in the input's symbols, if that strand is searched.
    ///
    /// The symbols hold the records in file order, each one's forward strand before its reverse.
    pub fn symbol_range(&self, strand: Strand) -> Option<Range<usize>> {
        let start = match strand {
            Strand::Forward => self.forward_start,
            Strand::Reverse => self.reverse_start,
        }?;
        Some(start..start + self.symbol_len)
    }
}

/// Where one side of a match lies, in [units](crate::Scheme::unit) of the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) offset: usize,
    pub(crate) record: Option<(Record<'a>, Strand)>,
    pub(crate) line_and_column: Option<(usize, usize)>,
    pub(crate) document_and_start: Option<(usize, usize)>,
    pub(crate) characters: Option<(usize, usize)>,
    /// A byte that is 1 for an integer, and then the ID.
    pub(crate) tagged_id: &'a [u8],
    pub(crate) field: Option<Field<'a>>,
}

impl<'a> Location<'a> {
    pub(crate) fn plain(range: Range<usize>) -> Self {
        let Range { start, end } = range;
        Self {
            start,
            end,
            offset: start,
            record: None,
            line_and_column: None,
            document_and_start: None,
            characters: None,
            tagged_id: &[],
            field: None,
        }
    }

    /// Leaves out the first `len` of its bytes.
    #[cfg(feature = "clean")]
    pub(crate) fn skip(&mut self, len: usize) {
        self.start += len;
        self.offset += len;
        self.document_and_start.iter_mut().for_each(|(_, start)| *start += len);
    }

    /// The first position, from 0: on the forward strand of the record if there is one.
    /// Otherwise it is within the document or its [piece](Self::field), but a pair counts tokens and
    /// raw bytes through its file.
    pub fn start(&self) -> usize {
        self.start
    }

    /// The position after the last, counted like [`start`](Self::start).
    pub fn end(&self) -> usize {
        self.end
    }

    /// The first position if all records or documents are laid end to end, as on a plot's axis.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The record, for sequences.
    pub fn record(&self) -> Option<Record<'a>> {
        self.record.map(|(record, _)| record)
    }

    /// The strand, for sequences. In the first input it is always forward.
    pub fn strand(&self) -> Option<Strand> {
        self.record.map(|(_, strand)| strand)
    }

    /// This place, as that of a match on `strand`. Only a record has strands.
    #[must_use]
    pub fn on_strand(self, strand: Strand) -> Self {
        Self { record: self.record.map(|(record, _)| (record, strand)), ..self }
    }

    /// The line of the first character, from 1, for text.
    pub fn line(&self) -> Option<usize> {
        self.line_and_column.map(|(line, _)| line)
    }

    /// The column of the first character, in characters from 1, for text.
    pub fn column(&self) -> Option<usize> {
        self.line_and_column.map(|(_, column)| column)
    }

    /// The document, from 0, where a file [has several](crate::Scheme::has_documents).
    pub fn document(&self) -> Option<usize> {
        self.document_and_start.map(|(document, _)| document)
    }

    /// The characters of the document, counted from 0, for the text of rows.
    pub fn characters(&self) -> Option<Range<usize>> {
        self.characters.map(|(start, end)| start..end)
    }

    /// The ID of the row, if [one is named](crate::Scheme::has_ids). A row without one has it empty.
    pub fn id(&self) -> Option<&'a [u8]> {
        self.tagged_id.get(1..)
    }

    /// The piece of the row within which the positions count, if a row
    /// [may have several](crate::Scheme::has_pieces). It is empty for a document that is no row.
    pub fn field(&self) -> Option<Field<'a>> {
        self.field
    }

    /// Whether its ID is an integer in the file, and not a string.
    pub fn id_is_integer(&self) -> bool {
        self.tagged_id.first() == Some(&1)
    }

    /// The first position within the document, from 0.
    pub fn start_in_document(&self) -> Option<usize> {
        self.document_and_start.map(|(_, start)| start)
    }
}
