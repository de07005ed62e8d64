//! Numbers the characters of texts with the narrowest symbols that fit.
//!
//! ASCII keeps its values, and the other characters that occur are numbered from 130. So Greek or
//! Russian text still takes one byte a character. In a pair, a character that only one side has can
//! match nothing, so all of those share one code: 128 in the first text and 129 in the second.

use std::iter;

use lcs_formats::internal::as_str;
use lcs_store::{CHUNK, Result, Spool, Word, by_width};

use super::fold::fold_case;
use crate::Options;
use crate::part::Part;

const FIRST_UNSHARED: u32 = 128;
const FIRST_NUMBERED: u32 = FIRST_UNSHARED + 2;

/// Codes of characters below this are looked up in a table.
const TABULATED: u32 = 1 << 16;

/// A set of characters beyond ASCII, one bit each.
#[derive(Default)]
pub(crate) struct Repertoire(pub(crate) Vec<u64>);

impl Repertoire {
    pub(crate) fn of(utf8: &[u8]) -> Self {
        let mut set = Self::default();
        for chunk in chunks(utf8).filter(|chunk| !chunk.is_ascii()) {
            as_str(chunk).chars().for_each(|c| set.insert(c));
        }
        set
    }

    fn insert(&mut self, c: char) {
        if c.is_ascii() {
            return;
        }
        let word = c as usize / 64;
        if word >= self.0.len() {
            self.0.resize(word + 1, 0);
        }
        self.0[word] |= 1 << (c as u32 % 64);
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        iter::zip(&mut self.0, &other.0).for_each(|(word, other)| *word |= other);
    }

    fn chars(&self) -> impl Iterator<Item = char> {
        let words = self.0.iter().zip((0..).step_by(64)).filter(|&(&word, _)| word != 0);
        words.flat_map(|(word, first)| {
            let bits = (0..64).filter(move |bit| word >> bit & 1 == 1);
            bits.filter_map(move |bit| char::from_u32(first + bit))
        })
    }

    fn case_folded(&self) -> Self {
        let mut set = Self::default();
        self.chars().for_each(|c| set.insert(fold_case(c)));
        set
    }

    fn shared_with(&self, other: &Self) -> Self {
        Self(iter::zip(&self.0, &other.0).map(|(word, other)| word & other).collect())
    }
}

pub(crate) struct Codes {
    /// The bits of the numbered characters, each word with the number of its first one.
    numbered: Vec<(u64, u32)>,
    count: u32,
    /// Whether each byte of a character gets a symbol. Each has a code of its own, so that a match
    /// which is measured in bytes still consists of whole characters.
    per_byte: bool,
    /// If case is folded here: each character that folding changes, and its result, in order.
    /// Folding is slow, so it is done once for each character and not for each occurrence.
    case_variants: Vec<(char, char)>,
}

impl Codes {
    /// Codes for two sides with these characters. If `compares_within_sides`, all characters get a
    /// code of their own; otherwise only those that both sides have.
    pub(crate) fn new(
        mut sides: [Repertoire; 2],
        compares_within_sides: bool,
        per_byte: bool,
        folds_case: bool,
    ) -> Self {
        let mut case_variants = Vec::new();
        if folds_case {
            let mut either = Repertoire::default();
            sides.iter().for_each(|side| either.add(side));
            let all = ('A'..='Z').chain(either.chars());
            case_variants.extend(all.map(|c| (c, fold_case(c))).filter(|(c, folded)| c != folded));
            sides = sides.each_ref().map(Repertoire::case_folded);
        }
        let [mut set, other] = sides;
        if compares_within_sides {
            set.add(&other);
        } else {
            set = set.shared_with(&other);
        }
        let mut count = 0;
        let numbered = set.0.iter().map(|&word| {
            let first = count;
            count += word.count_ones();
            (word, first)
        });
        Self { numbered: numbered.collect(), count, per_byte, case_variants }
    }

    fn codes_per_char(&self) -> u32 {
        if self.per_byte { 4 } else { 1 }
    }

