//! Converts any encoding to UTF-8, and CRLF to LF.

use std::borrow::Cow;
use std::mem;

use encoding_rs::{Encoding, UTF_8};
use lcs_store::{Error, ErrorKind, Result, Spool, Store, message};
use memchr::{memchr, memchr_iter};

use super::charset::Charset;
use crate::Settings;
use crate::detect::Look;
use crate::setting::{ENCODING, FORMAT};

/// Borrows text that is known to be valid, after a check at vector speed.
pub fn as_str(utf8: &[u8]) -> Cow<'_, str> {
    UTF_8.decode_without_bom_handling(utf8).0
}

/// Checks at vector speed.
pub fn is_utf8(bytes: &[u8]) -> bool {
    Encoding::utf8_valid_up_to(bytes) == bytes.len()
}

pub(super) fn has_crlf(bytes: &[u8]) -> bool {
    memchr_iter(b'\r', bytes).any(|at| bytes.get(at + 1) == Some(&b'\n'))
}

/// `file` as UTF-8 without a mark, and with its own line ends. A file in UTF-8 is neither copied
/// nor checked.
pub(crate) fn to_utf8(settings: &Settings, file: &Store, charset: Charset) -> Result<Store> {
    if charset == Charset::UTF_8 {
        return Ok(file.slice(file.len() - charset.without_mark(file.bytes()).len()..file.len()));
    }
    let mut spool = Spool::new(settings);
    convert(file.bytes(), charset, |utf8| spool.extend(utf8))?;
    spool.finish()
}

/// `file` as UTF-8 without a mark. It is taken to be that, unless it looks like UTF-16 or UTF-32.
pub fn unicode_to_utf8(settings: &Settings, file: &Store) -> Result<Store> {
    let wide = Look::at(file.bytes()).unicode.filter(|charset| charset.is_wide());
    to_utf8(settings, file, wide.unwrap_or(Charset::UTF_8))
}

/// `data` as valid UTF-8 without a mark, and with LF for CRLF.
pub(super) fn to_utf8_with_lf(settings: &Settings, data: &[u8], charset: Charset) -> Result<Store> {
    let (mut spool, mut holds_cr) = (Spool::new(settings), false);
    convert(data, charset, |mut utf8| {
        // A CR waits for the character after it, which may come with the next piece.
        while let Some(&first) = utf8.first() {
            if mem::take(&mut holds_cr) && first != b'\n' {
                spool.push(b'\r')?;
            }
            let len = memchr(b'\r', utf8).unwrap_or(utf8.len());
            spool.extend(&utf8[..len])?;
            holds_cr = len < utf8.len();
            utf8 = &utf8[len + usize::from(holds_cr)..];
        }
        Ok(())
    })?;
    spool.extend(&b"\r"[..holds_cr.into()])?;
    spool.finish()
}

fn convert(data: &[u8], charset: Charset, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    let (unmarked, mut line) = (charset.without_mark(data), 1);
    let fault = charset.convert(unmarked, |utf8| {
        line += memchr_iter(b'\n', utf8).count();
        take(utf8)
    })?;
    let Some(offset) = fault.map(|offset| data.len() - unmarked.len() + offset) else {
        return Ok(());
    };
    let message = message!(
        "invalid {} at byte offset {offset} (line {line}); \
         name the encoding with {}, or use {}",
        charset.name(),
        ENCODING,
        FORMAT.at("bytes")
    );
    Err(Error::new(ErrorKind::Malformed, message))
}
