//! Converts any encoding to UTF-8, and CRLF to LF.

use std::borrow::Cow;
use std::mem;

use encoding_rs::{Encoding, UTF_8};
use memchr::{memchr, memchr_iter};

use super::charset::Charset;
use crate::Options;
use crate::error::{Error, ErrorKind, Result};
use crate::store::{Spool, Store};

/// Borrows text that is known to be valid, after a check at vector speed.
pub(crate) fn as_str(utf8: &[u8]) -> Cow<'_, str> {
    UTF_8.decode_without_bom_handling(utf8).0
}

pub(crate) fn is_utf8(bytes: &[u8]) -> bool {
    Encoding::utf8_valid_up_to(bytes) == bytes.len()
}

pub(super) fn has_crlf(bytes: &[u8]) -> bool {
    memchr_iter(b'\r', bytes).any(|at| bytes.get(at + 1) == Some(&b'\n'))
}

/// `file` as UTF-8 without a mark, and with its own line ends. A file in UTF-8 is neither copied
/// nor checked.
pub(crate) fn to_utf8(options: &Options, file: &Store, charset: Charset) -> Result<Store> {
    if charset == Charset::UTF_8 {
        return Ok(file.slice(file.len() - charset.without_mark(file.bytes()).len()..file.len()));
    }
    let mut spool = Spool::new(options);
    convert(file.bytes(), charset, |utf8| spool.extend(utf8))?;
    spool.finish()
}

/// `data` as valid UTF-8 without a mark, and with LF for CRLF.
pub(super) fn to_utf8_with_lf(options: &Options, data: &[u8], charset: Charset) -> Result<Store> {
    let (mut spool, mut holds_cr) = (Spool::new(options), false);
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
    let message = format!(
        "invalid {} at byte offset {offset} (line {line}); \
         name the encoding with \0Options::encoding, or use \0Options::format bytes",
        charset.name()
    );
    Err(Error::new(ErrorKind::Malformed, message))
}
