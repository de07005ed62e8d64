//! One match as one line of JSON.

use super::{Located, Writer};
use crate::escape;
use lcs_input::Location;
use std::io;

pub(super) fn write(out: &mut Writer, found: Option<&Located>, is_final: bool) -> io::Result<()> {
    match found {
        None => out.text(r#"{"length": 0, "a": null, "b": null"#)?,
        Some(found) => {
            out.number(r#"{"length": "#, found.len())?;
            write_side(out, r#", "a": {"start": "#, &found.a)?;
            write_side(out, r#", "b": {"start": "#, &found.b)?;
        }
    }
    out.text(if is_final { "}\n" } else { ", \"final\": false}\n" })
}

fn write_side(out: &mut Writer, opening: &str, side: &Location) -> io::Result<()> {
    out.number(opening, side.start())?;
    out.number(r#", "end": "#, side.end())?;
    if let Some((record, strand)) = side.record().zip(side.strand()) {
        out.escaped(r#", "record": ""#, escape::json(record.id()))?;
        out.number(r#"", "record_index": "#, record.index())?;
        for piece in [r#", "strand": ""#, strand.name(), "\""] {
            out.text(piece)?;
        }
    }
    if let Some((line, column)) = side.line().zip(side.column()) {
        out.number(r#", "line": "#, line)?;
        out.number(r#", "column": "#, column)?;
    }
    if let Some((document, start)) = side.document().zip(side.start_in_document()) {
        out.number(r#", "document": "#, document)?;
        out.number(r#", "start_in_document": "#, start)?;
    }
    if let Some(characters) = side.characters() {
        out.number(r#", "char_start": "#, characters.start)?;
        out.number(r#", "char_end": "#, characters.end)?;
    }
    write_id(out, side)?;
    out.text("}")
}

/// The key `id`, if the row has one. An integer stays a number.
pub(crate) fn write_id(out: &mut Writer, side: &Location) -> io::Result<()> {
    let Some(id) = side.id() else { return Ok(()) };
    let quote = if side.id_is_integer() { "" } else { "\"" };
    out.text(r#", "id": "#)?;
    out.escaped(quote, escape::json(id))?;
    out.text(quote)
}
