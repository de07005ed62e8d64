//! The encoding and line ends of a text, as far as a cheap look at both its ends can tell.

use encoding_rs::Encoding;
use memchr::{memchr, memchr_iter};

use super::sniff::HEAD;
use crate::detect::{ENOUGH, Look};
use crate::text::Charset;

/// The encoding and the line ends are kept as words for a message, because they serve only to warn
/// that two files differ in them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Conventions {
    pub(crate) encoding: &'static str,
    pub(crate) line_end: Option<&'static str>,
}

impl Conventions {
    /// `None` for binary data.
    pub(crate) fn of(look: &Look, data: &[u8]) -> Option<Self> {
        if !look.is_printable {
            return None;
        }
        let (head, rest) = data.split_at(data.len().min(ENOUGH));
        if let Some(wide) = look.unicode.filter(|charset| charset.is_wide()) {
            return Some(Self {
                encoding: wide.name(),
                line_end: line_end(&[wide.preview(head).as_bytes()]),
            });
        }
        let samples = [head, &rest[rest.len().saturating_sub(ENOUGH / 4)..]];
        // A sample may begin and end within a character.
        let is_utf8 = |sample: &&[u8]| {
            let whole =
                &sample[sample.iter().take(3).take_while(|&byte| byte & 0xc0 == 0x80).count()..];
            Encoding::utf8_valid_up_to(whole) + if data.len() < HEAD { 0 } else { 3 } >= whole.len()
        };
        let encoding = match look.unicode {
            _ if look.declared == Some(Charset::UTF_8) => "UTF-8 with a byte order mark",
            _ if samples.iter().all(|sample| sample.is_ascii()) => "ASCII",
            Some(_) if samples.iter().all(is_utf8) => "UTF-8",
            _ => "a legacy encoding",
        };
        Some(Self { encoding, line_end: line_end(&samples) })
    }
}

fn line_end(samples: &[&[u8]]) -> Option<&'static str> {
    let first_lf = samples.iter().find_map(|sample| Some(&sample[..memchr(b'\n', sample)?]));
    let has_crlf =
        |sample: &&[u8]| memchr_iter(b'\r', sample).any(|at| sample.get(at + 1) == Some(&b'\n'));
    match first_lf.map(|line| line.strip_suffix(b"\r").ok_or(line)) {
        Some(Ok(line) | Err(line)) if line.contains(&b'\r') => Some("CR"),
        Some(Ok(_)) => Some("CRLF"),
        Some(Err(_)) if samples.iter().any(has_crlf) => Some("LF and CRLF"),
        Some(Err(_)) => Some("LF"),
        None => samples.iter().any(|sample| sample.contains(&b'\r')).then_some("CR"),
    }
}
