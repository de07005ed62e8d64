//! Numbers the characters of two texts with the narrowest symbols that fit.
//!
//! ASCII keeps its values. The characters that only one side has can match nothing, so they share
//! one code per side. Those that both have are numbered from there on.

use std::borrow::Cow;
use std::iter;

use bytemuck::Pod;
use encoding_rs::UTF_8;

use crate::Options;
use crate::error::Result;
use crate::store::{CHUNK, Spool, Store};

const FIRST_UNSHARED: u32 = 128;
const FIRST_SHARED: u32 = FIRST_UNSHARED + 2;

/// Codes of characters below this are looked up in a table.
const TABULATED: usize = 1 << 16;

/// A set of characters beyond ASCII, one bit each.
#[derive(Default)]
pub(super) struct CharSet(Vec<u64>);

impl CharSet {
    pub(super) fn of(utf8: &[u8]) -> Self {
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

    fn iter(&self) -> impl Iterator<Item = char> {
        let words = self.0.iter().zip((0..).step_by(64)).filter(|&(&word, _)| word != 0);
        words
            .flat_map(|(word, base)| {
                (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| base + bit)
            })
            .filter_map(char::from_u32)
    }
}

pub(super) struct Codes {
    ignore_case: bool,
    /// The bits of the shared characters, each word with the code of its first one.
    shared: Vec<(u64, u32)>,
    count: u32,
}

impl Codes {
    pub(super) fn new(sets: [&CharSet; 2], ignore_case: bool) -> Self {
        let [a, b] = sets.map(|set| {
            let mut folded = CharSet::default();
            set.iter().for_each(|c| folded.insert(if ignore_case { fold(c) } else { c }));
            folded.0
        });
        let mut count = FIRST_SHARED;
        let numbered = iter::zip(a, b).map(|(a, b)| {
            let first = count;
            count += (a & b).count_ones();
            (a & b, first)
        });
        Self { ignore_case, shared: numbered.collect(), count }
    }

    pub(super) fn symbol_bytes(&self) -> usize {
        match self.count {
            ..=0x100 => 1,
            0x101..=0x1_0000 => 2,
            _ => 4,
        }
    }

    fn code(&self, side: u32, c: char) -> u32 {
        let c = u32::from(if self.ignore_case { fold(c) } else { c });
        let bit = 1 << (c % 64);
        match self.shared.get(c as usize / 64) {
            _ if c < FIRST_UNSHARED => c,
            Some(&(word, first)) if word & bit != 0 => first + (word & (bit - 1)).count_ones(),
            _ => FIRST_UNSHARED + side,
        }
    }

    /// The symbols of side 0 or 1, whose characters beyond ASCII are `set`.
    pub(super) fn encode(
        &self,
        options: &Options,
        side: u32,
        utf8: &[u8],
        set: &CharSet,
    ) -> Result<Store> {
        let mut table = vec![0; (64 * set.0.len()).clamp(128, TABULATED)];
        for c in ('\0'..='\x7f').chain(set.iter()).take_while(|&c| (c as usize) < TABULATED) {
            table[c as usize] = self.code(side, c);
        }
        let code = |c: char| table.get(c as usize).copied().unwrap_or_else(|| self.code(side, c));
        match self.symbol_bytes() {
            1 => self.write(options, utf8, |c| code(c) as u8),
            2 => self.write(options, utf8, |c| code(c) as u16),
            _ => self.write(options, utf8, code),
        }
    }

    fn write<S: Pod + From<u8>>(
        &self,
        options: &Options,
        utf8: &[u8],
        code: impl Fn(char) -> S,
    ) -> Result<Store> {
        let mut spool = Spool::new(options);
        let mut symbols = Vec::new();
        for chunk in chunks(utf8) {
            symbols.clear();
            if !chunk.is_ascii() {
                symbols.extend(as_str(chunk).chars().map(&code));
            } else if self.ignore_case {
                symbols.extend(chunk.iter().map(|byte| S::from(byte.to_ascii_lowercase())));
            } else {
                symbols.extend(chunk.iter().map(|&byte| S::from(byte)));
            }
            spool.extend(&symbols)?;
        }
        spool.finish()
    }
}

/// Cuts between characters, finely enough that mostly-ASCII text has mostly ASCII chunks.
fn chunks(mut utf8: &[u8]) -> impl Iterator<Item = &[u8]> {
    iter::from_fn(move || {
        let len = utf8.len().min(CHUNK / 16);
        let overhang = utf8[len..].iter().take(3).take_while(|&byte| byte & 0xc0 == 0x80).count();
        utf8.split_off(..len + overhang).filter(|chunk| !chunk.is_empty())
    })
}

/// Borrows text that is known to be valid, after a check at vector speed.
fn as_str(utf8: &[u8]) -> Cow<'_, str> {
    UTF_8.decode_without_bom_handling(utf8).0
}

/// Simple case folding. Going through upper case unites variants such as σ and ς; mappings to
/// several characters, such as ß to SS, are left out.
fn fold(c: char) -> char {
    fn single(mut mapping: impl ExactSizeIterator<Item = char>) -> Option<char> {
        if mapping.len() == 1 { mapping.next() } else { None }
    }
    // The dotless i is a letter of its own, although its capital is I.
    let upper = single(c.to_uppercase()).filter(|_| c != 'ı').unwrap_or(c);
    single(upper.to_lowercase()).unwrap_or(c)
}
