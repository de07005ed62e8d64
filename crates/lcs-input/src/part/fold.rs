//! Rewrites text so that the differences which the options forgive are gone.
//!
//! Case, runs of white space and Unicode forms are each *folded* to one spelling, so `ﬁ` becomes `fi`.
//! Wherever that changes a length, a [`Shift`] records it, so that positions in the original can
//! still be reported.

use std::ops::Range;
use std::sync::LazyLock;

use lcs_formats::Shift;
use lcs_formats::internal::{Kind, count_chars};
use lcs_store::{CHUNK, Result, Spool};
use unicode_normalization::char::{canonical_combining_class, decompose_compatible};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::Options;
use crate::part::Part;

/// Longer sequences of combining marks are normalised in pieces, as in Unicode's stream-safe form.
const LONGEST_CLUSTER: usize = 32;

/// The differences to forgive.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Folding {
    pub(crate) case: bool,
    pub(crate) space: bool,
    pub(crate) forms: bool,
}

impl Folding {
    pub(crate) fn of(options: &Options) -> Self {
        Self { case: options.ignore_case, space: options.ignore_space, forms: options.normalize }
    }

    /// Whether the text need not be rewritten, because [`Codes`](super::codes::Codes) can do all the
    /// folding. That is so if only case is ignored and positions count characters: each character
    /// then keeps its place, and its variants can simply share a code.
    pub(crate) fn is_left_to_codes(self, kind: Kind) -> bool {
        kind == Kind::Text && self == Self { case: true, ..Self::default() }
    }

    /// A short text, folded.
    pub(crate) fn fold(self, mut utf8: &[u8]) -> Vec<u8> {
        let (mut folded, mut out) = (Vec::new(), Vec::new());
        while !utf8.is_empty() {
            utf8 = &utf8[self.step(utf8, &mut out).0..];
            folded.extend(&out);
        }
        folded
    }

    /// Folds the start of `utf8` into `out`, and returns the bytes that it took and whether
    /// positions within those bytes are unchanged, so that no shift is needed.
    fn step(self, utf8: &[u8], out: &mut Vec<u8>) -> (usize, bool) {
        out.clear();
        let plain = self.plain_len(&utf8[..utf8.len().min(CHUNK)]);
        if plain > 0 {
            out.extend_from_slice(&utf8[..plain]);
            if self.case {
                out.make_ascii_lowercase();
            }
            return (plain, true);
        }
        if !self.forms
            && let len @ 1.. = self.fold_letters(utf8, out)
        {
            return (len, true);
        }
        let blanks = chars(utf8).take_while(|c| self.space && c.is_whitespace());
        if let len @ 1.. = blanks.map(char::len_utf8).sum() {
            out.push(b' ');
            return (len, len == 1);
        }
        let marks = chars(utf8).skip(1).take_while(|&c| self.forms && joins_previous(c));
        let cluster = chars(utf8).take(1 + marks.take(LONGEST_CLUSTER).count());
        let len = cluster.clone().map(char::len_utf8).sum::<usize>().max(1);
        let push = |c: char| {
            let c = if self.case { fold_case(c) } else { c };
            out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
        };
        match self.forms {
            true => cluster.map(plain_sign).nfkc().map(plain_sign).for_each(push),
            false => cluster.for_each(push),
        }
        (len, *out == utf8[..len])
    }

    /// Folds the first few characters into `out`, as long as each keeps its length and is no white
    /// space that may be merged. Returns their bytes. This saves most steps in scripts beyond ASCII.
    fn fold_letters(self, utf8: &[u8], out: &mut Vec<u8>) -> usize {
        const MOST_BYTES: usize = 64;
        let start = utf8[..utf8.len().min(MOST_BYTES)].utf8_chunks().next();
        for c in start.map_or("", |chunk| chunk.valid()).chars() {
            let folded = if self.case { fold_case(c) } else { c };
            if folded.len_utf8() != c.len_utf8() || self.space && c.is_whitespace() {
                break;
            }
            out.extend(folded.encode_utf8(&mut [0; 4]).bytes());
        }
        out.len()
    }

