//! Turns the records of a file into documents.

use super::letters::{BARRIERS, Letters};
use super::parse::pieces;
use super::piece::Piece;
use crate::error::{Error, Result};
use crate::part::Builder;
use crate::{Alphabet, Format, Options};

pub(crate) fn read(
    options: &Options,
    (format, alphabet): (Format, Alphabet),
    side: usize,
    data: &[u8],
    builder: &mut Builder,
) -> Result<()> {
    let letters = Letters::new(alphabet, options.match_ambiguous, BARRIERS[side]);
    let (mut chunk, mut in_record) = (Vec::new(), false);
    for piece in pieces(format, data) {
        match piece? {
            Piece::Header(id) => {
                if std::mem::replace(&mut in_record, true) {
                    builder.end_document(letters.barrier)?;
                }
                builder.id(id)?;
            }
            Piece::Letters(range) => {
                let translated = letters.translate(&data[range.clone()], &mut chunk);
                translated.map_err(|index| stray_byte(data, range.start + index))?;
                builder.content.extend(&chunk)?;
            }
        }
    }
    if in_record { builder.end_document(letters.barrier) } else { Ok(()) }
}

fn stray_byte(data: &[u8], offset: usize) -> Error {
    if data[offset..].starts_with("\u{feff}".as_bytes()) {
        let cause = "a byte order mark within the file, as when files are joined";
        return Error::malformed(data, offset, cause, "remove it");
    }
    let cause = format!("'{}' cannot be part of a sequence", data[offset].escape_ascii());
    let advice = match data[offset] {
        b'@' => "for FASTQ use --format fastq",
        _ => "for other data use --format text or bytes",
    };
    Error::malformed(data, offset, &cause, advice)
}
