//! What `--text` adds to a row.

use super::Writer;
use crate::escape;
use lcs_input::Scheme;
use std::io::{self, Write};

/// The key `text`: a string, or a list of token IDs.
pub(crate) fn write_json(out: &mut Writer, scheme: Scheme, content: &[u8]) -> io::Result<()> {
    let Some(ids) = scheme.token_ids(content) else {
        out.escaped(r#", "text": ""#, escape::json(content).keeping_backslashes())?;
        return out.text("\"");
    };
    out.text(r#", "text": ["#)?;
    ids.enumerate()
        .try_for_each(|(index, id)| write!(out, "{}{id}", if index > 0 { ", " } else { "" }))?;
    out.text("]")
}

/// One cell after `prefix`, with token IDs separated by spaces.
pub(crate) fn write_cell(
    out: &mut Writer,
    prefix: &str,
    scheme: Scheme,
    content: &[u8],
) -> io::Result<()> {
    let Some(mut ids) = scheme.token_ids(content) else {
        return out.escaped(prefix, escape::field(content));
    };
    // A first minus sign is escaped, like any other start of a formula.
    let first = ids.next().map(|id| id.to_string()).unwrap_or_default();
    out.escaped(prefix, escape::field(first.as_bytes()))?;
    ids.try_for_each(|id| write!(out, " {id}"))
}