    /// The length of the ASCII at the start in which only the case can change.
    fn plain_len(self, utf8: &[u8]) -> usize {
        let is_blank = |byte: u8| matches!(byte, b'\t'..=b'\r' | b' ');
        if !self.space && !self.forms {
            return encoding_rs::Encoding::ascii_valid_up_to(utf8);
        }
        // What follows a character may join it, as a mark or as more white space.
        let is_plain = |pair: &&[u8]| {
            let is_lone_space = pair[0] == b' ' && !is_blank(pair[1]);
            pair.is_ascii() && (!self.space || !is_blank(pair[0]) || is_lone_space)
        };
        utf8.windows(2).take_while(is_plain).count()
    }

    /// Replaces the symbols of `part`, which are UTF-8. `units` measures text in its positions.
    pub(super) fn apply(
        self,
        options: &Options,
        part: &mut Part,
        units: impl Fn(&[u8]) -> usize,
    ) -> Result<()> {
        let [mut symbols, mut ends, mut shifts] = [(); 3].map(|()| Spool::new(options));
        let (utf8, mut out) = (part.symbols.bytes(), Vec::new());
        let (mut symbol, mut original) = (0, 0);
        for Range { mut start, end } in part.documents() {
            while start < end {
                let (len, is_in_place) = self.step(&utf8[start..end], &mut out);
                let (taken, given) = (units(&utf8[start..start + len]), units(&out));
                let is_swap = || taken == given && count_chars(&utf8[start..start + len]) == 1;
                if !(is_in_place || is_swap() && count_chars(&out) == 1) {
                    shifts.push(Shift {
                        start: symbol,
                        end: symbol + given,
                        original_start: original,
                        original_end: original + taken,
                    })?;
                }
                symbols.extend(&out)?;
                (start, symbol, original) = (start + len, symbol + given, original + taken);
            }
            symbols.extend(&utf8[end..end + part.gap])?;
            (symbol, original) = (symbol + part.gap, original + part.gap);
            ends.push(symbols.len())?;
        }
        (part.symbols, part.parsed.ends) = (symbols.finish()?, ends.finish()?);
        part.parsed.shifts = shifts.finish()?;
        Ok(())
    }
}

/// The characters of `utf8`, decoded only as far as they are asked for.
pub(super) fn chars(mut utf8: &[u8]) -> impl Iterator<Item = char> + Clone {
    std::iter::from_fn(move || {
        let len = utf8.first()?.leading_ones() as usize;
        if len == 0 {
            return utf8.split_off_first().map(|&ascii| ascii.into());
        }
        str::from_utf8(utf8.split_off(..len)?).ok()?.chars().next()
    })
}

/// Whether normalising may merge `c` with the character before it, or move it.
fn joins_previous(c: char) -> bool {
    let mut first = None;
    decompose_compatible(c, |part| first = first.or(Some(part)));
    first.is_some_and(|first| {
        canonical_combining_class(first) != 0
            || is_nfc_quick([first].into_iter()) == IsNormalized::Maybe
    })
}

/// Typographic quotes and dashes as a keyboard has them.
fn plain_sign(c: char) -> char {
    match c {
        '‘'..='‛' | '′' | '‹' | '›' | 'ʼ' => '\'',
        '“'..='‟' | '″' | '«' | '»' => '"',
        '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
        _ => c,
    }
}

/// Simple case folding. Going through upper case unites variants such as σ and ς; mappings to
/// several characters, such as ß to SS, are left out.
pub(super) fn fold_case(c: char) -> char {
    /// Latin, Greek, Cyrillic and Armenian, where a table saves two searches for each character.
    static COMMON: LazyLock<Vec<char>> =
        LazyLock::new(|| ('\0'..'\u{600}').map(fold_case_by_search).collect());
    COMMON.get(c as usize).copied().unwrap_or_else(|| fold_case_by_search(c))
}

fn fold_case_by_search(c: char) -> char {
    fn single(mut mapping: impl ExactSizeIterator<Item = char>) -> Option<char> {
        if mapping.len() == 1 { mapping.next() } else { None }
    }
    // The dotless i is a letter of its own, although its capital is I.
    let upper = single(c.to_uppercase()).filter(|_| c != 'ı').unwrap_or(c);
    single(upper.to_lowercase()).unwrap_or(c)
}
