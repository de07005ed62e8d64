//! Turns the records of a file into documents.

use lcs_store::{Error, Result, escape, message};

use super::letters::{BARRIERS, gather, is_gap, translate};
use super::parse::Pieces;
use super::piece::Piece;
use crate::setting::FORMAT;
use crate::{Alphabet, Documents, Settings};

pub(crate) fn read_pieces(
    settings: &Settings,
    alphabet: Alphabet,
    side: usize,
    (data, pieces): (&[u8], Pieces),
    builder: &mut Documents,
) -> Result<()> {
    let barrier = BARRIERS[side];
    let (mut chunk, mut is_open) = (Vec::new(), false);
    for piece in pieces {
        match piece? {
            Piece::Header { id, .. } => {
                if std::mem::replace(&mut is_open, true) {
                    builder.end_document(barrier)?;
                }
                builder.id(id)?;
            }
            Piece::Letters(range) => {
                gather(data, range, &mut chunk).map_err(|offset| stray_byte(data, offset))?;
                if settings.ignore_gaps {
                    remove_gaps(&mut chunk, builder)?;
                }
                translate(settings, alphabet, barrier, &mut chunk);
                builder.content.extend(&chunk)?;
            }
        }
    }
    if is_open { builder.end_document(barrier) } else { Ok(()) }
}

fn remove_gaps(chunk: &mut Vec<u8>, builder: &mut Documents) -> Result<()> {
    let mut kept = 0;
    for run in chunk.chunk_by(|&left, &right| is_gap(left) == is_gap(right)) {
        match is_gap(run[0]) {
            true => builder.skip(kept, run.len())?,
            false => kept += run.len(),
        }
    }
    chunk.retain(|&byte| !is_gap(byte));
    Ok(())
}

fn stray_byte(data: &[u8], offset: usize) -> Error {
    if data[offset..].starts_with("\u{feff}".as_bytes()) {
        let cause = "a byte order mark within the file, as when files are joined";
        return Error::malformed(data, offset, cause, "remove it");
    }
    let rest = &data[offset..data.len().min(offset + 4)];
    let first = rest.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
    let shown = match first.filter(|c| !c.is_ascii()) {
        Some(c) => escape(&rest[..c.len_utf8()]),
        None => rest[0].escape_ascii().to_string(),
    };
    let cause = format!("'{shown}' cannot be part of a sequence");
    let advice = match data[offset] {
        b'@' => message!("for FASTQ use {}", FORMAT.at("fastq")),
        _ => message!("for other data use {} or bytes", FORMAT.at("text")),
    };
    Error::malformed(data, offset, &cause, advice)
}
