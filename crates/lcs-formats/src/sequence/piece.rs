//! What the parsers of sequence files have in common.

use std::ops::Range;

/// A step of a parser.
pub(crate) enum Piece<'a> {
    /// A record begins, with this ID and at this offset.
    Header { id: &'a [u8], start: usize },
    /// At most a chunk of the file with sequence lines, line ends and blanks included.
    Letters(Range<usize>),
}

/// The line at `start` without its end, and the start of the next. LF, CRLF and CR all end lines.
pub(super) fn line_at(data: &[u8], start: usize) -> (&[u8], usize) {
    let rest = &data[start..];
    let Some(len) = memchr::memchr2(b'\n', b'\r', rest) else { return (rest, data.len()) };
    (&rest[..len], start + len + if rest[len..].starts_with(b"\r\n") { 2 } else { 1 })
}

/// The ID in a header line, which begins with its one-byte marker.
pub(super) fn id_of(header: &[u8]) -> &[u8] {
    let mut words =
        header[1..].trim_ascii_start().split(|byte| matches!(byte, b'\t'..=b'\r' | b' '));
    words.next().unwrap_or_default()
}
