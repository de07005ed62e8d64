//! Lets a file in any encoding be cleaned as UTF-8.

use std::io::{self, Write};

use encoding_rs::{Encoder, EncoderResult};
use lcs_store::{CHUNK, Error, Result};

use crate::syntax::File;
use crate::text::Charset;

impl File<'_> {
    /// Calls `clean` with the file converted to UTF-8, and with a writer that converts back to the
    /// file's encoding. `clean` must write whole characters. A byte order mark is kept.
    pub(crate) fn rewrite_utf8(
        &self,
        out: &mut dyn Write,
        clean: impl FnOnce(&[u8], &mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        let (bytes, charset) = (self.data.bytes(), self.charset);
        out.write_all(&bytes[..bytes.len() - charset.without_mark(bytes).len()])
            .map_err(Error::write)?;
        let utf8 = self.utf8()?;
        let encoder = match charset {
            Charset::Standard(encoding) if !charset.is_wide() => Some(encoding.new_encoder()),
            _ => None,
        };
        if charset == Charset::UTF_8 {
            return clean(utf8.bytes(), out);
        }
        let mut writer = Encoded { charset, encoder, buffer: Vec::with_capacity(CHUNK), out };
        clean(utf8.bytes(), &mut writer)?;
        writer.encode("", true).map(drop).map_err(Error::write)
    }
}

struct Encoded<'a> {
    charset: Charset,
    /// Absent for UTF-16 and UTF-32, which `encoding_rs` does not write.
    encoder: Option<Encoder>,
    buffer: Vec<u8>,
    out: &'a mut dyn Write,
}

impl Encoded<'_> {
    /// Writes the start of a short `text`, and returns its length.
    fn encode(&mut self, text: &str, is_last: bool) -> io::Result<usize> {
        let (buffer, mut read) = (&mut self.buffer, text.len());
        buffer.clear();
        match (&mut self.encoder, self.charset) {
            (Some(encoder), charset) => {
                let result;
                (result, read) =
                    encoder.encode_from_utf8_to_vec_without_replacement(text, buffer, is_last);
                if let EncoderResult::Unmappable(c) = result {
                    return Err(io::Error::other(format!("{} has no {c:?}", charset.name())));
                }
            }
            (_, Charset::Utf32 { is_big_endian }) => {
                let bytes = if is_big_endian { u32::to_be_bytes } else { u32::to_le_bytes };
                buffer.extend(text.chars().flat_map(|c| bytes(c.into())));
            }
            (_, charset) => {
                let bytes =
                    if charset == Charset::UTF_16BE { u16::to_be_bytes } else { u16::to_le_bytes };
                buffer.extend(text.encode_utf16().flat_map(bytes));
            }
        }
        self.out.write_all(buffer).map(|()| read)
    }
}

impl Write for Encoded<'_> {
    fn write(&mut self, utf8: &[u8]) -> io::Result<usize> {
        let first = utf8[..utf8.len().min(CHUNK / 4)].utf8_chunks().next();
        self.encode(first.map_or("", |chunk| chunk.valid()), false)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
