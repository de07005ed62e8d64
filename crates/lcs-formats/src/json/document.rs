//! A file of JSON: an array of objects, or one object. Several may follow each other, as jq prints them.

use std::io::Write;
use std::ops::Range;

use lcs_store::{Error, Message, Result};
use memchr::memrchr2;

use super::jsonl;
use super::object::{self, Object, is_null};
use super::read::{self, Reader};
use super::scan::{Fault, Scanner};
use super::write::{self, Writer};
use crate::rows::{Complaint, Place};
use crate::syntax::{Evidence, Facts, Family, File, Holds, Out, Peek, Sample, Syntax};
use crate::{Cleaning, Documents, Edits, Format};

const RULE: &str = "JSON must be an array of objects, or one object";

pub(crate) struct Json;

impl Syntax for Json {
    fn facts(&self) -> Facts {
        Facts::new("JSON", Family::Rows, &["json"])
    }

    fn recognise(&self, sample: &Sample) -> Option<Evidence> {
        let Sample { head, fields, .. } = *sample;
        // One object on one line is JSONL too, but only as JSON does it stay valid once it is dropped.
        let is_one_object = || {
            let mut scanner = Scanner::new(head, 0);
            scanner.value().and_then(|_| scanner.finish()).is_ok()
        };
        let is_meant = sample.named == Some(Format::Json) || sample.asked == Format::Json;
        if jsonl::looks_like(head, fields) && !(is_meant && is_one_object()) {
            return None;
        }
        let has_field = |object: Object| {
            let mut values = fields.paths().filter_map(|path| object.value_at(path).ok()?);
            values.any(|value| {
                let value = &object.bytes[value];
                matches!(value, [b'"' | b'[', ..]) || is_null(value)
            })
        };
        // An array is no JSONL, whatever its file is called.
        let is_sure = is_array(head) || sample.asked == Format::Json;
        let evidence = if is_sure { Evidence::Extension } else { Evidence::Content };
        first_objects(head).any(has_field).then_some(evidence)
    }

    fn field_names(&self, sample: &Sample) -> Option<Vec<Vec<u8>>> {
        Some(first_objects(sample.head).next()?.field_names()).filter(|names| !names.is_empty())
    }

    fn holds(&self, peek: &Peek) -> Result<Holds> {
        Ok(read::holds(peek, first_objects(peek.text)))
    }

    fn read(&self, file: &File, out: &mut Documents) -> Result<()> {
        let (utf8, mut reader) = (file.utf8()?, Reader::new(file.fields()));
        out.has_separators = false;
        rows(utf8.bytes())
            .try_for_each(|row| reader.add(&Object::at(utf8.bytes(), row?), RULE, out))
    }

    fn check(&self, file: &File, cleaning: Cleaning) -> Result<Option<Message>> {
        let head = file.charset.without_mark(file.data.bytes());
        Ok(write::check(file, cleaning, first_objects(head)))
    }

    fn write(&self, file: &File, mut edits: Edits, out: Out) -> Result<()> {
        let mut writer = Writer::new(file, edits.cleaning);
        file.rewrite_utf8(out, |utf8, out| {
            let copy = |range: Range<usize>, out: &mut dyn Write| {
                out.write_all(&utf8[range]).map_err(Error::write)
            };
            let (mut previous_end, mut any_stays) = (None, false);
            for row in rows(utf8) {
                let row = row?;
                let before = previous_end.replace(row.end);
                if before.is_none() {
                    copy(0..row.start, out)?;
                }
                let Some(cuts) = edits.next_row() else { continue };
                // A row goes with the comma before it, which the first one that stays must lose.
                if let (true, Some(end)) = (std::mem::replace(&mut any_stays, true), before) {
                    copy(end..row.start, out)?;
                }
                writer.write(&Object::at(utf8, row), cuts, out)?;
            }
            // An empty file would be no JSON.
            if previous_end.is_some() && !any_stays && !is_array(utf8) {
                out.write_all(b"[]").map_err(Error::write)?;
            }
            copy(previous_end.unwrap_or(0)..utf8.len(), out)
        })
    }
}

fn is_array(json: &[u8]) -> bool {
    json.trim_ascii_start().starts_with(b"[")
}

/// The place of each value that should be an object. Nothing follows a fault.
fn values(json: &[u8], is_head: bool) -> impl Iterator<Item = Result<Range<usize>, Fault>> {
    let (mut scanner, is_array) = (Scanner::new(json, 0).in_head(is_head), is_array(json));
    let (mut is_first, mut is_done) = (true, false);
    std::iter::from_fn(move || {
        let next = match scanner.peek() {
            _ if is_done => return None,
            _ if is_array => match scanner.item(std::mem::take(&mut is_first)) {
                Ok(None) => scanner.finish().map(|()| None),
                item => item,
            },
            Ok(_) => scanner.value().map(Some),
            Err(_) => Ok(None),
        };
        is_done = !matches!(next, Ok(Some(_)));
        next.transpose()
    })
}

/// The objects in the `head` of a file, of which the last may be cut.
fn first_objects(head: &[u8]) -> impl Iterator<Item = Object<'_>> {
    let objects = values(head, true).map_while(Result::ok).map(|value| Object::at(head, value));
    objects.map(|object| Object { is_head: true, ..object })
}

/// Unlike a line of JSONL, a row with broken syntax has no known end, and so cannot be skipped.
fn rows(json: &[u8]) -> impl Iterator<Item = Result<Range<usize>>> {
    let explain = |fault| match fault {
        Fault::Cut => Complaint::new("the JSON is cut", RULE).at(Place::Line(json)),
        Fault::TooDeep => object::too_deep(),
        Fault::Unexpected(at) => {
            let line = memrchr2(b'\n', b'\r', &json[..at]).map_or(0, |end| end + 1);
            let cause = object::unexpected(&json[line..], at - line);
            Complaint::new(cause, RULE).at(Place::Line(&json[..at]))
        }
    };
    values(json, false).map(move |value| value.map_err(|fault| explain(fault).into()))
}
