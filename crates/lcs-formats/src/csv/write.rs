//! Cleans a table. Only the cells that are cut or annotated are written anew.

use std::io::{self, Write};
use std::ops::Range;

use super::layout::Layout;
use super::records::{Record, Records};
use crate::edits::{ANNOTATION, Cleaning, Edits, Key, Stretches};
use crate::rows::Row;
use crate::syntax::File;

pub(super) fn write(
    file: &File,
    layout: &Layout,
    mut records: Records,
    mut edits: Edits,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (data, dialect, fields) = (records.data, layout.dialect, file.fields());
    let (mut copier, last) = (Copier { data, from: 0, out }, layout.names.len() - 1);
    let old = layout.names.iter().position(|name| name == ANNOTATION.as_bytes());
    let annotates = edits.cleaning == Cleaning::Annotate;
    if annotates
        && old.is_none()
        && let Some(header) = Records::new(data, dialect).next()
    {
        copier.add_cell(&header.cells[last], dialect.delimiter)?;
        copier.out.write_all(ANNOTATION.as_bytes())?;
    }
    let mut pieces = layout.pieces.clone();
    pieces.sort_unstable();
    while let Some(record) = records.next() {
        let Some(cuts) = edits.next_row() else {
            copier.leave_out(&record.range)?;
            continue;
        };
        if !annotates {
            for &(column, piece) in pieces.iter().filter(|&&(_, piece)| !cuts.of(piece).is_empty())
            {
                copier.leave_out(record.cells.get(column).ok_or(io::ErrorKind::InvalidData)?)?;
                cut(layout, &record, column, cuts.of(piece), copier.out)?;
            }
        } else if layout.fill(&record, &mut Row::trial(file.scheme)).is_ok() {
            match old {
                Some(column) => copier.leave_out(&record.cells[column])?,
                None => copier.add_cell(&record.cells[last], dialect.delimiter)?,
            }
            in_cell(dialect.quotes, copier.out, |out| {
                cuts.write_json(fields, Key::all(fields, false), out)
            })?;
        }
    }
    copier.leave_out(&(data.len()..data.len()))
}

/// Copies the table from front to back.
struct Copier<'a> {
    data: &'a [u8],
    from: usize,
    out: &'a mut dyn Write,
}

impl Copier<'_> {
    fn leave_out(&mut self, range: &Range<usize>) -> io::Result<()> {
        self.out.write_all(&self.data[std::mem::replace(&mut self.from, range.end)..range.start])
    }

    /// Begins a cell after the `last` one.
    fn add_cell(&mut self, last: &Range<usize>, delimiter: u8) -> io::Result<()> {
        self.leave_out(&(last.end..last.end))?;
        self.out.write_all(&[delimiter])
    }
}

/// Writes what the `stretches` leave of a cell.
fn cut(
    layout: &Layout,
    record: &Record,
    column: usize,
    stretches: Stretches,
    out: &mut dyn Write,
) -> io::Result<()> {
    let kept = || kept_runs(record.text(column), stretches.kept(usize::MAX));
    // A first quote would now open the cell, and readers skip a line of blanks.
    let needs_quotes = kept().flatten().next() == Some(&b'"')
        || layout.names.len() == 1 && kept().flatten().all(u8::is_ascii_whitespace);
    let dialect = layout.dialect;
    let is_quoted = dialect.is_quoted(record.raw(column)) || dialect.quotes && needs_quotes;
    in_cell(is_quoted, out, |out| kept().try_for_each(|run| out.write_all(run)))
}

/// The `kept` ranges of the text that consists of these `runs`.
fn kept_runs<'a>(
    mut runs: impl Iterator<Item = &'a [u8]>,
    mut kept: impl Iterator<Item = Range<usize>>,
) -> impl Iterator<Item = &'a [u8]> {
    let (mut run, mut run_start, mut range) = (&b""[..], 0, 0..0);
    std::iter::from_fn(move || {
        while range.is_empty() {
            range = kept.next()?;
        }
        while run_start + run.len() <= range.start {
            run_start += run.len();
            run = runs.next()?;
        }
        let part = &run[range.start - run_start..run.len().min(range.end - run_start)];
        range.start += part.len();
        Some(part)
    })
}

fn in_cell(
    is_quoted: bool,
    out: &mut dyn Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if !is_quoted {
        return write(out);
    }
    out.write_all(b"\"")?;
    write(&mut Doubling(out))?;
    out.write_all(b"\"")
}

/// Doubles each quote.
struct Doubling<'a>(&'a mut dyn Write);

impl Write for Doubling<'_> {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        for run in text.split_inclusive(|&byte| byte == b'"') {
            self.0.write_all(run)?;
            self.0.write_all(if run.ends_with(b"\"") { b"\"" } else { b"" })?;
        }
        Ok(text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
