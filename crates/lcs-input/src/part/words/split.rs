//! Finds the words of a text.
//!
//! ASCII is taken 64 bytes at a time, as one bit for each. All else is taken by characters.

use std::ops::{Range, RangeInclusive};
use std::sync::OnceLock;

use lcs_formats::Punctuation;
use lcs_store::{CHUNK, Result};
use unicode_normalization::char::is_combining_mark;

use crate::Options;
use crate::part::bits::{BLOCK, bits, is_blank};
use crate::part::fold::{chars, fold_case};

/// So many words are passed on at a time.
const BATCH: usize = 4 * BLOCK;
pub(super) const ROOM: usize = BATCH + BLOCK;

/// The scripts that are written without spaces between words, by their blocks in Unicode.
const UNSPACED: [RangeInclusive<char>; 16] = [
    '\u{e00}'..='\u{eff}',     // Thai, Lao
    '\u{1000}'..='\u{109f}',   // Myanmar
    '\u{1780}'..='\u{17ff}',   // Khmer
    '\u{1950}'..='\u{19df}',   // Tai Le, New Tai Lue
    '\u{1a20}'..='\u{1aaf}',   // Tai Tham
    '\u{1b00}'..='\u{1b7f}',   // Balinese
    '\u{3005}'..='\u{312f}',   // Han's marks of repetition, kana, Bopomofo
    '\u{31a0}'..='\u{31ff}',   // more Bopomofo and kana
    '\u{3400}'..='\u{a4cf}',   // Han, Yi
    '\u{a980}'..='\u{a9ff}',   // Javanese, more Myanmar
    '\u{aa60}'..='\u{aadf}',   // more Myanmar, Tai Viet
    '\u{f900}'..='\u{faff}',   // Han for compatibility
    '\u{ff66}'..='\u{ff9f}',   // narrow kana
    '\u{17000}'..='\u{18d7f}', // Tangut
    '\u{1aff0}'..='\u{1b2ff}', // old kana, Nüshu
    '\u{20000}'..='\u{3ffff}', // rare Han
];

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Letter,
    /// A letter that is a word of its own.
    Alone,
    Mark,
    Blank,
    Sign,
}

/// Its class, and whether folding the case changes it.
fn traits(c: char) -> (Class, bool) {
    /// Finding them takes several searches, so each page of common characters is kept once it is met.
    static PAGES: [OnceLock<Page>; 256] = [const { OnceLock::new() }; 256];
    type Page = Box<[(Class, bool)]>;
    let find = |c: char| {
        let class = match c {
            _ if is_combining_mark(c) => Class::Mark,
            _ if c.is_whitespace() => Class::Blank,
            _ if !c.is_alphanumeric() => Class::Sign,
            _ if UNSPACED.iter().any(|script| script.contains(&c)) => Class::Alone,
            _ => Class::Letter,
        };
        (class, fold_case(c) != c)
    };
    let Some(page) = PAGES.get(c as usize >> 8) else { return find(c) };
    let all =
        || (0..256).map(|low| find(char::from_u32(c as u32 & !0xff | low).unwrap_or(c))).collect();
    page.get_or_init(all)[c as usize & 0xff]
}

/// The bytes from the first character of a word to its last.
#[derive(Clone, Copy, Default)]
pub(super) struct Word {
    pub(super) start: usize,
    pub(super) end: usize,
    /// Whether those are ASCII, and none is dropped.
    pub(super) is_plain: bool,
}

impl Word {
    pub(super) fn range(&self) -> Range<usize> {
        self.start..self.end
    }
}

#[derive(Clone, Copy)]
pub(super) struct Splitter {
    punctuation: Punctuation,
    pub(super) folds_case: bool,
}

/// The words so far. The last may go on unless it is closed.
struct Found<'a> {
    words: &'a mut [Word; ROOM],
    count: usize,
    /// What may still join the last word.
    takes_letters: bool,
    takes_marks: bool,
}

impl Found<'_> {
    #[inline(always)]
    fn add(&mut self, Range { start, end }: Range<usize>, is_ascii: bool, joins: bool) {
        if joins {
            let last = &mut self.words[self.count - 1];
            *last = Word { end, is_plain: last.is_plain & is_ascii & (last.end == start), ..*last };
        } else {
            self.words[self.count] = Word { start, end, is_plain: is_ascii };
            self.count += 1;
        }
    }

    #[inline(always)]
    fn set_open(&mut self, is_open: bool) {
        (self.takes_letters, self.takes_marks) = (is_open, is_open);
    }
}

