//! One side of an opened pair.

use std::io::{self, Write};
use std::ops::Range;

use crate::advice::CONTEXT;
use crate::part::Part;
use crate::scheme::Kind;
use crate::source::Watch;
use crate::{Format, Location, Record, Strand, Strands};

/// One side of a [`Pair`](crate::Pair): maps positions in its symbols back to its file.
#[derive(Debug)]
pub struct Input {
    pub(super) name: String,
    pub(super) format: Format,
    pub(super) watch: Option<Watch>,
    /// Its symbols hold each searched strand of each record, but its tables count only one.
    pub(super) part: Part,
    pub(super) strands: Strands,
}

impl Input {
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
        let Self { part, .. } = self;
        part.len() + if part.has_separators { part.document_count() - 1 } else { 0 }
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
        let (range, part) = (self.range(start, len)?, &self.part);
        if self.format.is_sequence() {
            return self.locate_in_record(range);
        }
        let spot = part.spot(range)?;
        let mut location = part.location(&spot, spot.document);
        if part.has_separators {
            location.offset = spot.range.start;
        }
        if part.scheme.kind != Kind::Rows {
            (location.start, location.end) = (location.offset, location.offset + spot.range.len());
        }
        Some(location)
    }

    fn locate_in_record(&self, range: Range<usize>) -> Option<Location<'_>> {
        let copies = if self.strands == Strands::Both { 2 } else { 1 };
        let (index, forward) = self.part.document_at(range.start / copies)?;
        let record = self.record(index)?;
        [Strand::Forward, Strand::Reverse].into_iter().find_map(|strand| {
            let copy = record.symbol_range(strand)?;
            let before = range.start.checked_sub(copy.start)?;
            let after = copy.end.checked_sub(range.end)?;
            let start = forward.start + if strand == Strand::Forward { before } else { after };
            let spot = self.part.spot_in(index, start..start + range.len());
            Some(Location { record: Some((record, strand)), ..self.part.location(&spot, index) })
        })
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
        let range = self.range(start, len).ok_or(io::ErrorKind::InvalidInput)?;
        out.write_all(self.part.content_of(range).ok_or(io::ErrorKind::InvalidData)?)
    }

    /// The number of FASTA or FASTQ records, empty ones included; 0 in other formats.
    pub fn record_count(&self) -> usize {
        if self.format.is_sequence() { self.part.document_count() } else { 0 }
    }

    /// The record at `index` in file order, in constant time.
    pub fn record(&self, index: usize) -> Option<Record<'_>> {
        let record = (index < self.record_count()).then(|| self.part.record(index))?;
        let start = record.forward_start?;
        let (forward_start, reverse_start) = match self.strands {
            Strands::Forward => (Some(start), None),
            Strands::Reverse => (None, Some(start)),
            Strands::Both => (Some(2 * start), Some(2 * start + record.symbol_len + 1)),
        };
        Some(Record { forward_start, reverse_start, ..record })
    }

    /// All records in file order.
    pub fn records(&self) -> impl DoubleEndedIterator<Item = Record<'_>> + Clone {
        (0..self.record_count()).filter_map(|index| self.record(index))
    }

    /// What [`write_content`](Self::write_content) would write, unless the range leaves the symbols.
    pub fn content(&self, start: usize, len: usize) -> Option<&[u8]> {
        self.part.content_of(self.range(start, len)?)
    }

    /// The text just before and just after the match of `len` symbols from `start`, within its
    /// document. Both reach a little into the match, whose characters may combine with those outside.
    pub(super) fn context(&self, start: usize, len: usize) -> Option<[&[u8]; 2]> {
        let (Range { start, end }, inside) = (self.range(start, len)?, len.min(4));
        let (_, document) = self.part.document_at(start)?;
        let before = start.saturating_sub(CONTEXT).max(document.start)..start + inside;
        let after = end - inside..(end + CONTEXT).min(document.end).max(end);
        Some([self.part.content_of(before)?, self.part.content_of(after)?])
    }

    fn range(&self, start: usize, len: usize) -> Option<Range<usize>> {
        let end = start.checked_add(len)?;
        (end <= self.part.symbol_count()).then_some(start..end)
    }
}