    fn symbol_bytes(&self) -> usize {
        match FIRST_NUMBERED + self.count * self.codes_per_char() {
            ..=0x100 => 1,
            0x101..=0x1_0000 => 2,
            _ => 4,
        }
    }

    fn code(&self, side: usize, c: u32) -> u32 {
        let variant = self.case_variants.binary_search_by_key(&c, |&(variant, _)| variant.into());
        self.code_of_folded(side, variant.map_or(c, |index| self.case_variants[index].1.into()))
    }

    fn code_of_folded(&self, side: usize, c: u32) -> u32 {
        let bit = 1 << (c % 64);
        match self.numbered.get(c as usize / 64) {
            _ if c < FIRST_UNSHARED => c,
            Some(&(word, first)) if word & bit != 0 => {
                FIRST_NUMBERED + (first + (word & (bit - 1)).count_ones()) * self.codes_per_char()
            }
            _ => FIRST_UNSHARED + side as u32,
        }
    }

    /// Replaces the UTF-8 symbols of a part on side 0 or 1 with their codes.
    pub(crate) fn encode(&self, options: &Options, side: usize, part: &mut Part) -> Result<()> {
        part.width = self.symbol_bytes();
        let folds_case = !self.case_variants.is_empty();
        if part.index.is_ascii && part.width == 1 && !folds_case {
            return Ok(());
        }
        let after_variants = self.case_variants.last().map_or(0, |&(c, _)| u32::from(c) + 1);
        let wanted = after_variants.max(64 * self.numbered.len() as u32);
        let tabulated = 0..wanted.clamp(FIRST_UNSHARED, TABULATED);
        let mut table: Vec<_> = tabulated.map(|c| self.code_of_folded(side, c)).collect();
        for &(variant, folded) in &self.case_variants {
            if let Some(code) = table.get_mut(variant as usize) {
                *code = self.code_of_folded(side, folded.into());
            }
        }
        let code = |c| table.get(c as usize).copied().unwrap_or_else(|| self.code(side, c as u32));
        by_width!(part.width, S => write::<S>(options, part, self.per_byte, folds_case, code))
    }
}

fn write<S: Word>(
    options: &Options,
    part: &mut Part,
    per_byte: bool,
    folds_case: bool,
    code: impl Fn(char) -> u32,
) -> Result<()> {
    let (mut spool, mut ends) = (Spool::new(options), Spool::new(options));
    let (mut symbols, mut start) = (Vec::new(), 0);
    for &end in part.ends.items::<usize>() {
        for chunk in chunks(&part.symbols.bytes()[start..end]) {
            symbols.clear();
            let is_ascii = chunk.is_ascii();
            if is_ascii && folds_case {
                symbols.extend(
                    chunk.iter().map(|byte| S::truncated(byte.to_ascii_lowercase().into())),
                );
            } else if is_ascii {
                symbols.extend(chunk.iter().map(|&byte| S::truncated(byte.into())));
            } else if per_byte {
                for c in as_str(chunk).chars() {
                    let (first, len) = (code(c), c.len_utf8() as u32);
                    let step = u32::from(first >= FIRST_NUMBERED);
                    symbols.extend((0..len).map(|byte| S::truncated((first + step * byte).into())));
                }
            } else {
                symbols.extend(as_str(chunk).chars().map(|c| S::truncated(code(c).into())));
            }
            spool.extend(&symbols)?;
        }
        ends.push(spool.len() / size_of::<S>())?;
        start = end;
    }
    (part.symbols, part.parsed.ends) = (spool.finish()?, ends.finish()?);
    Ok(())
}

/// Cuts between characters, finely enough that mostly-ASCII text has mostly ASCII chunks.
fn chunks(mut utf8: &[u8]) -> impl Iterator<Item = &[u8]> {
    iter::from_fn(move || {
        let len = utf8.len().min(CHUNK / 16);
        let overhang = utf8[len..].iter().take(3).take_while(|&byte| byte & 0xc0 == 0x80).count();
        utf8.split_off(..len + overhang).filter(|chunk| !chunk.is_empty())
    })
}
