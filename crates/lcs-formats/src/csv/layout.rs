//! How a table is written, and which of its columns are read.

use lcs_store::{Error, Result, escape};

use super::records::{MOST_COLUMNS, Record, Records};
use crate::Format;
use crate::detect::ENOUGH;
use crate::fields::{Fields, PieceId, quoted};
use crate::lines::{lines, without_end};
use crate::rows::{Complaint, Place, Row, Stop};
use crate::syntax::File;

/// How many rows tell the delimiter.
const TELLING_ROWS: usize = 100;

#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub(super) delimiter: u8,
    /// Whether a cell may be in quotes.
    pub(super) quotes: bool,
    /// Where the header begins.
    pub(super) start: usize,
}

pub(super) fn is_among(name: &[u8], fields: Fields) -> bool {
    fields.paths().any(|path| path.as_bytes() == name)
}

impl Dialect {
    /// The one under which the header has a field, and failing that the most columns.
    pub(super) fn guess(data: &[u8], format: Format, fields: Fields) -> Self {
        let head = &data[..data.len().min(ENOUGH)];
        // Excel takes such a line for the delimiter.
        if let Some(line) = lines(head, 0..head.len()).next()
            && let &[b's', b'e', b'p', b'=', delimiter @ (b',' | b';' | b'\t' | b'|')] =
                without_end(&head[line.clone()])
        {
            return Self { delimiter, quotes: true, start: line.end };
        }
        let merit = |dialect: &Self| {
            let mut records = Records::new(head, *dialect);
            let names = records.next().map(|header| header.names()).unwrap_or_default();
            let fits = |_: &usize| records.next().is_some_and(|row| row.count == names.len());
            let fitting = (0..TELLING_ROWS).filter(fits).count();
            (names.iter().any(|name| is_among(name, fields)), names.len() > 1, fitting, names.len())
        };
        // Of equal ones, the last wins.
        let delimiters = if format == Format::Tsv { *b"|;,\t" } else { *b"|\t;," };
        let dialects = delimiters.map(|delimiter| Self { delimiter, quotes: true, start: 0 });
        dialects.into_iter().max_by_key(merit).unwrap_or(dialects[3])
    }

    /// Many tables with tabs quote nothing, and have cells that begin with a quotation.
    fn settle_quotes(self, data: &[u8]) -> Self {
        let is_sound = |dialect| {
            let (mut records, mut columns) = (Records::new(data, dialect), None);
            while let Some(record) = records.next() {
                if record.has_stray_quote || *columns.get_or_insert(record.count) != record.count {
                    return false;
                }
            }
            true
        };
        let bare = Self { quotes: false, ..self };
        let may_be_bare = self.delimiter == b'\t' && data.contains(&b'"');
        if may_be_bare && !is_sound(self) && is_sound(bare) { bare } else { self }
    }

    pub(super) fn header(self, data: &[u8]) -> Vec<Vec<u8>> {
        Records::new(data, self).next().map(|header| header.names()).unwrap_or_default()
    }

    pub(super) fn is_quoted(self, cell: &[u8]) -> bool {
        self.quotes && cell.starts_with(b"\"")
    }
}

#[derive(Clone, Copy)]
pub(super) enum Flaw {
    StrayQuote,
    /// The row has this many cells, unlike the header.
    Count(usize),
}

pub(super) struct Layout {
    pub(super) dialect: Dialect,
    pub(super) names: Vec<Vec<u8>>,
    /// The column of each field that has one, in the order of the fields.
    pub(super) pieces: Vec<(usize, PieceId)>,
    id: Option<usize>,
}

impl Layout {
    /// With the records after the header, unless there is no header.
    pub(super) fn of<'a>(file: &File, data: &'a [u8]) -> Result<Option<(Self, Records<'a>)>> {
        let fields = file.fields();
        let dialect = Dialect::guess(data, file.format, fields).settle_quotes(data);
        let mut records = Records::new(data, dialect);
        let Some(header) = records.next() else { return Ok(None) };
        let refuse = |complaint: Complaint| {
            Error::from(complaint.at(Place::Line(&data[..header.range.start])))
        };
        if header.has_stray_quote {
            return Err(refuse(Complaint::new(STRAY_QUOTE, QUOTING)));
        } else if header.count > MOST_COLUMNS {
            let cause = format!("over {MOST_COLUMNS} columns");
            return Err(refuse(Complaint::new(cause, "leave some out").of_limit()));
        }
        let names = header.names();
        let column = |path: &str| {
            let mut found = (0..names.len()).filter(|&column| names[column] == path.as_bytes());
            match (found.next(), found.next()) {
                (first, None) => Ok(first),
                _ => {
                    let cause = format!("two columns are named {}", quoted(path.as_bytes()));
                    Err(refuse(Complaint::new(cause, "rename one")))
                }
            }
        };
        let mut pieces = Vec::new();
        for (field, path) in fields.paths().enumerate() {
            pieces.extend(column(path)?.map(|column| (column, PieceId::first_of(field))));
        }
        let id = fields.id.map(column).transpose()?;
        match id {
            _ if pieces.is_empty() => Err(refuse(fields.missing(&names).into())),
            Some(None) => Err(refuse(fields.missing_id(&names).into())),
            _ => Ok(Some((Self { dialect, names, pieces, id: id.flatten() }, records))),
        }
    }

    pub(super) fn fill(&self, record: &Record, row: &mut Row) -> Result<(), Stop<Flaw>> {
        if record.has_stray_quote {
            return Err(Stop::own(Flaw::StrayQuote));
        } else if record.count != self.names.len() {
            return Err(Stop::own(Flaw::Count(record.count)));
        }
        for &(column, piece) in &self.pieces {
            // An empty cell is how a null is saved.
            if record.text(column).next().is_some() {
                record.text(column).try_for_each(|run| row.text(run))?;
                row.end_piece(piece)?;
            }
        }
        if let Some(column) = self.id {
            row.begin_id(false)?;
            record.text(column).try_for_each(|run| row.extend_id(run))?;
        }
        Ok(())
    }

    pub(super) fn explain(&self, flaw: Flaw) -> Complaint {
        match flaw {
            Flaw::StrayQuote => Complaint::skippable(STRAY_QUOTE, QUOTING),
            Flaw::Count(count) => Complaint::skippable(
                format!("the header has {} cells, but this row {count}", self.names.len()),
                format!(
                    "a cell that holds '{}' or a line end must be in quotes",
                    escape(&[self.dialect.delimiter])
                ),
            ),
        }
    }
}

const STRAY_QUOTE: &str = "a cell begins with a quote that does not end it";
const QUOTING: &str = "a quote within quotes must be doubled";
