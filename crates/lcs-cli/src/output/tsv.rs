//! Matches as tab-separated values. The first five columns are the same in every format.

use super::{Located, Writer};
use crate::escape;
use lcs_input::Scheme;
use std::io;

pub(super) fn write_header(out: &mut Writer, scheme: Scheme) -> io::Result<()> {
    out.text("length\ta_start\ta_end\tb_start\tb_end")?;
    out.text(if scheme.format().is_sequence() {
        "\ta_record\ta_record_index\tb_record\tb_record_index\tstrand\n"
    } else if scheme.has_lines() {
        "\ta_line\ta_column\tb_line\tb_column\n"
    } else if scheme.has_ids() {
        "\ta_document\ta_start_in_document\ta_id\tb_document\tb_start_in_document\tb_id\n"
    } else if scheme.has_documents() {
        "\ta_document\ta_start_in_document\tb_document\tb_start_in_document\n"
    } else {
        "\n"
    })
}

pub(super) fn write(out: &mut Writer, found: &Located) -> io::Result<()> {
    let Located { a, b, .. } = found;
    out.number("", found.len())?;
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
    out.text("\n")
}
