//! One side of an opened pair.

use std::fmt::Debug;
use std::io::{self, Write};
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::source::Watch;
use crate::store::Store;
use crate::{Format, Location, Record};

/// What a format keeps of one input: the symbols, and the way back from them.
///
/// Ranges are in symbols, and are within bounds.
pub(crate) trait Layout: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The symbols as bytes, aligned for their type.
    fn symbols(&self) -> &[u8];

    /// The length in the format's units.
    fn len(&self) -> usize;

    fn symbol_count(&self) -> usize {
        self.len()
    }

    fn locate(&self, range: Range<usize>) -> Option<Location<'_>> {
        Some(Location::plain(range))
    }

    fn write_content(&self, range: Range<usize>, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.symbols()[range])
    }

    fn record_count(&self) -> usize {
        0
    }

    fn record(&self, _index: usize) -> Option<Record<'_>> {
        None
    }
}

/// Raw bytes are their own symbols.
impl Layout for Store {
    fn symbols(&self) -> &[u8] {
        self.bytes()
    }

    fn len(&self) -> usize {
        self.bytes().len()
    }
}

/// One side of a [`Pair`](crate::Pair): maps positions in its symbols back to its file.
#[derive(Debug)]
pub struct Input {
    pub(crate) name: String,
    pub(crate) format: Format,
    pub(crate) layout: Box<dyn Layout>,
    pub(crate) watch: Option<Watch>,
}

impl Input {
    /// The file's name, escaped for printing.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The format in which it was read. The two sides differ only as FASTA and FASTQ.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The length in [units](crate::Pair::unit). For records, the sum of their lengths.
    pub fn len(&self) -> usize {
        self.layout.len()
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
        self.layout.locate(self.range(start, len)?)
    }

    /// Streams what `len` symbols from `start` stand for.
    ///
    /// | Format | Content |
    /// |---|---|
    /// | bytes | the bytes |
    /// | text | UTF-8 in the original case, with LF for CRLF |
    /// | FASTA, FASTQ | upper-case letters of the searched strand, with T for U |
    /// | u16, u32 | little-endian IDs, as in the file |
    ///
    /// # Errors
    ///
    /// Those of `out`, and [`io::ErrorKind::InvalidInput`] if the range leaves the symbols.
    pub fn write_content(&self, start: usize, len: usize, mut out: impl Write) -> io::Result<()> {
        let range = self.range(start, len).ok_or(io::ErrorKind::InvalidInput)?;
        self.layout.write_content(range, &mut out)
    }

    /// The number of FASTA or FASTQ records, empty ones included; 0 in other formats.
    pub fn record_count(&self) -> usize {
        self.layout.record_count()
    }

    /// The record at `index` in file order, in constant time.
    pub fn record(&self, index: usize) -> Option<Record<'_>> {
        self.layout.record(index)
    }

    /// All records in file order.
    pub fn records(&self) -> impl DoubleEndedIterator<Item = Record<'_>> + Clone {
        (0..self.record_count()).filter_map(|index| self.record(index))
    }

    fn range(&self, start: usize, len: usize) -> Option<Range<usize>> {
        let end = start.checked_add(len)?;
        (end <= self.layout.symbol_count()).then_some(start..end)
    }
}
