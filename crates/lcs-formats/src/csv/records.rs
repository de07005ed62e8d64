//! Finds where the cells of each record lie, so that cleaning can leave all other bytes as they are.

use std::ops::Range;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use memchr::memchr_iter;

use super::layout::Dialect;
use crate::lines::lines;

/// Only so many cells of a record are kept.
pub(super) const MOST_COLUMNS: usize = 1 << 16;

pub(super) struct Records<'a> {
    pub(super) data: &'a [u8],
    at: usize,
    dialect: Dialect,
    reader: Box<Reader>,
    cells: Vec<Range<usize>>,
    /// Takes the text that the reader insists on copying.
    scratch: Vec<u8>,
}

pub(super) struct Record<'a> {
    data: &'a [u8],
    dialect: Dialect,
    /// With its line end.
    pub(super) range: Range<usize>,
    /// With their quotes.
    pub(super) cells: &'a [Range<usize>],
    pub(super) count: usize,
    /// Whether a cell begins with a quote that does not end it.
    pub(super) has_stray_quote: bool,
}

impl<'a> Records<'a> {
    pub(super) fn new(data: &'a [u8], dialect: Dialect) -> Self {
        let mut builder = ReaderBuilder::new();
        let mut reader =
            Box::new(builder.delimiter(dialect.delimiter).quoting(dialect.quotes).build());
        pass_line_end(&mut reader);
        Self { data, at: dialect.start, dialect, reader, cells: Vec::new(), scratch: vec![0; 4096] }
    }

    /// The next record. A line of nothing but spaces is none.
    pub(super) fn next(&mut self) -> Option<Record<'_>> {
        let data = self.data;
        let first = data[self.at..].iter().position(|byte| !b"\r\n ".contains(byte))?;
        let blank_lines = data[self.at..][..first].iter().rposition(|&byte| byte != b' ');
        let start = self.at + blank_lines.map_or(0, |last| last + 1);
        let (mut count, mut has_stray_quote) = (0, false);
        self.at = start;
        self.cells.clear();
        let end = loop {
            let (cell, is_last) = self.cell();
            let raw = &data[cell.clone()];
            if self.dialect.is_quoted(raw) && !is_well_quoted(raw) {
                // Such a quote may have swallowed many lines, which are rows of their own.
                has_stray_quote = true;
                self.reader.reset();
                pass_line_end(&mut self.reader);
                break cell.start;
            }
            count += 1;
            self.cells.extend((count <= MOST_COLUMNS).then(|| cell.clone()));
            if is_last {
                break cell.end;
            }
        };
        self.at = lines(data, end..data.len()).next().map_or(end, |line| line.end);
        let (dialect, range, cells) = (self.dialect, start..self.at, &self.cells[..]);
        Some(Record { data, dialect, range, cells, count, has_stray_quote })
    }

    /// The place of the next cell, and whether it ends its record.
    fn cell(&mut self) -> (Range<usize>, bool) {
        let start = self.at;
        loop {
            let (result, read, _) =
                self.reader.read_field(&self.data[self.at..], &mut self.scratch);
            self.at += read;
            match result {
                // Unless the data has ended, the last byte that was read ends the cell.
                ReadFieldResult::Field { record_end } => {
                    return (start..self.at - read.min(1), record_end);
                }
                ReadFieldResult::End => return (start..self.at, true),
                ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
            }
        }
    }
}

/// A fresh reader would skip a byte order mark, and so see other cells than we do.
fn pass_line_end(reader: &mut Reader) {
    let _ = reader.read_field(b"\n", &mut [0]);
}

/// Whether `raw` ends with its quote and has every other one doubled.
fn is_well_quoted(raw: &[u8]) -> bool {
    let [b'"', inside @ .., b'"'] = raw else { return false };
    let mut quotes = memchr_iter(b'"', inside);
    while let Some(first) = quotes.next() {
        if quotes.next() != Some(first + 1) {
            return false;
        }
    }
    true
}

impl<'a> Record<'a> {
    pub(super) fn raw(&self, column: usize) -> &'a [u8] {
        &self.data[self.cells[column].clone()]
    }

    /// The text of a cell, in runs.
    pub(super) fn text(&self, column: usize) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let raw = self.raw(column);
        let is_quoted = self.dialect.is_quoted(raw);
        let mut rest = if is_quoted { &raw[1..raw.len() - 1] } else { raw };
        std::iter::from_fn(move || {
            let quote = is_quoted.then(|| memchr::memchr(b'"', rest)).flatten();
            let run = &rest[..quote.map_or(rest.len(), |at| at + 1)];
            rest = &rest[quote.map_or(rest.len(), |at| at + 2)..];
            (!run.is_empty()).then_some(run)
        })
    }

    /// The first bytes of the text of each cell, which suffice to tell names apart.
    pub(super) fn names(&self) -> Vec<Vec<u8>> {
        let name = |column| self.text(column).flatten().copied().take(1024).collect();
        (0..self.cells.len()).map(name).collect()
    }
}
