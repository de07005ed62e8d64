//! Splits FASTA into headers and chunks of sequence lines.

use lcs_store::{CHUNK, Error, Result, message};

use super::piece::{Piece, id_of, line_at};
use crate::setting::FORMAT;

pub(super) struct Parser<'a> {
    data: &'a [u8],
    position: usize,
    in_record: bool,
}

impl<'a> Parser<'a> {
    pub(super) fn new(data: &'a [u8], position: usize) -> Self {
        Self { data, position, in_record: false }
    }

    /// Whether only blanks precede the position on its line.
    fn at_line_start(&self) -> bool {
        let before = &self.data[..self.position];
        let last = before.iter().rposition(|byte| !b" \t".contains(byte));
        last.is_none_or(|last| {
            b"\r\n".contains(&before[last]) || &before[..=last] == "\u{feff}".as_bytes()
        })
    }
}

impl<'a> Iterator for Parser<'a> {
    type Item = Result<Piece<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let start = self.position;
            let window = &self.data[start..self.data.len().min(start + CHUNK)];
            let marker = *window.first()?;
            let len = memchr::memchr3(b'>', b';', b'#', window).unwrap_or(window.len());
            if len > 0 {
                if self.in_record {
                    self.position += len;
                    return Some(Ok(Piece::Letters(start..self.position)));
                }
                if !window[..len].trim_ascii().is_empty() {
                    self.in_record = true;
                    return Some(Ok(Piece::Header { id: b"", start }));
                }
                self.position += len;
                continue;
            }
            if marker != b';' && !self.at_line_start() {
                let cause = format!("'{}' in the middle of a sequence line", char::from(marker));
                let advice =
                    message!("add the missing line end, or use {} or bytes", FORMAT.at("text"));
                return Some(Err(Error::malformed(self.data, start, &cause, advice)));
            }
            let line;
            (line, self.position) = line_at(self.data, start);
            if marker == b'>' {
                self.in_record = true;
                return Some(Ok(Piece::Header { id: id_of(line), start }));
            }
        }
    }
}
