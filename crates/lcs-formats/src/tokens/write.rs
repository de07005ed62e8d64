//! Cleans a file of bytes or tokens, which keep their type.

use std::io::{self, Write};
use std::ops::Range;

use lcs_store::{Error, Result, message};

use super::array::Array;
use crate::edits::{Cleaning, Edits, Stretches};
use crate::setting::SEPARATOR;
use crate::text::{begins_char, is_utf8};
use crate::{Format, Settings};

/// With `may_be_text`, a document that is valid UTF-8 is cut only between characters.
pub(super) fn write(
    settings: &Settings,
    format: Format,
    may_be_text: bool,
    file: &[u8],
    edits: Edits,
    out: &mut dyn Write,
) -> Result<()> {
    let array = Array::of(file, format)?;
    let (header, data) = file.split_at(array.start);
    let fitting = settings.separators.iter().filter(|&&id| array.integer.fits(id));
    let separators: Vec<_> = fitting.map(|&id| stored(&array, id)).collect();
    if array.rows.is_some() && separators.is_empty() && edits.cleaning == Cleaning::Cut {
        return Err(Error::options(message!(
            "its type cannot hold the {} that would pad its rows",
            SEPARATOR
        )));
    }
    let tokens = Tokens { array: &array, data, separators, may_be_text };
    tokens.write(header, edits, out).map_err(Error::write)
}

/// The characters that lie wholly within `range` of `utf8`.
pub fn whole_characters(utf8: &[u8], range: Range<usize>) -> Range<usize> {
    let is_boundary = |&at: &usize| utf8.get(at).copied().is_none_or(begins_char);
    let start = range.clone().find(is_boundary).unwrap_or(range.end);
    start..(start..=range.end).rfind(is_boundary).unwrap_or(start)
}

/// `id` as the array stores it.
fn stored(array: &Array, id: u32) -> Vec<u8> {
    let mut bytes = u64::from(id).to_le_bytes()[..array.integer.width].to_vec();
    if array.is_big_endian {
        bytes.reverse();
    }
    bytes
}

struct Tokens<'a> {
    array: &'a Array,
    data: &'a [u8],
    separators: Vec<Vec<u8>>,
    may_be_text: bool,
}

impl Tokens<'_> {
    fn write(&self, header: &[u8], edits: Edits, out: &mut dyn Write) -> io::Result<()> {
        if !header.is_empty() {
            let count = |(rows, len), (document, stretches): (Range<usize>, Stretches)| {
                (rows + 1, len + document.len() - stretches.covered())
            };
            let (rows, len) = self.kept(edits.clone()).fold((0, 0), count);
            out.write_all(&self.array.header(header, rows, len))?;
        }
        for (document, stretches) in self.kept(edits) {
            let text =
                (self.may_be_text && !stretches.is_empty()).then(|| &self.data[document.clone()]);
            let (text, mut kept_from) = (text.filter(|text| is_utf8(text)), document.start);
            for cut in stretches.ranges() {
                let cut = text.map_or(cut.clone(), |text| whole_characters(text, cut));
                self.copy(kept_from..document.end.min(document.start + cut.start), out)?;
                kept_from = document.end.min(document.start + cut.end);
            }
            self.copy(kept_from..document.end, out)?;
            if let Some(padding) = self.separators.first().filter(|_| self.array.rows.is_some()) {
                (0..stretches.covered()).try_for_each(|_| out.write_all(padding))?;
            }
        }
        Ok(())
    }

    /// The documents that are not dropped, each with its separator, and what to cut from them.
    fn kept<'f>(
        &self,
        mut edits: Edits<'f>,
    ) -> impl Iterator<Item = (Range<usize>, Stretches<'f>)> {
        let Self { array, separators, .. } = self;
        let searched = if array.rows.is_none() && !separators.is_empty() { self.data } else { &[] };
        let ends = searched.chunks(array.integer.width).zip(1..);
        let ends = ends
            .filter(|(token, _)| separators.iter().any(|separator| separator == token))
            .map(|(_, end)| end);
        let row_ends = (1..=array.rows.unwrap_or(1)).map(|row| row * array.columns());
        let documents =
            ends.chain(row_ends).scan(0, |start, end| Some(std::mem::replace(start, end)..end));
        documents.filter_map(move |document| Some((document, edits.next_document()?)))
    }

    /// Writes the tokens at `range`, counted row by row.
    fn copy(&self, mut range: Range<usize>, out: &mut dyn Write) -> io::Result<()> {
        let (width, columns) = (self.array.integer.width, self.array.columns());
        let Some(rows) = self.array.rows.filter(|_| self.array.is_transposed) else {
            return out.write_all(&self.data[range.start * width..range.end * width]);
        };
        range.try_for_each(|at| {
            out.write_all(&self.data[(at % columns * rows + at / columns) * width..][..width])
        })
    }
}
