//! What the first few KiB of a file say about its encoding and format.

use crate::Format;
use crate::sequence::{Piece, is_allowed, is_plausible, strict_pieces};
use crate::text::Charset;

/// The bytes that decide the format.
pub(crate) const HEAD: usize = 4096;

/// The bytes in which to look for the rest, such as line ends and the alphabet.
pub(crate) const ENOUGH: usize = 256 << 10;

/// How far content resembles sequence data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// FASTA or FASTQ beyond doubt.
    Records(Format),
    /// Valid FASTA that could be something else, such as a bare sequence.
    Possible,
    Other,
}

/// What the first [`HEAD`] bytes of a file look like.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Look {
    /// The encoding that a byte order mark declares.
    pub(crate) declared: Option<Charset>,
    /// The Unicode encoding in which the head is valid, if there is one.
    pub(crate) unicode: Option<Charset>,
    /// Whether the head is free of the control characters that mark binary data.
    pub(crate) is_printable: bool,
    pub(crate) shape: Shape,
}

impl Look {
    pub(crate) fn at(data: &[u8]) -> Self {
        let head = &data[..data.len().min(HEAD)];
        let (declared, mark) = Charset::of_mark(head).unzip();
        let (head, data) = (&head[mark.unwrap_or(0)..], &data[mark.unwrap_or(0)..]);
        let wide = declared
            .or_else(|| has_control(head).then(|| guess_utf16(head))?)
            .filter(|&encoding| encoding != Charset::UTF_8);
        let decoded = wide.map(|encoding| encoding.preview(head));
        let is_whole = head.len() == data.len();
        let (head, data) = decoded.as_ref().map_or((head, data), |s| (s.as_bytes(), s.as_bytes()));
        let is_utf8 = match str::from_utf8(head) {
            Ok(_) => true,
            Err(fault) => fault.error_len().is_none() && !is_whole,
        };
        let is_printable = !has_control(head);
        Self {
            declared,
            unicode: wide.or(is_utf8.then_some(Charset::UTF_8)),
            is_printable,
            shape: shape(head, data, is_utf8 && is_printable),
        }
    }

    pub(crate) fn is_unicode_text(&self) -> bool {
        self.is_printable && self.unicode.is_some()
    }
}

fn is_control(byte: u8) -> bool {
    (byte <= 6) | (0x0e..=0x19).contains(&byte) | (0x1c..=0x1f).contains(&byte)
}

/// Has no early exit, so that it compiles to vector code.
fn has_control(head: &[u8]) -> bool {
    head.iter().fold(false, |found, &byte| found | is_control(byte))
}

/// In alphabetic scripts the high bytes of UTF-16 read as control characters.
fn guess_utf16(head: &[u8]) -> Option<Charset> {
    let (units, []) = head.as_chunks::<2>() else { return None };
    [(Charset::UTF_16LE, 1), (Charset::UTF_16BE, 0)].into_iter().find_map(|(encoding, high)| {
        let is_text = units.iter().all(|unit| unit[high] != 0 || !is_control(unit[1 - high]));
        let telling = || units.iter().filter(|unit| is_control(unit[high])).count();
        let others = || units.iter().filter(|unit| is_control(unit[1 - high])).count();
        (is_text && units.len() > 1 && 2 * telling() > units.len() + others()).then_some(encoding)
    })
}

/// Reads past `head` only to finish a first header or FASTQ record that begins like one.
fn shape(head: &[u8], data: &[u8], is_text: bool) -> Shape {
    if head.contains(&0) {
        return Shape::Other;
    }
    let mut lines = head.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii_start);
    let first = lines.find_map(|line| line.first().filter(|byte| !b";#".contains(byte)));
    let (format, data) = match first {
        Some(b'@') => (Format::Fastq, data),
        Some(b'>') => (Format::Fasta, data),
        _ => (Format::Fasta, head),
    };
    let Some(sample) = sample(format, data) else { return Shape::Other };
    let letters = sample.iter().filter(|byte| byte.is_ascii_alphabetic()).count();
    // A few letters after a binary "header" are chance.
    if !is_text && letters < 32 {
        return Shape::Other;
    }
    match first {
        Some(b'@') => Shape::Records(format),
        Some(b'>') if letters > 0 && is_plausible(&sample) => Shape::Records(format),
        Some(b'>') => Shape::Possible,
        Some(_) if is_plausible(&sample) => Shape::Possible,
        None if head.trim_ascii().is_empty() => Shape::Possible,
        _ => Shape::Other,
    }
}

/// The first sequence lines, unless the format rejects them.
fn sample(format: Format, data: &[u8]) -> Option<Vec<u8>> {
    let enough_headers = if format == Format::Fastq { 2 } else { 256 };
    let (mut sample, mut headers) = (Vec::new(), 0);
    for piece in strict_pieces(format, data) {
        match piece.ok()? {
            Piece::Header { .. } => headers += 1,
            Piece::Letters(range) => {
                let lines = &data[range.start..range.end.min(range.start + HEAD)];
                let is_valid = |byte: &u8| is_allowed(*byte);
                sample.extend_from_slice(lines.iter().all(is_valid).then_some(lines)?);
            }
        }
        if headers == enough_headers || sample.len() >= HEAD {
            break;
        }
    }
    Some(sample)
}