impl Splitter {
    pub(super) fn new(options: &Options) -> Self {
        // Normalising has already folded the case.
        let folds_case = options.ignore_case && !options.normalize;
        Self { punctuation: options.settings.punctuation.unwrap_or_default(), folds_case }
    }

    /// Passes on the words in this `range` of `utf8`, as they fill the room for `words`.
    pub(super) fn split(
        &self,
        utf8: &[u8],
        range: Range<usize>,
        words: &mut [Word; ROOM],
        mut take: impl FnMut(&[Word]) -> Result<()>,
    ) -> Result<()> {
        let found = &mut Found { words, count: 0, takes_letters: false, takes_marks: false };
        let (mut at, utf8) = (range.start, &utf8[..range.end]);
        while at < utf8.len() {
            let (rest, mut padded) = (&utf8[at..], [b' '; BLOCK]);
            let block = rest.first_chunk().unwrap_or_else(|| {
                padded[..rest.len()].copy_from_slice(rest);
                &padded
            });
            at = match block.is_ascii() {
                true => self.split_ascii(block, at, found),
                false => self.split_characters(rest, at, found),
            };
            if found.count >= BATCH {
                take(&found.words[..found.count - 1])?;
                (found.words[0], found.count) = (found.words[found.count - 1], 1);
            }
        }
        take(&found.words[..found.count])
    }

    /// Returns the position after the `block`, which lies `at` this one.
    #[inline(always)]
    fn split_ascii(&self, block: &[u8; BLOCK], at: usize, found: &mut Found) -> usize {
        let blanks = || bits(block, is_blank);
        let letters = match self.punctuation {
            Punctuation::Keep => !blanks(),
            _ => bits(block, |byte| {
                ((byte | 0x20).wrapping_sub(b'a') < 26) | (byte.wrapping_sub(b'0') < 10)
            }),
        };
        let mut separators =
            if self.punctuation == Punctuation::Delete { blanks() } else { !letters };
        let (mut firsts, mut lasts) = (letters & !(letters << 1), letters & !(letters >> 1));
        while firsts != 0 {
            let before = firsts ^ (firsts - 1);
            let run =
                at + firsts.trailing_zeros() as usize..at + lasts.trailing_zeros() as usize + 1;
            found.add(run, true, found.takes_letters & (separators & before == 0));
            found.set_open(true);
            (firsts, lasts, separators) =
                (firsts & !before, lasts & (lasts - 1), separators & !before);
        }
        if separators != 0 {
            found.set_open(false);
        }
        at + BLOCK
    }

    /// Takes about a block of `text`, which lies `at` this position, and returns that of the rest.
    fn split_characters(&self, text: &[u8], at: usize, found: &mut Found) -> usize {
        let mut end = at;
        for c in chars(text) {
            let range = end..end + c.len_utf8();
            end = range.end;
            match self.class(c) {
                Class::Blank => found.set_open(false),
                Class::Sign => {}
                class => {
                    let joins =
                        if class == Class::Mark { found.takes_marks } else { found.takes_letters };
                    found.add(range, c.is_ascii(), joins && class != Class::Alone);
                    found.takes_letters = class == Class::Letter
                        || class == Class::Mark && (found.takes_letters || !joins);
                    found.takes_marks = true;
                }
            }
            if end >= at + BLOCK {
                break;
            }
        }
        // A mapped file may have been overwritten with what is no UTF-8.
        end.max(at + 1)
    }

    /// The class by which `c` is treated. A sign is dropped.
    #[inline(always)]
    fn class(&self, c: char) -> Class {
        match (traits(c).0, self.punctuation) {
            (Class::Blank, _) | (Class::Sign, Punctuation::Space) => Class::Blank,
            (_, Punctuation::Keep) => Class::Letter,
            (class, _) => class,
        }
    }

    /// Moves the start of the `rest` of a word to its `spelling`. Returns false if there is none.
    #[inline(always)]
    pub(super) fn spell_some(
        &self,
        rest: &mut &[u8],
        is_plain: bool,
        spelling: &mut Vec<u8>,
    ) -> bool {
        let (before, mut taken) = (spelling.len(), 0);
        if rest.is_empty() {
            return false;
        } else if is_plain {
            taken = rest.len().min(CHUNK);
            spelling.extend_from_slice(&rest[..taken]);
            if self.folds_case {
                spelling[before..].make_ascii_lowercase();
            }
        } else {
            for c in chars(rest).take(CHUNK) {
                taken += c.len_utf8();
                if self.class(c) != Class::Sign {
                    let c = if self.folds_case && traits(c).1 { fold_case(c) } else { c };
                    spelling.extend(c.encode_utf8(&mut [0; 4]).bytes());
                }
            }
        }
        *rest = &rest[taken.max(1)..];
        true
    }
}
