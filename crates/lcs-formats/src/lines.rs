//! Text of which each line is a document, and the splitting into lines that JSONL shares.

use std::io::{self, Write};
use std::ops::Range;

use lcs_store::{Error, Result};
use memchr::memchr2;

use crate::fields::PieceId;
use crate::rows::{Complaint, Place, Row, Stop};
use crate::syntax::{Facts, Family, File, Out, Syntax};
use crate::{Documents, Edits, Share};

pub(crate) const LONGEST_LINE: usize = 1 << 30;

pub(crate) struct Lines;

impl Syntax for Lines {
    fn facts(&self) -> Facts {
        Facts { is_divisible: true, ..Facts::new("lines of text", Family::Rows, &[]) }
    }

    fn read(&self, file: &File, out: &mut Documents) -> Result<()> {
        let utf8 = file.utf8()?;
        let data = utf8.bytes();
        for line in lines(data, range_of(data, file.share)) {
            let place = Place::Line(&data[..line.start]);
            if line.len() > LONGEST_LINE {
                return Err(too_long().at(place).into());
            }
            let fill = |row: &mut Row| -> Result<(), Stop<std::convert::Infallible>> {
                row.text(without_end(&data[line.clone()]))?;
                Ok(row.end_piece(PieceId::NONE)?)
            };
            out.add_row(place, fill, |never| match never {})?;
        }
        Ok(())
    }

    fn write(&self, file: &File, edits: Edits, out: Out) -> Result<()> {
        file.rewrite_utf8(out, |utf8, out| write(utf8, edits, out).map_err(Error::write))
    }
}

fn write(utf8: &[u8], mut edits: Edits, out: &mut dyn Write) -> io::Result<()> {
    let mut ends_with_cr = false;
    for line in lines(utf8, 0..utf8.len()).map(|line| &utf8[line]) {
        if let Some(stretches) = edits.next_document() {
            stretches.kept(line.len()).try_for_each(|range| out.write_all(&line[range]))?;
            ends_with_cr = line.ends_with(b"\r");
        } else if line.ends_with(b"\n") && std::mem::take(&mut ends_with_cr) {
            // To a reader that knows only LF, this ends the line that stays.
            out.write_all(b"\n")?;
        }
    }
    Ok(())
}

pub(crate) fn too_long() -> Complaint {
    Complaint::new("the line is longer than 1 GiB", "split it").of_limit()
}

/// Each line of `data` in `range`, with its line end: LF, CRLF or CR. Of a line that is too long, it
/// gives just enough to tell.
pub(crate) fn lines(data: &[u8], mut range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let (start, rest) = (range.start, &data[range.clone()]);
        let rest = &rest[..rest.len().min(LONGEST_LINE + 1)];
        let with_end = |len: usize| len + if rest[len..].starts_with(b"\r\n") { 2 } else { 1 };
        range.start += memchr2(b'\n', b'\r', rest).map_or(rest.len(), with_end);
        (!rest.is_empty()).then_some(start..range.start)
    })
}

pub(crate) fn has_line_end(bytes: &[u8]) -> bool {
    matches!(bytes.last(), Some(b'\n' | b'\r'))
}

pub(crate) fn without_end(line: &[u8]) -> &[u8] {
    let line = line.strip_suffix(b"\n").unwrap_or(line);
    line.strip_suffix(b"\r").unwrap_or(line)
}

/// The lines of `data` that belong to `share`.
pub(crate) fn range_of(data: &[u8], share: Share) -> Range<usize> {
    let line_end_after = |shares: usize| {
        let middle = (data.len() as u128 * shares as u128 / share.count as u128) as usize;
        let end = lines(data, middle..data.len()).next().map_or(middle, |line| line.end);
        // A line over the length limit stays in one range, so that it is reported as an error.
        if has_line_end(&data[..end]) { end } else { data.len() }
    };
    let start = if share.index == 0 { 0 } else { line_end_after(share.index) };
    start..line_end_after(share.index + 1).max(start)
}
