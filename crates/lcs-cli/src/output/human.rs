//! The default report, for people.

use super::Writer;
use crate::escape;
use lcs_input::Scheme;
use lcs_jobs::{Corpus, Match, Passage};
use std::io::{self, Write};

const PREVIEW_SYMBOLS: usize = 60;
const PREVIEW_TOKENS: usize = 10;
const LONGEST_ID: usize = 200;

/// `best` has the match and its content. `sought` says what that is, and its least length.
pub(crate) fn write(
    out: &mut Writer,
    corpus: &Corpus,
    best: Option<&(Match, &[u8])>,
    sought: (&str, usize),
    is_final: bool,
) -> io::Result<()> {
    if let Some((found, _)) = best {
        write_length(out, corpus.scheme(), found.len, is_final)?;
        write_place(out, "A", &found.a, corpus)?;
        write_place(out, "B", &found.b, corpus)?;
    }
    write_end(out, corpus, best.map(|&(_, content)| content), sought, is_final)
}

fn caveat(is_final: bool) -> &'static str {
    if is_final { "" } else { " so far (interrupted, not final)" }
}

pub(crate) fn write_length(
    out: &mut Writer,
    scheme: Scheme,
    len: usize,
    is_final: bool,
) -> io::Result<()> {
    let plural = if len == 1 { "" } else { "s" };
    writeln!(out, "length:  {len} {}{plural}{}", scheme.length_unit(), caveat(is_final))
}

/// The preview, or else that nothing was found; and then the format.
pub(crate) fn write_end(
    out: &mut Writer,
    corpus: &Corpus,
    content: Option<&[u8]>,
    (what, min_length): (&str, usize),
    is_final: bool,
) -> io::Result<()> {
    let (scheme, second) =
        (corpus.scheme(), corpus.catalog().pair().map(|[_, (_, format)]| format));
    match content {
        Some(content) => write_preview(out, scheme, content)?,
        None if min_length > 1 => {
            let unit = scheme.length_unit();
            writeln!(out, "no {what} of {min_length} {unit}s or more{}", caveat(is_final))?
        }
        None => writeln!(out, "no {what}{}", caveat(is_final))?,
    }
    write!(out, "format:  {}", scheme.format())?;
    if let Some(second) = second.filter(|&second| second != scheme.format()) {
        write!(out, " and {second}")?;
    }
    if let Some(alphabet) = scheme.alphabet() {
        write!(out, " ({alphabet})")?;
    }
    writeln!(out)
}

/// Writes the line of one place.
pub(crate) fn write_place(
    out: &mut Writer,
    label: &str,
    place: &Passage,
    corpus: &Corpus,
) -> io::Result<()> {
    let (side, scheme, name) = (&place.location, corpus.scheme(), escape::path(place.path));
    // The files of a pair have names that are already escaped.
    let name = if corpus.catalog().is_pair() { name.keeping_backslashes() } else { name };
    write!(out, "{:9}{}..{} in {name}", format!("{label}:"), side.start(), side.end())?;
    if let Some((record, strand)) = side.record().zip(side.strand()) {
        write_id(out, "record", record.id())?;
        // The rest of a long ID is not shown, and may be all that tells two records apart.
        if record.id().len() > LONGEST_ID {
            write!(out, " (index {})", record.index())?;
        }
        write!(out, ", {strand} strand")?;
    }
    if let Some((line, column)) = side.line().zip(side.column()) {
        write!(out, ", line {line}, column {column}")?;
    }
    if let Some((document, start)) = side.document().zip(side.start_in_document()) {
        write!(out, ", document {document}")?;
        if let Some(field) =
            side.field().map(|field| field.to_string()).filter(|name| !name.is_empty())
        {
            write_id(out, "field", field.as_bytes())?;
        }
        write!(out, ", from its {} {start}", scheme.unit())?;
    }
    side.id().map_or(Ok(()), |id| write_id(out, "ID", id))?;
    writeln!(out)
}

fn write_id(out: &mut Writer, label: &str, id: &[u8]) -> io::Result<()> {
    let shown = &id[..id.len().min(LONGEST_ID)];
    write!(out, ", {label} \"{}\"{}", escape::quoted(shown), ellipsis(shown.len() < id.len()))
}

fn write_preview(out: &mut Writer, scheme: Scheme, content: &[u8]) -> io::Result<()> {
    if let Some(mut ids) = scheme.token_ids(content) {
        let shown = Vec::from_iter(ids.by_ref().take(PREVIEW_TOKENS));
        return writeln!(out, "preview: {shown:?}{}", ellipsis(ids.next().is_some()));
    }
    // Where the content is UTF-8, it is cut between characters.
    let is_utf8 = scheme.has_lines() || scheme.format().has_rows();
    let mut starts = (0..content.len()).filter(|&at| !is_utf8 || content[at] & 0xc0 != 0x80);
    let end = starts.nth(PREVIEW_SYMBOLS).unwrap_or(content.len());
    let shown = escape::quoted(&content[..end]);
    writeln!(out, "preview: \"{shown}\"{}", ellipsis(end < content.len()))
}

fn ellipsis(is_cut: bool) -> &'static str {
    if is_cut { "..." } else { "" }
}
