//! The lines of JSONL, and the fields within one.

use std::ops::Range;

use lcs_store::{Error, ErrorKind, Result, Spool, escape, message};
use memchr::memchr2;

use super::json::{self, Fault, Scanner};
use crate::Share;
use crate::fields::Fields;
use crate::setting::{ENCODING, FIELDS};
use crate::text::{Charset, is_utf8};

const LONGEST_LINE: usize = 1 << 30;

/// Each line of `data` in `range`, with its line end: LF, CRLF or CR.
pub(super) fn lines(data: &[u8], mut range: Range<usize>) -> impl Iterator<Item = Line<'_>> {
    std::iter::from_fn(move || {
        let (start, rest) = (range.start, &data[range.clone()]);
        let rest = &rest[..rest.len().min(LONGEST_LINE + 1)];
        let with_end = |len: usize| len + if rest[len..].starts_with(b"\r\n") { 2 } else { 1 };
        range.start += memchr2(b'\n', b'\r', rest).map_or(rest.len(), with_end);
        (!rest.is_empty()).then(|| Line { data, start, bytes: &data[start..range.start] })
    })
}

fn has_line_end(bytes: &[u8]) -> bool {
    matches!(bytes.last(), Some(b'\n' | b'\r'))
}

/// The lines of `data` that belong to `share`.
pub(super) fn range_of(data: &[u8], share: Share) -> Range<usize> {
    let line_end_after = |shares: usize| {
        let middle = (data.len() as u128 * shares as u128 / share.count as u128) as usize;
        let end =
            middle + lines(data, middle..data.len()).next().map_or(0, |line| line.bytes.len());
        // A line over the length limit stays in one range, so that it is reported as an error.
        if has_line_end(&data[..end]) { end } else { data.len() }
    };
    let start = if share.index == 0 { 0 } else { line_end_after(share.index) };
    start..line_end_after(share.index + 1).max(start)
}

/// Whether `head` begins with a row. One object alone must also have the `field`.
pub(super) fn looks_like(head: &[u8], field: &str) -> bool {
    let mut rows = lines(head, 0..head.len()).filter(Line::is_row);
    let Some(first) = rows.next() else { return false };
    let has_more = rows.next().is_some_and(|row| row.bytes[row.first()..].starts_with(b"{"));
    match first.find([Some(field)]) {
        Ok([found]) => found.is_some() || has_more,
        // The head may end within a long first row.
        Err(Fault::Cut) if !has_line_end(first.bytes) => {
            first.bytes[first.first()..].starts_with(b"{")
                && memchr::memmem::find(head, format!("\"{field}\"").as_bytes()).is_some()
        }
        Err(_) => false,
    }
}

/// A missing value of pandas is a NaN, and Python writes it as one.
pub(super) fn is_null(value: &[u8]) -> bool {
    value == b"null" || value.eq_ignore_ascii_case(b"NaN")
}

/// One line of a file. Places count from its start.
pub(super) struct Line<'a> {
    data: &'a [u8],
    start: usize,
    pub(super) bytes: &'a [u8],
}

