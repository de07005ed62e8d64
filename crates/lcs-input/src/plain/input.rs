//! One side of an opened pair.

use std::io::{self, Write};
use std::sync::Arc;

use lcs_formats::{Format, Strand};

use super::Plain;
use super::text::Text;
use crate::part::Part;
use crate::{Location, Passage, Record, Span};

/// One side of a [`Pair`](crate::Pair): maps positions in its symbols back to its file.
#[derive(Debug)]
pub struct Input {
    pub(super) name: String,
    pub(super) format: Format,
    pub(super) plain: Arc<Plain>,
    pub(super) side: usize,
}

impl Input {
    fn text(&self) -> &Text {
        &self.plain.texts[self.side]
    }

    pub(super) fn part(&self) -> &Part {
        &self.text().side.placed_parts[0].part
    }

    /// The file's name, escaped for printing.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The format in which it was read. The two sides may differ, as FASTA and FASTQ do.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The length in [units](crate::Pair::unit). For records, the sum of their lengths.
    pub fn len(&self) -> usize {
        self.text().side.extent()
    }

    /// Whether the length is 0.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Maps `len` symbols from `start` back to the file, in logarithmic time and with no heap.
    ///
    /// Returns `None` if the range leaves the symbols, its record or its document, which no
    /// non-empty match does.
    pub fn locate(&self, start: usize, len: usize) -> Option<Location<'_>> {
        let (span, strand) = self.text().span(start, len)?;
        let Passage { document, location, .. } = self.text().side.locate(span)?;
        Some(Location { record: self.record(document).map(|record| (record, strand)), ..location })
    }

    /// Streams what `len` symbols from `start` stand for.
    ///
    /// | Format | Content |
    /// |---|---|
    /// | bytes | the bytes |
    /// | text | UTF-8 in the original case, with LF for CRLF |
    /// | JSONL, Parquet text | UTF-8, in whole characters |
    /// | sequences | upper-case letters of the searched strand, with T for U |
    /// | tokens | little-endian IDs, of a type that holds those of all files |
    ///
    /// # Errors
    ///
    /// Those of `out`, and [`io::ErrorKind::InvalidInput`] if the range leaves the symbols.
    pub fn write_content(&self, start: usize, len: usize, mut out: impl Write) -> io::Result<()> {
        out.write_all(self.content(start, len).ok_or(io::ErrorKind::InvalidInput)?)
    }

    /// The number of FASTA or FASTQ records, empty ones included; 0 in other formats.
    pub fn record_count(&self) -> usize {
        if self.format.is_sequence() { self.part().document_count() } else { 0 }
    }

    /// The record at `index` in file order, in constant time.
    pub fn record(&self, index: usize) -> Option<Record<'_>> {
        let record = (index < self.record_count()).then(|| self.part().record(index))?;
        let start = |strand| Some(self.text().range(0, index, strand)?.start);
        let [forward_start, reverse_start] = [Strand::Forward, Strand::Reverse].map(start);
        Some(Record {
            symbol_len: self.part().document(index).len(),
            forward_start,
            reverse_start,
            ..record
        })
    }

    /// All records in file order.
    pub fn records(&self) -> impl DoubleEndedIterator<Item = Record<'_>> + Clone {
        (0..self.record_count()).filter_map(|index| self.record(index))
    }

    /// What [`write_content`](Self::write_content) would write, unless the range leaves the symbols.
    pub fn content(&self, start: usize, len: usize) -> Option<&[u8]> {
        match self.format.is_sequence() {
            true => self.text().symbols.bytes().get(start..start.checked_add(len)?),
            false => self.text().side.content(Span::new(0, start, len)),
        }
    }
}
