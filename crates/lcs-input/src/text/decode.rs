//! Converts any encoding to UTF-8, and CRLF to LF.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8};
use memchr::{memchr, memchr_iter};

use crate::Options;
use crate::error::{Error, ErrorKind, Result};
use crate::store::{CHUNK, Spool, Store};

/// Looks up a WHATWG label, and forgives the punctuation of `latin-1` or `UTF_16_LE`.
pub(crate) fn encoding_named(label: &str) -> Result<&'static Encoding> {
    let bare = label.to_ascii_lowercase().replace(['-', '_'], "");
    [label, &label.replace('_', "-"), &bare, &bare.replace("utf", "utf-")]
        .into_iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        .ok_or_else(|| {
            Error::options(format!(
                "unknown --encoding {label:?}; try utf-8, utf-16le, utf-16be, windows-1252, \
                 shift_jis or another WHATWG label"
            ))
        })
}

/// `data` after the byte order mark of `encoding`, if it has one.
pub(crate) fn without_mark<'a>(data: &'a [u8], encoding: &'static Encoding) -> &'a [u8] {
    match Encoding::for_bom(data) {
        Some((declared, len)) if declared == encoding => &data[len..],
        _ => data,
    }
}

/// Borrows text that is known to be valid, after a check at vector speed.
pub(crate) fn as_str(utf8: &[u8]) -> Cow<'_, str> {
    UTF_8.decode_without_bom_handling(utf8).0
}

pub(super) fn has_crlf(bytes: &[u8]) -> bool {
    memchr_iter(b'\r', bytes).any(|at| bytes.get(at + 1) == Some(&b'\n'))
}

pub(crate) fn decode(options: &Options, data: &[u8], encoding: &'static Encoding) -> Result<Store> {
    // The first of these would pass for UTF-16 with a NUL after every character.
    if data.starts_with(b"\xff\xfe\0\0") || data.starts_with(b"\0\0\xfe\xff") {
        let message = "UTF-32 is not a supported --encoding; convert it, or use --format u32";
        return Err(Error::new(ErrorKind::Malformed, message));
    }
    let mut unread = without_mark(data, encoding);
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut spool = Spool::new(options);
    let mut buffer = vec![0; CHUNK];
    let (mut held, mut line) = (0, 1);
    loop {
        let (result, read, written) =
            decoder.decode_to_utf8_without_replacement(unread, &mut buffer[held..], true);
        unread = &unread[read..];
        let utf8 = &buffer[..held + written];
        line += memchr_iter(b'\n', utf8).count();
        match result {
            DecoderResult::InputEmpty => {
                write_with_lf(&mut spool, utf8)?;
                return spool.finish();
            }
            DecoderResult::OutputFull => {
                // A final CR waits at the front of the buffer for the character after it.
                held = usize::from(utf8.ends_with(b"\r"));
                write_with_lf(&mut spool, &utf8[..utf8.len() - held])?;
                buffer[0] = b'\r';
            }
            DecoderResult::Malformed(bad, after) => {
                let offset = data.len() - unread.len() - usize::from(bad) - usize::from(after);
                let message = format!(
                    "invalid {} at byte offset {offset} (line {line}); \
                     name the encoding with --encoding, or use --format bytes",
                    encoding.name()
                );
                return Err(Error::new(ErrorKind::Malformed, message));
            }
        }
    }
}

fn write_with_lf(spool: &mut Spool, mut utf8: &[u8]) -> Result<()> {
    while let Some(at) = memchr(b'\r', utf8) {
        let is_lone = utf8.get(at + 1) != Some(&b'\n');
        spool.extend(&utf8[..at + usize::from(is_lone)])?;
        utf8 = &utf8[at + 1..];
    }
    spool.extend(utf8)
}
