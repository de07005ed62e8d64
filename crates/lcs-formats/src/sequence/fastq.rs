//! Splits FASTQ into headers and sequence lines, and checks the length of the qualities.

use std::ops::Range;

use lcs_store::{CHUNK, Error, Result, message};

use super::piece::{Piece, id_of, line_at};
use crate::setting::FORMAT;

pub(super) struct Parser<'a> {
    data: &'a [u8],
    position: usize,
    /// The start of the open record, and its length so far.
    record: Option<(usize, usize)>,
    /// What is still to be handed out of the last sequence line.
    pending: Range<usize>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(data: &'a [u8], position: usize) -> Self {
        Self { data, position, record: None, pending: 0..0 }
    }

    fn line(&mut self) -> Option<&'a [u8]> {
        if self.position == self.data.len() {
            return None;
        }
        let line;
        (line, self.position) = line_at(self.data, self.position);
        Some(line.trim_ascii_end())
    }

    fn fault(&self, offset: usize, cause: &str) -> Error {
        Error::malformed(
            self.data,
            offset,
            cause,
            message!("if this is not FASTQ, choose another {}", FORMAT),
        )
    }

    /// Qualities may wrap, and may begin with `@` or `+`, so only their number ends them.
    fn skip_qualities(&mut self, header: usize, bases: usize) -> Result<()> {
        let mut qualities = 0;
        while qualities < bases {
            let Some(line) = self.line() else { break };
            qualities += line.len();
        }
        if qualities == bases {
            return Ok(());
        }
        let cause = format!("the record has {bases} bases but not as many qualities");
        Err(self.fault(header, &cause))
    }

    fn step(&mut self) -> Result<Option<Piece<'a>>> {
        while self.pending.is_empty() {
            let start = self.position;
            match (self.record, self.line()) {
                (None, None) => return Ok(None),
                (_, Some([] | [b';' | b'#', ..])) => {}
                (None, Some(header @ [b'@', ..])) => {
                    self.record = Some((start, 0));
                    return Ok(Some(Piece::Header { id: id_of(header), start }));
                }
                (None, Some(_)) => return Err(self.fault(start, "a record must begin with '@'")),
                (Some((header, _)), None | Some([b'@', ..])) => {
                    return Err(self.fault(header, "the record ends before its '+' line"));
                }
                (Some((header, bases)), Some([b'+', ..])) => {
                    self.record = None;
                    self.skip_qualities(header, bases)?;
                }
                (Some((header, bases)), Some(line)) => {
                    self.record = Some((header, bases + line.len()));
                    self.pending = start..start + line.len();
                }
            }
        }
        let start = self.pending.start;
        self.pending.start = self.pending.end.min(start + CHUNK);
        Ok(Some(Piece::Letters(start..self.pending.start)))
    }
}

impl<'a> Iterator for Parser<'a> {
    type Item = Result<Piece<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.step().transpose()
    }
}
