//! Turns objects into rows: their strings into text, and their lists of integers into tokens.

use std::ops::Range;

use lcs_store::{CHUNK, Result};

use super::object::{Finder, Flaw, Object, is_null};
use super::scan::{self, Fault};
use crate::Documents;
use crate::fields::Fields;
use crate::rows::{self, Row, Stop};
use crate::scheme::Integer;
use crate::syntax::{Holds, Peek, TokenType};
use crate::text::is_utf8;

/// How many rows of tokens tell their type.
const TELLING_ROWS: usize = 100;
/// After this many malformed rows, the search for a first value ends.
const MOST_BAD_ROWS: usize = 1000;

pub(super) struct Reader<'a> {
    pub(super) finder: Finder<'a>,
    buffer: Vec<u8>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(fields: Fields<'a>) -> Self {
        Self { finder: Finder::new(fields), buffer: vec![0; CHUNK] }
    }

    /// `rule` says how the format holds its objects.
    pub(super) fn add(&mut self, object: &Object, rule: &str, out: &mut Documents) -> Result<()> {
        let fields = self.finder.fields;
        out.add_row(
            object.place(),
            |row| self.fill(object, row),
            |flaw| object.explain(flaw, fields, rule),
        )
    }

    pub(super) fn fill(&mut self, object: &Object, row: &mut Row) -> Result<(), Stop<Flaw>> {
        let (buffer, bytes) = (&mut self.buffer, object.bytes);
        let id = self.finder.pieces(object, &mut |piece, value| {
            let is_not = |expected| Stop::own(Flaw::IsNot(piece.field, expected));
            if row.takes_tokens() {
                let is_not = || is_not("a list of integers");
                for id in tokens(&bytes[value]).ok_or_else(is_not)? {
                    row.token(id.ok_or_else(is_not)?)?;
                }
            } else if bytes[value.start] == b'"' {
                decode(bytes, value, buffer, |text| row.valid_text(text))?;
            } else {
                return Err(is_not("a string"));
            }
            Ok(row.end_piece(piece)?)
        })?;
        match id {
            Some(id) if bytes[id.start] == b'"' => {
                row.begin_id(false)?;
                decode(bytes, id, buffer, |text| row.extend_id(text))
            }
            Some(id) if is_null(&bytes[id.clone()]) => Ok(()),
            Some(id) => Ok(row.id(&bytes[id.clone()], is_integer(&bytes[id]))?),
            None if self.finder.fields.id.is_some() => Err(Stop::own(Flaw::NoId)),
            None => Ok(()),
        }
    }
}

/// Hands the text of the `string` in `bytes` to `take`, a `buffer` at a time.
fn decode(
    bytes: &[u8],
    string: Range<usize>,
    buffer: &mut [u8],
    mut take: impl FnMut(&[u8]) -> Result<()>,
) -> Result<(), Stop<Flaw>> {
    let mut inside = string.start + 1..string.end - 1;
    if !is_utf8(&bytes[inside.clone()]) {
        return Err(Stop::Bad(rows::Flaw::InvalidUtf8));
    }
    while !inside.is_empty() {
        let (read, written) = scan::unescape(&bytes[inside.clone()], buffer)
            .map_err(|offset| Fault::Unexpected(inside.start + offset))?;
        take(&buffer[..written])?;
        inside.start += read;
    }
    Ok(())
}

/// The items of a valid `value`, if it is a list. One that is no integer is `None`.
fn tokens(value: &[u8]) -> Option<impl Iterator<Item = Option<i128>>> {
    let inside = value.strip_prefix(b"[")?.strip_suffix(b"]")?.trim_ascii();
    let items = inside.split(|&byte| byte == b',').filter(|item| !item.is_empty());
    Some(items.map(|item| str::from_utf8(item.trim_ascii()).ok()?.parse().ok()))
}

fn is_integer(value: &[u8]) -> bool {
    let digits = value.strip_prefix(b"-").unwrap_or(value);
    matches!(digits, [b'0'] | [b'1'..=b'9', ..]) && digits.iter().all(u8::is_ascii_digit)
}

/// What the first values in `objects` are. JSON has no types, so tokens get 32 bits if those in
/// the first rows fit.
pub(super) fn holds<'a>(peek: &Peek, objects: impl Iterator<Item = Object<'a>>) -> Holds {
    let (mut finder, mut bounds) = (Finder::new(peek.fields), None::<[i128; 2]>);
    let (mut rows_of_tokens, mut bad_rows) = (0, 0);
    for object in objects {
        let mut is_text = false;
        let found = finder.pieces(&object, &mut |_, value| {
            is_text |= object.bytes[value.start] == b'"';
            for id in tokens(&object.bytes[value]).into_iter().flatten().map_while(|id| id) {
                let [least, most] = bounds.unwrap_or([id; 2]);
                bounds = Some([least.min(id), most.max(id)]);
            }
            Ok(())
        });
        if is_text && rows_of_tokens == 0 {
            return Holds::Text;
        }
        rows_of_tokens += usize::from(bounds.is_some());
        bad_rows += usize::from(found.is_err());
        if rows_of_tokens == TELLING_ROWS || bad_rows == MOST_BAD_ROWS {
            break;
        }
    }
    let Some(bounds) = bounds else {
        return if bad_rows == MOST_BAD_ROWS { Holds::Unknown } else { Holds::NothingYet };
    };
    let is_signed = bounds[0] < 0;
    let narrow = Integer { width: 4, is_signed };
    let width = if bounds.into_iter().all(|id| narrow.holds(id)) { 4 } else { 8 };
    Holds::Tokens(TokenType { integer: Integer { width, is_signed }, has_rows: true })
}
