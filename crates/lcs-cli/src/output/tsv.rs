//! Matches as tab-separated values. The first five columns are the same in every format.

use super::{Located, Writer, text};
use crate::escape;
use lcs_input::Scheme;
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
    out.text(if has_files { "\ta_file\tb_file" } else { "" })?;
    out.text(if has_text { "\ttext\n" } else { "\n" })
}

pub(super) fn write(out: &mut Writer, scheme: Scheme, found: &Located) -> io::Result<()> {
    let (a, b) = (&found.a.location, &found.b.location);
    out.number("", found.len)?;
    for position in [a.start(), a.end(), b.start(), b.end()] {
        out.number("\t", position)?;
    }
    for side in [a, b] {
        if let Some(record) = side.record() {
            out.escaped("\t", escape::field(record.id()))?;
            out.number("\t", record.index())?;
        }
        let in_text = side.line().zip(side.column());
        if let Some((part, within)) = in_text.or(side.document().zip(side.start_in_document())) {
            out.number("\t", part)?;
            out.number("\t", within)?;
        }
        side.id().map_or(Ok(()), |id| out.escaped("\t", escape::field(id)))?;
    }
    if let Some(strand) = b.strand() {
        out.text("\t")?;
        out.text(strand.name())?;
    }
    for path in [found.a.path(), found.b.path()].into_iter().flatten() {
        out.escaped("\t", escape::field(path))?;
    }
    found.text.map_or(Ok(()), |content| text::write_cell(out, "\t", scheme, content))?;
    out.text("\n")
}
