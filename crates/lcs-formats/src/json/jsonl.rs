//! JSON Lines: one object on each line that is not blank.

use std::ops::Range;

use lcs_store::{Error, Message, Result};

use super::object::Object;
use super::read::{self, Reader};
use super::scan::Fault;
use super::write::{self, Writer};
use crate::fields::Fields;
use crate::lines::{self, LONGEST_LINE, has_line_end};
use crate::syntax::{Evidence, Facts, Family, File, Holds, Out, Peek, Sample, Syntax};
use crate::{Cleaning, Documents, Edits, Format};

const RULE: &str = "JSONL has one whole object on each line";

pub(crate) struct Jsonl;

impl Syntax for Jsonl {
    fn facts(&self) -> Facts {
        Facts { is_divisible: true, ..Facts::new("JSONL", Family::Rows, &["jsonl", "ndjson"]) }
    }

    fn recognise(&self, sample: &Sample) -> Option<Evidence> {
        // Even an empty file is valid JSONL.
        (sample.named == Some(Format::Jsonl))
            .then_some(Evidence::Extension)
            .or_else(|| looks_like(sample.head, sample.fields).then_some(Evidence::Content))
    }

    fn holds(&self, peek: &Peek) -> Result<Holds> {
        let rows = rows(peek.text, 0..peek.text.len());
        Ok(read::holds(peek, rows.take_while(|row| row.bytes.len() <= LONGEST_LINE)))
    }

    fn read(&self, file: &File, out: &mut Documents) -> Result<()> {
        let (utf8, mut reader) = (file.utf8()?, Reader::new(file.fields()));
        out.has_separators = false;
        for row in rows(utf8.bytes(), lines::range_of(utf8.bytes(), file.share)) {
            if row.bytes.len() > LONGEST_LINE {
                return Err(lines::too_long().at(row.place()).into());
            }
            reader.add(&row, RULE, out)?;
        }
        Ok(())
    }

    fn check(&self, file: &File, cleaning: Cleaning) -> Result<Option<Message>> {
        let head = file.charset.without_mark(file.data.bytes());
        Ok(write::check(file, cleaning, rows(head, 0..head.len())))
    }

    fn write(&self, file: &File, mut edits: Edits, out: Out) -> Result<()> {
        let mut writer = Writer::new(file, edits.cleaning);
        file.rewrite_utf8(out, |utf8, out| {
            for line in lines::lines(utf8, 0..utf8.len()).map(|line| Object::at(utf8, line)) {
                if !is_row(&line) {
                    out.write_all(line.bytes).map_err(Error::write)?;
                } else if let Some(cuts) = edits.next_row() {
                    writer.write(&line, cuts, out)?;
                }
            }
            Ok(())
        })
    }
}

fn is_row(line: &Object) -> bool {
    line.first() < line.bytes.len() || line.bytes.len() > LONGEST_LINE
}

fn rows(data: &[u8], range: Range<usize>) -> impl Iterator<Item = Object<'_>> {
    lines::lines(data, range).map(|line| Object::at(data, line)).filter(is_row)
}

/// Whether `head` begins with a row. One object alone must also have one of the `fields`.
pub(super) fn looks_like(head: &[u8], fields: Fields) -> bool {
    let mut rows = rows(head, 0..head.len());
    let opens = |row: &Object| row.bytes[row.first()..].starts_with(b"{");
    let Some(first) = rows.next().filter(opens) else { return false };
    let has_more = rows.next().as_ref().is_some_and(opens);
    fields.paths().any(|path| match first.value_at(path) {
        Ok(found) => found.is_some() || has_more,
        // The head may end within a long first row.
        Err(Fault::Cut) if !has_line_end(first.bytes) => {
            memchr::memmem::find(head, format!("\"{path}\"").as_bytes()).is_some()
        }
        Err(_) => false,
    })
}
