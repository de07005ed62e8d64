//! The default report, for people.

use super::{Located, Writer};
use crate::escape;
use crate::failure::Failure;
use lcs_input::{Input, Location, Pair};
use lcs_tradeoff::{Match, Outcome};
use std::io::{self, Write};

const PREVIEW_SYMBOLS: usize = 60;
const PREVIEW_TOKENS: usize = 10;
const LONGEST_ID: usize = 200;

pub(super) fn write(
    out: &mut Writer,
    pair: &Pair,
    outcome: &Outcome,
    min_length: usize,
) -> Result<(), Failure> {
    let unit = pair.unit();
    let caveat = if outcome.is_final { "" } else { " so far (interrupted, not final)" };
    match outcome.best {
        Some(best) => {
            let found = Located::new(pair, best)?;
            let plural = if found.len() == 1 { "" } else { "s" };
            writeln!(out, "length:  {} {unit}{plural}{caveat}", found.len())?;
            write_side(out, 'A', pair.a(), &found.a, unit)?;
            write_side(out, 'B', pair.b(), &found.b, unit)?;
            write_preview(out, pair, best)?;
        }
        None if min_length > 1 => {
            writeln!(out, "no common substring of {min_length} {unit}s or more{caveat}")?;
        }
        None => writeln!(out, "no common substring{caveat}")?,
    }
    write!(out, "format:  {}", pair.format())?;
    if pair.b().format() != pair.format() {
        write!(out, " and {}", pair.b().format())?;
    }
    if let Some(alphabet) = pair.alphabet() {
        write!(out, " ({alphabet})")?;
    }
    Ok(writeln!(out)?)
}

fn write_side(
    out: &mut Writer,
    label: char,
    input: &Input,
    side: &Location,
    unit: &str,
) -> io::Result<()> {
    write!(out, "{label}:       {}..{} in {}", side.start(), side.end(), input.name())?;
    if let Some((record, strand)) = side.record().zip(side.strand()) {
        write_id(out, "record", record.id())?;
        write!(out, ", {strand} strand")?;
    }
    if let Some((line, column)) = side.line().zip(side.column()) {
        write!(out, ", line {line}, column {column}")?;
    }
    if let Some((document, start)) = side.document().zip(side.start_in_document()) {
        write!(out, ", document {document}, from its {unit} {start}")?;
    }
    side.id().map_or(Ok(()), |id| write_id(out, "ID", id))?;
    writeln!(out)
}

fn write_id(out: &mut Writer, label: &str, id: &[u8]) -> io::Result<()> {
    let shown = &id[..id.len().min(LONGEST_ID)];
    write!(out, ", {label} \"{}\"{}", escape::quoted(shown), ellipsis(shown.len() < id.len()))
}

fn write_preview(out: &mut Writer, pair: &Pair, best: Match) -> io::Result<()> {
    let scheme = pair.scheme();
    let is_tokens = scheme.token_ids(&[]).is_some();
    let shown = best.len.min(if is_tokens { PREVIEW_TOKENS } else { PREVIEW_SYMBOLS });
    let more = ellipsis(shown < best.len);
    let mut content = Vec::new();
    pair.a().write_content(best.a_start, shown, &mut content)?;
    match scheme.token_ids(&content) {
        Some(ids) => writeln!(out, "preview: {:?}{more}", Vec::from_iter(ids)),
        None => writeln!(out, "preview: \"{}\"{more}", escape::quoted(&content)),
    }
}

fn ellipsis(is_cut: bool) -> &'static str {
    if is_cut { "..." } else { "" }
}
