//! Matches as tab-separated values. The first five columns are the same in every format.

use super::{Row, Writer};
use lcs_input::Scheme;
use lcs_jobs::Match;
use std::io;

pub(super) fn write_header(
    out: &mut Writer,
    scheme: Scheme,
    has_files: bool,
    has_text: bool,
) -> io::Result<()> {
    out.text("length\ta_start\ta_end\tb_start\tb_end")?;
    out.text(if scheme.format().is_sequence() {
        "\ta_record\ta_record_index\tb_record\tb_record_index\tstrand"
    } else if scheme.has_lines() {
        "\ta_line\ta_column\tb_line\tb_column"
    } else if scheme.has_ids() {
        "\ta_document\ta_start_in_document\ta_id\tb_document\tb_start_in_document\tb_id"
    } else if scheme.has_documents() {
        "\ta_document\ta_start_in_document\tb_document\tb_start_in_document"
    } else {
        ""
    })?;
    out.text(if scheme.has_pieces() { "\ta_field\tb_field" } else { "" })?;
    out.text(if has_files { "\ta_file\tb_file" } else { "" })?;
    out.text(if has_text { "\ttext\n" } else { "\n" })
}

/// The columns after the length.
pub(super) fn write(row: &mut Row, found: &Match, has_files: bool) -> io::Result<()> {
    let (a, b) = (&found.a.location, &found.b.location);
    [a.start(), a.end(), b.start(), b.end()]
        .into_iter()
        .try_for_each(|position| row.number("", position))?;
    for at in [a, b] {
        row.record(at)?;
        row.line(at)?;
        row.both(
            ["", ""],
            at.document().zip(at.start_in_document()).filter(|_| at.line().is_none()),
        )?;
        row.id(at)?;
    }
    row.strand(b)?;
    [a, b].into_iter().try_for_each(|at| row.field(at))?;
    [&found.a, &found.b].into_iter().filter(|_| has_files).try_for_each(|at| row.file(at.path))
}
