//! Writes the symbols and the record table of one side as its file is parsed.

use super::letters::Letters;
use super::records::{Ends, Records};
use super::{Piece, pieces};
use crate::error::{Error, Result};
use crate::store::{CHUNK, Spool};
use crate::{Format, Options, Strands};

pub(super) fn build(
    options: &Options,
    format: Format,
    data: &[u8],
    letters: &Letters,
    strands: Strands,
) -> Result<Records> {
    let mut builder = Builder {
        letters,
        strands,
        forward: Spool::new(options),
        reverse_only: Spool::new(options),
        ids: Spool::new(options),
        table: Spool::new(options),
        chunk: Vec::new(),
        record_start: None,
        total_len: 0,
    };

    for piece in pieces(format, data) {
        match piece? {
            Piece::Header(id) => {
                builder.end_record()?;
                builder.record_start = Some(builder.forward.len());
                builder.ids.extend(id)?;
            }
            Piece::Letters(range) => {
                let translated = letters.translate(&data[range.clone()], &mut builder.chunk);
                translated.map_err(|index| stray_byte(data, range.start + index))?;
                builder.forward.extend(&builder.chunk)?;
            }
        }
    }
    builder.end_record()?;
    let symbols = if strands == Strands::Reverse { builder.reverse_only } else { builder.forward };
    Ok(Records {
        symbols: symbols.finish()?,
        ids: builder.ids.finish()?,
        table: builder.table.finish()?,
        strands,
    })
}

struct Builder<'a> {
    letters: &'a Letters,
    strands: Strands,
    /// The forward strands, and the reverse ones between them if both are wanted.
    forward: Spool<'a>,
    reverse_only: Spool<'a>,
    ids: Spool<'a>,
    table: Spool<'a>,
    chunk: Vec<u8>,
    /// Where the open record begins in `forward`.
    record_start: Option<usize>,
    total_len: usize,
}

impl<'a> Builder<'a> {
    fn end_record(&mut self) -> Result<()> {
        let Some(start) = self.record_start else { return Ok(()) };
        let mut end = self.forward.len();
        self.total_len += end - start;
        self.table.extend::<Ends>(&[[self.total_len, self.ids.len()]])?;
        let barrier = [self.letters.barrier];
        self.forward.extend(&barrier)?;
        if self.strands == Strands::Forward {
            return Ok(());
        }
        while end > start {
            let from = end.saturating_sub(4 * CHUNK).max(start);
            self.forward.read_back(from..end, &mut self.chunk)?;
            self.letters.reverse_complement(&mut self.chunk);
            let (reverse, chunk) = self.reverse_and_chunk();
            reverse.extend(chunk)?;
            end = from;
        }
        self.reverse_and_chunk().0.extend(&barrier)
    }

    fn reverse_and_chunk(&mut self) -> (&mut Spool<'a>, &[u8]) {
        let is_alone = self.strands == Strands::Reverse;
        (if is_alone { &mut self.reverse_only } else { &mut self.forward }, &self.chunk)
    }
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
