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
use crate::part::bits::{BLOCK, bits, is_blank};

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

    /// Folds the ASCII that begins `utf8` until `out` is full, a block at a time, and returns the bytes
    /// that it took. The `shifts` of its runs of white space count from `at`, a symbol and its original.
    fn fold_ascii(
        self,
        utf8: &[u8],
        at: [usize; 2],
        out: &mut Vec<u8>,
        shifts: &mut Vec<Shift>,
    ) -> usize {
        let (mut taken, mut folded) = (0, [0; 2 * BLOCK]);
        while out.len() < CHUNK && utf8.get(taken).is_some_and(u8::is_ascii) {
            let (rest, mut padded) = (&utf8[taken..], [u8::MAX; BLOCK]);
            let block = rest.first_chunk().unwrap_or_else(|| {
                padded[..rest.len()].copy_from_slice(rest);
                &padded
            });
            let blanks = if self.space { bits(block, is_blank) } else { 0 };
            let mut len = match block.is_ascii() {
                true => BLOCK,
                false => bits(block, |byte| !byte.is_ascii()).trailing_zeros() as usize,
            };
            // What follows may join the last character, as a mark or as more white space.
            if len < rest.len() {
                len -= usize::from(self.forms);
                len -= blanks.unbounded_shl((BLOCK - len) as u32).leading_ones() as usize;
            }
            if len == 0 {
                break;
            }
            for (to, &byte) in folded.iter_mut().zip(block) {
                let byte = if self.case { byte.to_ascii_lowercase() } else { byte };
                *to = if self.space & is_blank(byte) { b' ' } else { byte };
            }
            // Copying a whole block is faster than copying the exact length.
            let copy = |out: &mut Vec<u8>, kept: Range<usize>| {
                out.extend_from_slice(&folded[kept.start..][..BLOCK]);
                out.truncate(out.len() - BLOCK + kept.len());
            };
            let (mut dropped, mut kept_from) =
                (blanks & blanks << 1 & u64::MAX >> (BLOCK - len), 0);
            while dropped != 0 {
                let first = dropped.trailing_zeros() as usize;
                copy(out, kept_from..first);
                kept_from = first + (dropped >> first).trailing_ones() as usize;
                dropped &= u64::MAX.unbounded_shl(kept_from as u32);
                let (end, original) = (at[0] + out.len(), at[1] + taken);
                let (original_start, original_end) = (original + first - 1, original + kept_from);
                shifts.push(Shift { start: end - 1, end, original_start, original_end });
            }
            copy(out, kept_from..len);
            taken += len;
        }
        taken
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
        let (mut symbol, mut original, mut runs) = (0, 0, Vec::new());
        for Range { mut start, end } in part.documents() {
            while start < end {
                out.clear();
                let len =
                    self.fold_ascii(&utf8[start..end], [symbol, original], &mut out, &mut runs);
                if len > 0 {
                    symbols.extend(&out)?;
                    shifts.extend(runs.drain(..).as_slice())?;
                    (start, symbol, original) = (start + len, symbol + out.len(), original + len);
                    continue;
                }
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
