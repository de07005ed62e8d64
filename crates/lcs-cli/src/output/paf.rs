//! Matches in the Pairwise mApping Format, with B as the query and A as the target.

use super::Writer;
use crate::escape::{self, Escaped};
use lcs_input::Side;
use lcs_jobs::{Corpus, Match, Passage};
use std::io;
use std::ops::Range;

pub(super) fn write(
    out: &mut Writer,
    corpus: &Corpus,
    found: &Match,
    content: Option<&[u8]>,
) -> io::Result<()> {
    write_side(out, "", corpus.last(), &found.b)?;
    write_side(out, if found.is_reverse() { "\t-\t" } else { "\t+\t" }, corpus.first(), &found.a)?;
    // Matching bases, block length, and the mapping quality that means "unknown".
    out.number("\t", found.len)?;
    out.number("\t", found.len.max(range(&found.a).len()).max(range(&found.b).len()))?;
    out.text("\t255")?;
    content.map_or(Ok(()), |content| out.cell("\ttx:Z:", corpus.scheme(), content))?;
    out.text("\n")?;
    out.flush_if_watched()
}

fn write_side(out: &mut Writer, prefix: &str, side: &Side, at: &Passage) -> io::Result<()> {
    let record = at.location.record();
    match id(at).unchanged() {
        // Readers that split at any white space would lose an empty column.
        Some(b"") => out.escaped(prefix, escape::plain(b"*")),
        Some(b"*") if record.is_some() => out.escaped(prefix, escape::plain(br"\x2a")),
        _ => out.escaped(prefix, id(at)),
    }?;
    let (len, range) = (record.map_or_else(|| side.extent(), |record| record.len()), range(at));
    [len, range.start, range.end].into_iter().try_for_each(|number| out.number("\t", number))
}

/// The ID of the record that holds `at`. The file of a pair stands for one, and its name is escaped.
pub(super) fn id<'a>(at: &Passage<'a>) -> Escaped<'a> {
    let file = || escape::word(at.path.as_os_str().as_encoded_bytes()).keeping_backslashes();
    at.location.record().map_or_else(file, |record| escape::word(record.id()))
}

/// Where `at` lies in that record, or in that file through all its documents.
pub(super) fn range(Passage { location: at, .. }: &Passage) -> Range<usize> {
    let start = if at.record().is_some() { at.start() } else { at.offset() };
    start..start + at.end() - at.start()
}
