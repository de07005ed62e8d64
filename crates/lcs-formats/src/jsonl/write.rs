//! Cleans JSONL. Every byte outside the stretches stays as it was, escapes included.

use std::io::{self, Write};
use std::mem;
use std::ops::Range;

use lcs_store::{Error, Result};

use super::line::lines;
use crate::edits::{ANNOTATION, Cleaning, Edits, Stretches};
use crate::fields::Fields;
use crate::jsonl::json;

pub(super) fn write(
    utf8: &[u8],
    fields: Fields,
    mut edits: Edits,
    out: &mut dyn Write,
) -> Result<()> {
    for line in lines(utf8, 0..utf8.len()) {
        match line.is_row().then(|| edits.next_document()) {
            Some(None) => Ok(()),
            Some(Some(stretches)) if edits.cleaning == Cleaning::Annotate => {
                let old = line.find([Some(ANNOTATION)]).ok().and_then(|[old]| old);
                annotate(line.bytes, old, stretches, out)
            }
            Some(Some(stretches)) if !stretches.is_empty() => {
                cut(line.bytes, line.values(fields)?.0.start, stretches, out)
            }
            _ => out.write_all(line.bytes),
        }
        .map_err(Error::write)?;
    }
    Ok(())
}

/// Writes `line` without the `stretches` of the string whose inside begins at `start`.
fn cut(line: &[u8], start: usize, stretches: Stretches, out: &mut dyn Write) -> io::Result<()> {
    let (mut at, mut decoded) = (start, 0);
    let mut advance = |to: usize| {
        at += json::raw_len(&line[at..], to - mem::replace(&mut decoded, to));
        at
    };
    let mut kept_from = 0;
    for cut in stretches.ranges() {
        out.write_all(&line[kept_from..advance(cut.start)])?;
        kept_from = advance(cut.end);
    }
    out.write_all(&line[kept_from..])
}

/// Writes `line` with the `stretches` as its last field, or in place of an `old` annotation.
fn annotate(
    line: &[u8],
    old: Option<Range<usize>>,
    stretches: Stretches,
    out: &mut dyn Write,
) -> io::Result<()> {
    let brace = line.trim_ascii_end().len() - 1;
    let place = old.clone().unwrap_or(brace..brace);
    out.write_all(&line[..place.start])?;
    if old.is_none() {
        write!(out, ", \"{ANNOTATION}\": ")?;
    }
    out.write_all(b"[")?;
    for (index, numbers) in stretches.annotations().enumerate() {
        let mut before = if index == 0 { "{" } else { ", {" };
        for (key, number) in Stretches::KEYS.into_iter().zip(numbers) {
            write!(out, "{}\"{key}\": {number}", mem::replace(&mut before, ", "))?;
        }
        out.write_all(b"}")?;
    }
    out.write_all(b"]")?;
    out.write_all(&line[place.end..])
}
