//! Splits GenBank into records and chunks of sequence lines.

use std::ops::Range;

use lcs_store::{CHUNK, Error, Result, message};

use super::piece::{Piece, line_at};
use crate::setting::FORMAT;

pub(super) struct Parser<'a> {
    data: &'a [u8],
    position: usize,
    has_record: bool,
    /// What is still to be handed out of the last record's sequence lines.
    pending: Range<usize>,
}

/// The first word after `keyword`, if `line` begins with that.
pub(super) fn entry<'a>(line: &'a [u8], keyword: &str) -> Option<&'a [u8]> {
    let rest = line.strip_prefix(keyword.as_bytes())?;
    // Text from a web page may have spaces that do not break.
    let rest = rest.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let stands_alone = rest.chars().next().is_none_or(char::is_whitespace);
    stands_alone.then(|| rest.split_whitespace().next().unwrap_or_default().as_bytes())
}

impl<'a> Parser<'a> {
    pub(super) fn new(data: &'a [u8], position: usize) -> Self {
        Self { data, position, has_record: false, pending: 0..0 }
    }

    /// The next line and its start.
    fn line(&mut self) -> Option<(&'a [u8], usize)> {
        let (start, line);
        start = self.position;
        (line, self.position) = line_at(self.data, start);
        (start < self.data.len()).then_some((line, start))
    }

    /// Reads up to the end of the next record, and notes where its sequence lies.
    fn record(&mut self) -> Option<Result<Piece<'a>>> {
        let (data, before) = (self.data, self.position);
        let fault = |at, cause| {
            Some(Err(Error::malformed(
                data,
                at,
                cause,
                message!("if this is not GenBank, choose another {}", FORMAT),
            )))
        };
        let mut lines = std::iter::from_fn(|| self.line());
        let first = lines
            .find(|(line, _)| ["LOCUS", "ORIGIN"].iter().any(|word| entry(line, word).is_some()));
        let (mut id, start) = match first.map(|(line, start)| (entry(line, "LOCUS"), start)) {
            Some((Some(name), start)) => (name, start),
            Some((None, start)) => return fault(start, "a sequence without a LOCUS line"),
            None if self.has_record || data[before..].trim_ascii().is_empty() => return None,
            None => return fault(before, "no record begins with LOCUS"),
        };
        self.has_record = true;
        let mut origin = None;
        while let Some((line, at)) = self.line().filter(|(line, _)| entry(line, "LOCUS").is_none())
        {
            if line.starts_with(b"//") {
                self.pending = origin.unwrap_or(at)..at;
                return Some(Ok(Piece::Header { id, start }));
            } else if origin.is_none() {
                id = entry(line, "VERSION").filter(|version| !version.is_empty()).unwrap_or(id);
                origin = entry(line, "ORIGIN").map(|_| self.position);
            }
        }
        fault(start, "the record is cut before its '//' line")
    }
}

impl<'a> Iterator for Parser<'a> {
    type Item = Result<Piece<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.pending.is_empty() {
            return self.record();
        }
        let start = self.pending.start;
        self.pending.start = self.pending.end.min(start + CHUNK);
        Some(Ok(Piece::Letters(start..self.pending.start)))
    }
}
