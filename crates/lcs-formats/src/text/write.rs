//! Cleans a text file, which is one document.

use std::io::{self, Write};

use crate::edits::Edits;
use crate::text::begins_char;

/// Writes `utf8` without its stretches. Their positions count characters, or bytes if
/// `counts_bytes`. Either way a CRLF counts as one, as it did in the search.
pub(super) fn write(
    utf8: &[u8],
    counts_bytes: bool,
    mut edits: Edits,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Some(stretches) = edits.next_document() else { return Ok(()) };
    let counts = |&at: &usize| {
        (counts_bytes || begins_char(utf8[at]))
            && !(utf8[at] == b'\n' && utf8[..at].ends_with(b"\r"))
    };
    let (mut byte, mut position) = (0, 0);
    let mut advance = |to: usize| {
        byte = (byte..utf8.len()).filter(counts).nth(to - position).unwrap_or(utf8.len());
        position = to;
        byte
    };
    let mut kept_from = 0;
    for cut in stretches.ranges() {
        out.write_all(&utf8[kept_from..advance(cut.start)])?;
        kept_from = advance(cut.end);
    }
    out.write_all(&utf8[kept_from..])
}
