//! Turns sequence lines into symbols.
//!
//! The loops over whole chunks have no branches or tables, so that they compile to vector code.

use std::ops::Range;

use lcs_store::Result;

use crate::{Alphabet, Settings};

/// What each side has in place of a letter that must not match.
pub const BARRIERS: [u8; 2] = *b"#$";

/// Signs that take a position in a sequence without being letters: stops, gaps and unknowns.
const SIGNS: &[u8] = b"*-.?~";

/// Whether a byte may appear in a sequence line.
pub(crate) fn is_allowed(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte.is_ascii_whitespace() || SIGNS.contains(&byte)
}

pub(super) fn is_gap(byte: u8) -> bool {
    matches!(byte, b'-' | b'.' | b'~')
}

/// Replaces the content of `out` with the letters and signs in `lines` of `data`, or gives the
/// offset of a byte that is not allowed.
pub(super) fn gather(data: &[u8], lines: Range<usize>, out: &mut Vec<u8>) -> Result<(), usize> {
    join_lines(&data[lines.clone()], out);
    if out.iter().fold(true, |all, &byte| all & is_letter(byte)) {
        return Ok(());
    }
    out.retain(|&byte| is_allowed(byte) && !byte.is_ascii_whitespace());
    let mut strays = lines.filter(|&at| !is_allowed(data[at]) && !numbers_a_line(data, at));
    strays.next().map_or(Ok(()), Err)
}

/// Whether `at` lies in a number that stands apart, on a line with letters.
fn numbers_a_line(data: &[u8], at: usize) -> bool {
    const REACH: usize = 80;
    /// Whether a letter follows the digits and some blanks, or `None` if one touches the digits.
    fn leads_to_letter<'a>(bytes: impl Iterator<Item = &'a u8>) -> Option<bool> {
        let mut rest = bytes.take(REACH).skip_while(|byte| byte.is_ascii_digit()).peekable();
        rest.peek().is_none_or(|byte| byte.is_ascii_whitespace()).then(|| {
            rest.find(|byte| !b" \t".contains(byte))
                .is_some_and(|&byte| is_letter(byte) || SIGNS.contains(&byte))
        })
    }
    let sides = [leads_to_letter(data[..at].iter().rev()), leads_to_letter(data[at..].iter())];
    data[at].is_ascii_digit() && !sides.contains(&None) && sides.contains(&Some(true))
}

/// Turns letters and signs into symbols. Whatever must not match becomes the `barrier`.
pub(super) fn translate(settings: &Settings, alphabet: Alphabet, barrier: u8, letters: &mut [u8]) {
    if settings.mask_lowercase {
        map(letters, |byte| if byte.is_ascii_lowercase() { barrier } else { byte });
    }
    match alphabet {
        Alphabet::Protein => map(letters, |byte| match upper(byte) {
            b'B' | b'J' | b'X' | b'Z' if settings.ignore_ambiguous => barrier,
            residue if is_letter(byte) => residue,
            _ if byte == b'*' => byte,
            _ => barrier,
        }),
        _ if settings.match_ambiguous => {
            map(letters, |byte| if is_letter(byte) { as_base(byte) } else { barrier });
        }
        _ => map(letters, |byte| {
            let base = as_base(byte);
            let known = (base == b'A') | (base | 4 == b'G') | (base == b'T');
            if known { base } else { barrier }
        }),
    }
}

/// Turns nucleotides into those of the other strand.
pub fn reverse_complement(settings: &Settings, symbols: &mut [u8]) {
    symbols.reverse();
    map(symbols, |symbol| swap(swap(symbol, b"AT"), b"CG"));
    if settings.match_ambiguous {
        map(symbols, |symbol| [b"RY", b"KM", b"BV", b"DH"].into_iter().fold(symbol, swap));
    }
}

/// Copies `lines` without most line ends. Guessing that a line is as long as the last one saves
/// the search for its end; a wrong guess leaves a line end in `out`, like any other blank.
fn join_lines(mut lines: &[u8], out: &mut Vec<u8>) {
    out.clear();
    let mut width = 0;
    while !lines.is_empty() {
        if lines.get(width) != Some(&b'\n') {
            width = memchr::memchr(b'\n', lines).unwrap_or(lines.len());
        }
        let line = &lines[..width];
        out.extend_from_slice(line.strip_suffix(b"\r").unwrap_or(line));
        lines = lines.get(width + 1..).unwrap_or_default();
    }
}

fn map(bytes: &mut [u8], change: impl Fn(u8) -> u8) {
    for byte in bytes {
        *byte = change(*byte);
    }
}

pub(super) fn upper(letter: u8) -> u8 {
    letter & !0x20
}

pub(super) fn is_letter(byte: u8) -> bool {
    upper(byte).wrapping_sub(b'A') < 26
}

fn as_base(byte: u8) -> u8 {
    upper(byte) - u8::from(upper(byte) == b'U')
}

fn swap(symbol: u8, &[x, y]: &[u8; 2]) -> u8 {
    symbol ^ (u8::from((symbol == x) | (symbol == y)) * (x ^ y))
}
