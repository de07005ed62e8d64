//! One match as one line of JSON.

use super::{Located, Site, Writer, text};
use crate::escape;
use lcs_input::{Location, Scheme};
use std::io;

pub(super) fn write(
    out: &mut Writer,
    scheme: Scheme,
    found: Option<&Located>,
    is_final: bool,
) -> io::Result<()> {
    match found {
        None => out.text(r#"{"length": 0, "a": null, "b": null"#)?,
        Some(found) => {
            out.number(r#"{"length": "#, found.len)?;
            write_site(out, r#", "a": "#, &found.a)?;
            write_site(out, r#", "b": "#, &found.b)?;
            found.text.map_or(Ok(()), |content| text::write_json(out, scheme, content))?;
        }
    }
    close(out, is_final)
}

pub(crate) fn close(out: &mut Writer, is_final: bool) -> io::Result<()> {
    out.text(if is_final { "}\n" } else { ", \"final\": false}\n" })
}

pub(crate) fn write_site(out: &mut Writer, prefix: &str, site: &Site) -> io::Result<()> {
    let side = &site.location;
    out.text(prefix)?;
    if let Some(path) = site.path() {
        out.escaped(r#"{"file": ""#, escape::json(path).of_path())?;
    }
    out.number(
        if site.file.is_some() { r#"", "start": "# } else { r#"{"start": "# },
        side.start(),
    )?;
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