impl Line<'_> {
    /// Where the content begins. Files that were joined may have a byte order mark on any line.
    fn first(&self) -> usize {
        self.bytes.len() - Charset::UTF_8.without_mark(self.bytes).trim_ascii_start().len()
    }

    pub(super) fn is_row(&self) -> bool {
        self.first() < self.bytes.len() || self.bytes.len() > LONGEST_LINE
    }

    /// The inside of the text, which is empty for a null, and the value of the ID.
    pub(super) fn values(&self, fields: Fields) -> Result<(Range<usize>, Option<Range<usize>>)> {
        if self.bytes.len() > LONGEST_LINE {
            return Err(self
                .error("the line is longer than 1 GiB", "split it")
                .of_kind(ErrorKind::Limit));
        }
        let [text, id] =
            self.find([Some(fields.text), fields.id]).map_err(|fault| self.explain(fault))?;
        let missing = |name| {
            let (cause, advice) = fields.missing(name, &self.field_names());
            self.error(&cause, advice)
        };
        let text = text.ok_or_else(|| missing(fields.text))?;
        let id = fields.id.map(|name| id.ok_or_else(|| missing(name))).transpose()?;
        match self.bytes[text.start] {
            b'"' => Ok((text.start + 1..text.end - 1, id)),
            _ if is_null(&self.bytes[text.clone()]) => Ok((0..0, id)),
            _ => {
                let name = escape(fields.text.as_bytes());
                let present = Fields::list(&self.field_names());
                Err(self.error(
                    &format!("the field \"{name}\" is not a string; the fields are {present}"),
                    message!("choose one with {}", FIELDS),
                ))
            }
        }
    }

    /// The places of the values at some dotted `paths`. Of two equal keys, the last counts.
    pub(super) fn find<const N: usize>(
        &self,
        paths: [Option<&str>; N],
    ) -> Result<[Option<Range<usize>>; N], Fault> {
        let (mut scanner, mut found) =
            (Scanner::new(self.bytes, self.first()), [const { None }; N]);
        scanner.members(|key, value| {
            for (path, found) in paths.iter().zip(&mut found) {
                *found = path
                    .and_then(|path| self.follow(path.as_bytes(), key, value.clone()))
                    .or(found.take());
            }
        })?;
        scanner.finish().map(|()| found)
    }

    /// The place of `path`, if it lies within this member. A key may itself hold dots.
    fn follow(&self, path: &[u8], key: &[u8], value: Range<usize>) -> Option<Range<usize>> {
        match json::after_prefix(path, key)? {
            [] => Some(value),
            // A null in place of an object makes all its fields null.
            [b'.', ..] if is_null(&self.bytes[value.clone()]) => Some(value),
            [b'.', inner @ ..] => {
                let mut found = None;
                let visit = |key, value| found = self.follow(inner, key, value).or(found.take());
                Scanner::new(self.bytes, value.start).members(visit).ok()?;
                found
            }
            _ => None,
        }
    }

    /// The first dotted paths of the line, as far as it is valid.
    fn field_names(&self) -> Vec<Vec<u8>> {
        let mut names = Vec::new();
        self.collect_names(self.first(), &[], &mut names);
        names
    }

    fn collect_names(&self, object: usize, prefix: &[u8], names: &mut Vec<Vec<u8>>) {
        let _ = Scanner::new(self.bytes, object).members(|key, value| {
            if names.len() > Fields::MOST_NAMED {
                return;
            }
            let (name, before) = ([prefix, &key[..key.len().min(80)]].concat(), names.len());
            if name.len() < 80 {
                self.collect_names(value.start, &[&name[..], b"."].concat(), names);
            }
            names.extend((names.len() == before).then_some(name));
        });
    }

    pub(super) fn decode(
        &self,
        mut inside: Range<usize>,
        buffer: &mut [u8],
        out: &mut Spool,
    ) -> Result<()> {
        if !is_utf8(&self.bytes[inside.clone()]) {
            return Err(
                self.error("invalid UTF-8", message!("name the encoding with {}", ENCODING))
            );
        }
        while !inside.is_empty() {
            let (read, written) = json::unescape(&self.bytes[inside.clone()], buffer)
                .map_err(|offset| self.explain(Fault::Unexpected(inside.start + offset)))?;
            out.extend(&buffer[..written])?;
            inside.start += read;
        }
        Ok(())
    }

    fn explain(&self, fault: Fault) -> Error {
        let advice = "JSONL has one whole object on each line";
        match fault {
            Fault::Cut => {
                let fields = Fields::list(&self.field_names());
                self.error(&format!("the line is cut; its whole fields are {fields}"), advice)
            }
            Fault::Unexpected(at) if at == self.first() && self.bytes[at] == b'[' => {
                self.error("a JSON array", format!("{advice}, as from jq -c '.[]'"))
            }
            Fault::Unexpected(at) => {
                let found = escape(&self.bytes[at..self.bytes.len().min(at + 12)]);
                self.error(&format!("invalid JSON at byte {}, before '{found}'", at + 1), advice)
            }
            Fault::TooDeep => {
                let cause = format!("over {} levels of nesting", json::DEEPEST);
                self.error(&cause, "flatten the row").of_kind(ErrorKind::Limit)
            }
        }
    }

    pub(super) fn error(&self, cause: &str, advice: impl lcs_store::Piece) -> Error {
        Error::malformed(self.data, self.start, cause, advice)
    }
}
