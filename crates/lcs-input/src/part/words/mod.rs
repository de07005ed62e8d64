//! Makes each word of a text one symbol.
//!
//! `split` finds the words, and `bounds` remembers where they were. The symbol of a word of up to eight
//! bytes is those bytes. That of a longer one is a hash, and `long` proves that no two of them share one.
//! So no table of all words is ever held, and each part is encoded on its own.

mod bounds;
mod long;
mod split;

use std::ops::Range;

use lcs_store::{CHUNK, Result, Spool, Store};

pub(crate) use self::bounds::Bounds;
use self::bounds::BoundsWriter;
use self::long::LongWords;
pub(crate) use self::long::{Spellings, are_distinct};
use self::split::{ROOM, Splitter, Word};
use super::Part;
use crate::Options;

/// What a part has beside its symbols, if those are words.
#[derive(Clone, Debug, Default)]
pub(crate) struct Words {
    pub(crate) bounds: Bounds,
    pub(crate) long: Spellings,
}

impl Words {
    pub(super) fn stores(&mut self) -> [&mut Store; 4] {
        [&mut self.bounds.0, &mut self.long.bytes, &mut self.long.entries, &mut self.long.run_ends]
    }
}

/// UTF-8 never holds this byte, so it fills up a short word.
const FILLER: u8 = 0xff;
const ONES: u64 = u64::MAX / 0xff;

/// Replaces the symbols of `part`, which are UTF-8.
pub(super) fn encode(options: &Options, seed: u64, part: &mut Part) -> Result<()> {
    let (utf8, splitter) = (part.symbols.bytes(), Splitter::new(options));
    let mut encoder = Encoder {
        utf8,
        splitter,
        long: LongWords::new(options, seed, utf8.len()),
        spelling: Vec::new(),
    };
    let (mut symbols, mut ends, mut bounds) =
        (Spool::new(options), Spool::new(options), BoundsWriter::new(options));
    let (mut codes, room) = (Vec::new(), &mut [Word::default(); ROOM]);
    for document in part.documents() {
        let gap = document.end..document.end + part.gap;
        splitter.split(utf8, document, room, |words| {
            codes.clear();
            for word in words {
                codes.push(encoder.code(word)?);
                bounds.push(word.range())?;
            }
            symbols.extend(&codes)
        })?;
        if !gap.is_empty() {
            symbols.push(0_u64)?;
            bounds.push(gap)?;
        }
        ends.push(symbols.len() / size_of::<u64>())?;
    }
    part.words = Words { bounds: bounds.finish()?, long: encoder.long.finish()? };
    (part.symbols, part.parsed.ends, part.width) =
        (symbols.finish()?, ends.finish()?, size_of::<u64>());
    Ok(())
}

struct Encoder<'a> {
    utf8: &'a [u8],
    splitter: Splitter,
    long: LongWords,
    spelling: Vec<u8>,
}

impl Encoder<'_> {
    #[inline(always)]
    fn code(&mut self, word: &Word) -> Result<u64> {
        let len = word.end - word.start;
        match self.utf8[word.start..].first_chunk() {
            Some(&bytes) if word.is_plain & (len <= bytes.len()) => {
                let kept = u64::MAX >> (8 * (bytes.len() - len));
                let ascii = u64::from_le_bytes(bytes) & kept;
                Ok(if self.splitter.folds_case { lower_case(ascii) } else { ascii } | !kept)
            }
            _ => self.code_by_spelling(word.range(), word.is_plain),
        }
    }

    #[inline(never)]
    fn code_by_spelling(&mut self, range: Range<usize>, is_plain: bool) -> Result<u64> {
        let Self { utf8, splitter, long, spelling } = self;
        let mut rest = &utf8[range];
        spelling.clear();
        // What is dropped may make even a very long word short.
        while spelling.len() <= CHUNK && splitter.spell_some(&mut rest, is_plain, spelling) {}
        if spelling.len() > CHUNK {
            long.code_of_huge(spelling, |more| splitter.spell_some(&mut rest, is_plain, more))
        } else if spelling.len() > size_of::<u64>() {
            long.code(spelling)
        } else {
            Ok(u64::from_le_bytes(std::array::from_fn(|at| {
                spelling.get(at).copied().unwrap_or(FILLER)
            })))
        }
    }
}

/// For eight bytes of `ascii`.
#[inline(always)]
fn lower_case(ascii: u64) -> u64 {
    let from = |first: u8| ascii + ONES * u64::from(0x80 - first);
    ascii | (from(b'A') & !from(b'Z' + 1) & (ONES * 0x80)) >> 2
}
