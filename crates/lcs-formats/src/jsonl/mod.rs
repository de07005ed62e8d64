//! JSON Lines: one object on each line that is not blank.

pub(crate) mod json;
mod line;
mod write;

use lcs_store::{CHUNK, Result};

use self::line::{Line, is_null, lines};
use crate::Edits;
use crate::syntax::{Evidence, Facts, Family, File, Out, Sample, Syntax};
use crate::{Documents, Format};

pub(crate) struct Jsonl;

impl Syntax for Jsonl {
    fn facts(&self) -> Facts {
        Facts { is_divisible: true, ..Facts::new("JSONL", Family::Rows, &["jsonl", "ndjson"]) }
    }

    fn recognise(&self, sample: &Sample) -> Option<Evidence> {
        // Even an empty file is valid JSONL.
        (sample.named == Some(Format::Jsonl)).then_some(Evidence::Extension).or_else(|| {
            line::looks_like(sample.head, sample.fields.text).then_some(Evidence::Content)
        })
    }

    fn read(&self, file: &File, builder: &mut Documents) -> Result<()> {
        let (utf8, fields) = (file.utf8()?, file.fields());
        let mut buffer = vec![0; CHUNK];
        for line in
            lines(utf8.bytes(), line::range_of(utf8.bytes(), file.share)).filter(Line::is_row)
        {
            let (text, id) = line.values(fields)?;
            line.decode(text, &mut buffer, &mut builder.content)?;
            match id {
                Some(id) if line.bytes[id.start] == b'"' => {
                    builder.row_id(false, |ids| {
                        line.decode(id.start + 1..id.end - 1, &mut buffer, ids)
                    })?;
                }
                Some(id) => {
                    let id = if is_null(&line.bytes[id.clone()]) { &[] } else { &line.bytes[id] };
                    builder.row_id(is_integer(id), |ids| ids.extend(id))?;
                }
                None => {}
            }
            builder.end_document(b'\n')?;
        }
        Ok(())
    }

    fn write(&self, file: &File, edits: Edits, out: Out) -> Result<()> {
        file.rewrite_utf8(out, |utf8, out| write::write(utf8, file.fields(), edits, out))
    }
}

fn is_integer(value: &[u8]) -> bool {
    let digits = value.strip_prefix(b"-").unwrap_or(value);
    matches!(digits, [b'0'] | [b'1'..=b'9', ..]) && digits.iter().all(u8::is_ascii_digit)
}
