//! Pattern matching in linear time and constant space, by the two-way algorithm of Crochemore and
//! Perrin (1991).
//!
//! That algorithm cuts the pattern at a *critical position*. At each start it compares the right
//! part and then the left, and the place of the mismatch tells how far it can safely shift.
//!
//! Two departures make it fast:
//!
//! - Unless a prefix of the pattern is already known to match, a [`Sieve`] skips to the next
//!   plausible start.
//! - The search begins by simply comparing the pattern at each such start. It finds the critical
//!   position only once those comparisons add up to [`REREADS`] times the input passed so far,
//!   which does not happen on ordinary text.

use core::cmp::Ordering;
use core::iter::FusedIterator;

use crate::lyndon::greatest_suffix;
use crate::sieve::Sieve;
use crate::{Symbol, Text};

/// Plain comparison may read each symbol this many times before a linear method takes over.
pub(crate) const REREADS: usize = 4;

/// After an occurrence of a periodic pattern, one scan of this many further symbols confirms the
/// occurrences that overlap it. The limit keeps the waste small if the caller wants no more.
const LOOKAHEAD: usize = 256;

/// The start of every occurrence of `pattern` in `text`, overlapping ones too, from left to right.
/// The empty pattern occurs at every position, the end included.
///
/// The whole iteration takes O(|pattern| + |text|) time and O(1) space.
///
/// ```
/// let starts = stringology_core::occurrences(&b"ana"[..], &b"banana"[..]);
/// assert!(starts.eq([1, 3]));
/// ```
pub fn occurrences<T: Text>(pattern: T, text: T) -> Occurrences<T> {
    let method = Method::Plain { compared: 0 };
    Occurrences { pattern, text, start: 0, sieve: Sieve::new(pattern.len()), method }
}

/// The iterator that [`occurrences`] returns.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Occurrences<T> {
    pattern: T,
    text: T,
    start: usize,
    sieve: Sieve,
    method: Method,
}

#[derive(Clone, Debug)]
enum Method {
    Plain { compared: usize },
    TwoWay(TwoWay),
}

/// The outcome of trying one start.
struct Attempt {
    /// A pattern offset at which the text differs; `None` for an occurrence.
    mismatch: Option<usize>,
    shift: usize,
}

#[derive(Clone, Debug)]
struct TwoWay {
    /// A critical position of the pattern.
    cut: usize,
    /// How far to move once the part from `cut` on has matched.
    shift: usize,
    /// How long a prefix is sure to match after that move.
    overlap: usize,
    /// How long a prefix is sure to match at the next start. Beyond the pattern's length, it counts
    /// symbols that keep the pattern's period.
    known: usize,
}

impl TwoWay {
    #[cold]
    fn new<T: Text>(pattern: T) -> Self {
        let (cut, period) = greatest_suffix(pattern, Ordering::Less)
            .max(greatest_suffix(pattern, Ordering::Greater));
        if pattern.fragment(0..cut).common_prefix(pattern.suffix(period)) == cut {
            Self { cut, shift: period, overlap: pattern.len() - period, known: 0 }
        } else {
            Self { cut, shift: cut.max(pattern.len() - cut) + 1, overlap: 0, known: 0 }
        }
    }

    #[inline(always)]
    fn attempt<T: Text>(&mut self, pattern: T, here: T) -> Attempt {
        let known = core::mem::take(&mut self.known);
        let from = self.cut.max(known);
        let right = from + pattern.suffix(from).common_prefix(here.suffix(from));
        if right < pattern.len() {
            return Attempt { mismatch: Some(right), shift: right - self.cut + 1 };
        }
        self.known = self.overlap;
        let mut left = known;
        if left < self.cut {
            left += pattern.fragment(known..self.cut).common_prefix(here.suffix(known));
        }
        if left >= self.cut && self.overlap > 0 {
            // One scan confirms the overlapping occurrences that follow.
            let ahead = here.suffix(pattern.len()).fragment(0..LOOKAHEAD);
            self.known += ahead.common_prefix(here.suffix(self.overlap));
        }
        Attempt { mismatch: (left < self.cut).then_some(left), shift: self.shift }
    }
}

impl<T: Text> Iterator for Occurrences<T> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        if let Method::TwoWay(two_way) = &mut self.method
            && two_way.known >= self.pattern.len()
        {
            T::Symbol::tally(1);
            two_way.known -= two_way.shift;
            self.start += two_way.shift;
            return Some(self.start - two_way.shift);
        }
        self.search()
    }
}

impl<T: Text> Occurrences<T> {
    fn search(&mut self) -> Option<usize> {
        let (pattern, text) = (self.pattern, self.text);
        let end = (text.len() + 1).saturating_sub(pattern.len());
        while self.start < end {
            let remembers = matches!(self.method, Method::TwoWay(TwoWay { known: 1.., .. }));
            if !remembers && !pattern.is_empty() {
                let Some(candidate) = self.sieve.find(pattern, text, self.start..end) else {
                    break;
                };
                self.start = candidate;
            }
            let start = self.start;
            let attempt = match &mut self.method {
                Method::TwoWay(two_way) => two_way.attempt(pattern, text.suffix(start)),
                Method::Plain { compared } => {
                    let equal = pattern.common_prefix(text.suffix(start));
                    *compared = compared.saturating_add(equal);
                    if *compared / REREADS > start + pattern.len() {
                        self.method = Method::TwoWay(TwoWay::new(pattern));
                    }
                    Attempt { mismatch: (equal < pattern.len()).then_some(equal), shift: 1 }
                }
            };
            self.start += attempt.shift;
            match attempt.mismatch {
                Some(offset) => self.sieve.learn(offset),
                None => return Some(start),
            }
        }
        self.start = end;
        None
    }
}

impl<T: Text> FusedIterator for Occurrences<T> {}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::vec::Vec;

    use super::{Method, Occurrences, TwoWay, occurrences};

    fn check_two_way(pattern: &[u8], text: &[u8]) {
        let method = Method::TwoWay(TwoWay::new(pattern));
        let found: Vec<_> = Occurrences { method, ..occurrences(pattern, text) }.collect();
        let expected: Vec<_> =
            (0..text.len()).filter(|&i| text[i..].starts_with(pattern)).collect();
        assert_eq!(found, expected, "{pattern:?} in {text:?}");
    }

    /// Most searches end before they switch to the two-way method, so this one starts with it.
    #[test]
    fn two_way_alone_finds_every_occurrence() {
        let mut rng = test_strings::Rng::new(4);
        for round in 0..20_000 {
            let text = test_strings::any(&mut rng, 300);
            let (start, len) = (rng.below(200), 1 + rng.below(100 >> (round % 4)));
            let pattern = text[start..start + len].to_vec();
            check_two_way(&test_strings::mutated(&mut rng, pattern, round % 3 / 2, 2), &text);
        }
        for filler in 0..200 {
            check_two_way(b"bab", &[&b"x".repeat(filler)[..], b"ab12ab"].concat());
        }
    }
}
