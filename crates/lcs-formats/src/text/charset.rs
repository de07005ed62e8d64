//! Character encodings: those of the WHATWG Encoding Standard, and UTF-32.

use encoding_rs::{DecoderResult, Encoding};
use lcs_store::{CHUNK, Error, Result, message};

use crate::setting::ENCODING;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Charset {
    Standard(&'static Encoding),
    Utf32 { is_big_endian: bool },
}

impl Charset {
    pub(crate) const UTF_8: Self = Self::Standard(encoding_rs::UTF_8);
    pub(crate) const UTF_16LE: Self = Self::Standard(encoding_rs::UTF_16LE);
    pub(crate) const UTF_16BE: Self = Self::Standard(encoding_rs::UTF_16BE);

    /// Looks up a label, and forgives the punctuation of `latin-1` or `UTF_16_LE`.
    pub(crate) fn named(label: &str) -> Result<Self> {
        let bare = label.to_ascii_lowercase().replace(['-', '_'], "");
        if let Some(order @ ("" | "le" | "be")) = bare.strip_prefix("utf32") {
            return Ok(Self::Utf32 { is_big_endian: order == "be" });
        }
        [label, &label.replace('_', "-"), &bare, &bare.replace("utf", "utf-")]
            .into_iter()
            .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
            .map(Self::Standard)
            .ok_or_else(|| {
                Error::options(message!(
                    "unknown {} {label:?}; try utf-8, utf-16le, utf-16be, windows-1252, \
                     shift_jis or another WHATWG label",
                    ENCODING
                ))
            })
    }

    /// The encoding that a byte order mark declares, and the length of the mark.
    pub(crate) fn of_mark(data: &[u8]) -> Option<(Self, usize)> {
        match data {
            [0xff, 0xfe, 0, 0, ..] => Some((Self::Utf32 { is_big_endian: false }, 4)),
            [0, 0, 0xfe, 0xff, ..] => Some((Self::Utf32 { is_big_endian: true }, 4)),
            _ => Encoding::for_bom(data).map(|(encoding, len)| (Self::Standard(encoding), len)),
        }
    }

    /// `data` after this encoding's byte order mark, if it has one.
    pub(crate) fn without_mark(self, data: &[u8]) -> &[u8] {
        match Self::of_mark(data) {
            Some((declared, len)) if declared == self => &data[len..],
            _ => data,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Standard(encoding) => encoding.name(),
            Self::Utf32 { is_big_endian: false } => "UTF-32LE",
            Self::Utf32 { is_big_endian: true } => "UTF-32BE",
        }
    }

    /// Whether an ASCII character takes more than a byte.
    pub(crate) fn is_wide(self) -> bool {
        matches!(self, Self::Utf32 { .. }) || [Self::UTF_16LE, Self::UTF_16BE].contains(&self)
    }

    /// A short `head` without a mark as UTF-8, with replacement characters for its faults.
    pub(crate) fn preview(self, head: &[u8]) -> String {
        match self {
            Self::Standard(encoding) => encoding.decode_without_bom_handling(head).0.into_owned(),
            Self::Utf32 { is_big_endian } => utf32(head, is_big_endian)
                .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
                .collect(),
        }
    }

    /// Hands `data`, which has no mark, to `take` as pieces of UTF-8. Returns the offset of the
    /// first invalid byte, if there is one.
    pub(super) fn convert(
        self,
        data: &[u8],
        mut take: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<Option<usize>> {
        let mut buffer = vec![0; CHUNK];
        let mut decoder = match self {
            Self::Standard(encoding) => encoding.new_decoder_without_bom_handling(),
            Self::Utf32 { is_big_endian } => {
                for (c, offset) in utf32(data, is_big_endian).zip((0..).step_by(4)) {
                    let Some(c) = c else { return Ok(Some(offset)) };
                    take(c.encode_utf8(&mut buffer).as_bytes())?;
                }
                return Ok(None);
            }
        };
        let mut offset = 0;
        loop {
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(&data[offset..], &mut buffer, true);
            offset += read;
            take(&buffer[..written])?;
            match result {
                DecoderResult::InputEmpty => return Ok(None),
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(bad, after) => {
                    return Ok(Some(offset - usize::from(bad) - usize::from(after)));
                }
            }
        }
    }
}

fn utf32(data: &[u8], is_big_endian: bool) -> impl Iterator<Item = Option<char>> {
    let value = if is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
    data.chunks(4).map(move |unit| char::from_u32(value(unit.try_into().ok()?)))
}
