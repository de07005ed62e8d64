//! Cleans a sequence file by masking letters, so that its layout and all positions stay.

use std::io::Write;

use lcs_store::{Error, Result};

use super::parse::pieces;
use super::{Piece, is_allowed};
use crate::edits::Edits;
use crate::{Alphabet, Format};

pub(super) fn write(
    (format, alphabet): (Format, Alphabet),
    data: &[u8],
    mut edits: Edits,
    out: &mut dyn Write,
) -> Result<()> {
    let unknown = if alphabet == Alphabet::Protein { b'X' } else { b'N' };
    // Everything before `done` is written or dropped.
    let (mut done, mut is_dropped) = (0, false);
    let (mut cuts, mut position, mut masked) = (None, 0, Vec::new());
    let mut write = |bytes: &[u8]| out.write_all(bytes).map_err(Error::write);
    for piece in pieces(format, data) {
        match piece? {
            Piece::Header { start, .. } => {
                write(if is_dropped { &[] } else { &data[done..start] })?;
                let stretches = edits.next_document();
                (done, is_dropped, position) = (start, stretches.is_none(), 0);
                cuts = stretches.map(|stretches| stretches.ranges().peekable());
            }
            Piece::Letters(lines) => {
                let Some(cuts) = cuts.as_mut().filter(|cuts| (*cuts).clone().peek().is_some())
                else {
                    continue;
                };
                data[lines.clone()].clone_into(&mut masked);
                for byte in masked
                    .iter_mut()
                    .filter(|byte| is_allowed(**byte) && !byte.is_ascii_whitespace())
                {
                    while cuts.next_if(|cut| cut.end <= position).is_some() {}
                    if byte.is_ascii_alphabetic()
                        && cuts.peek().is_some_and(|cut| cut.start <= position)
                    {
                        *byte = if byte.is_ascii_lowercase() {
                            unknown.to_ascii_lowercase()
                        } else {
                            unknown
                        };
                    }
                    position += 1;
                }
                write(&data[done..lines.start])?;
                write(&masked)?;
                done = lines.end;
            }
        }
    }
    write(if is_dropped { &[] } else { &data[done..] })
}
