//! Turns the records of a file into documents.

use super::letters::{BARRIERS, gather, is_gap, reverse_complement, translate};
use super::parse::{Pieces, pieces};
use super::piece::Piece;
use crate::error::{Error, Result, escape};
use crate::part::Builder;
use crate::{Alphabet, Format, Options, Strands};

pub(crate) fn read(
    options: &Options,
    (format, alphabet): (Format, Alphabet),
    side: usize,
    data: &[u8],
    builder: &mut Builder,
) -> Result<()> {
    read_pieces(options, alphabet, side, (data, pieces(format, data)), builder)
}

pub(crate) fn read_pieces(
    options: &Options,
    alphabet: Alphabet,
    side: usize,
    (data, pieces): (&[u8], Pieces),
    builder: &mut Builder,
) -> Result<()> {
    let barrier = BARRIERS[side];
    let end_record = |builder: &mut Builder, start: Option<usize>, chunk: &mut Vec<u8>| {
        let Some(start) = start else { return Ok(()) };
        builder.end_document(barrier)?;
        match builder.strands {
            Strands::Forward => Ok(()),
            _ => builder.add_reverse(
                start,
                barrier,
                |chunk| reverse_complement(options, chunk),
                chunk,
            ),
        }
    };
    let (mut chunk, mut start) = (Vec::new(), None);
    for piece in pieces {
        match piece? {
            Piece::Header { id, .. } => {
                end_record(builder, start, &mut chunk)?;
                start = Some(builder.content.len());
                builder.id(id)?;
            }
            Piece::Letters(range) => {
                gather(data, range, &mut chunk).map_err(|offset| stray_byte(data, offset))?;
                if options.ignore_gaps {
                    remove_gaps(&mut chunk, builder)?;
                }
                translate(options, alphabet, barrier, &mut chunk);
                builder.content.extend(&chunk)?;
            }
        }
    }
    end_record(builder, start, &mut chunk)
}

fn remove_gaps(chunk: &mut Vec<u8>, builder: &mut Builder) -> Result<()> {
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
        b'@' => "for FASTQ use \0Options::format fastq",
        _ => "for other data use \0Options::format text or bytes",
    };
    Error::malformed(data, offset, &cause, advice)
}
