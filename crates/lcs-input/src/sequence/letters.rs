//! Turns sequence lines into symbols.
//!
//! The loops over whole chunks have no branches or tables, so that they compile to vector code.

use crate::error::Result;
use crate::store::{CHUNK, Spool};
use crate::{Alphabet, Options};

/// What each side has in place of a letter that must not match.
pub(crate) const BARRIERS: [u8; 2] = *b"#$";

/// Signs that take a position in a sequence without being letters: stops, gaps and unknowns.
const SIGNS: &[u8] = b"*-.?~";

/// Whether a byte may appear in a sequence line.
pub(crate) fn is_allowed(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte.is_ascii_whitespace() || SIGNS.contains(&byte)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Matching {
    Bases,
    AmbiguousBases,
    Residues,
}

/// The translation for one side. Whatever must not match becomes its barrier.
pub(super) struct Letters {
    matching: Matching,
    pub(super) barrier: u8,
}

impl Letters {
    pub(super) fn new(alphabet: Alphabet, match_ambiguous: bool, barrier: u8) -> Self {
        let matching = match alphabet {
            Alphabet::Protein => Matching::Residues,
            _ if match_ambiguous => Matching::AmbiguousBases,
            _ => Matching::Bases,
        };
        Self { matching, barrier }
    }

    /// Replaces the content of `out` with the symbols of `lines`, or gives the index of a byte
    /// that is not allowed.
    pub(super) fn translate(&self, lines: &[u8], out: &mut Vec<u8>) -> Result<(), usize> {
        join_lines(lines, out);
        if !out.iter().fold(true, |all, &byte| all & is_letter(byte)) {
            if let Some(index) = lines.iter().position(|&byte| !is_allowed(byte)) {
                return Err(index);
            }
            out.retain(|byte| !byte.is_ascii_whitespace());
        }
        let barrier = self.barrier;
        match self.matching {
            Matching::Bases => map(out, |byte| {
                let base = as_base(byte);
                let known = (base == b'A') | (base | 4 == b'G') | (base == b'T');
                if known { base } else { barrier }
            }),
            Matching::AmbiguousBases => {
                map(out, |byte| if is_letter(byte) { as_base(byte) } else { barrier });
            }
            Matching::Residues => map(out, |byte| match byte {
                b'*' => byte,
                _ if is_letter(byte) => upper(byte),
                _ => barrier,
            }),
        }
        Ok(())
    }
}

/// Appends the reverse complement of `symbols` to `out`.
pub(crate) fn reverse_complement(options: &Options, symbols: &[u8], out: &mut Spool) -> Result<()> {
    for chunk in symbols.rchunks(CHUNK) {
        out.extend_with(chunk, |symbols| {
            symbols.reverse();
            map(symbols, |symbol| swap(swap(symbol, b"AT"), b"CG"));
            if options.match_ambiguous {
                map(symbols, |symbol| [b"RY", b"KM", b"BV", b"DH"].into_iter().fold(symbol, swap));
            }
        })?;
    }
    Ok(())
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
