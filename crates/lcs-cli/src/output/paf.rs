//! Matches in the Pairwise mApping Format, with B as the query and A as the target.

use super::located::{InSequence, in_sequence};
use super::{Located, Writer, text};
use crate::escape;
use lcs_input::{Input, Location, Pair};
use std::io;

pub(super) fn write(out: &mut Writer, pair: &Pair, found: &Located) -> io::Result<()> {
    write_side(out, "", pair.b(), &found.b.location)?;
    write_side(
        out,
        if found.is_reverse() { "\t-\t" } else { "\t+\t" },
        pair.a(),
        &found.a.location,
    )?;
    // Matching bases, block length, and the mapping quality that means "unknown".
    out.number("\t", found.len)?;
    out.number(
        "\t",
        [found.a.location, found.b.location]
            .iter()
            .map(|side| side.end() - side.start())
            .fold(found.len, usize::max),
    )?;
    out.text("\t255")?;
    found
        .text
        .map_or(Ok(()), |content| text::write_cell(out, "\ttx:Z:", pair.scheme(), content))?;
    out.text("\n")
}

fn write_side(out: &mut Writer, prefix: &str, input: &Input, side: &Location) -> io::Result<()> {
    let InSequence { id, sequence_len, range } = in_sequence(input, side);
    match id.unchanged() {
        // Readers that split at any white space would lose an empty column.
        Some(b"") => out.escaped(prefix, escape::plain(b"*")),
        Some(b"*") if side.record().is_some() => out.escaped(prefix, escape::plain(br"\x2a")),
        _ => out.escaped(prefix, id),
    }?;
    [sequence_len, range.start, range.end]
        .into_iter()
        .try_for_each(|number| out.number("\t", number))
}
