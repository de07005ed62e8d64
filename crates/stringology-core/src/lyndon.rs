//! Lyndon words, after Duval (1983): factorisation, least rotation and greatest suffix, each in
//! linear time and constant space.
//!
//! The textbook loops compare one symbol at a time. Here each series of equal symbols is skipped by
//! one call of [`Text::common_prefix`], which uses vectors.

use core::cmp::Ordering;
use core::iter::FusedIterator;
use core::ops::Range;

use crate::Text;

/// The longest prefix of a non-empty text that consists of copies of one Lyndon word, the last of
/// which may be incomplete. Returns its length and the word's. For `ababaa` they are 5 and 2.
///
/// `later` is `Greater` for the usual order of the alphabet, and `Less` for the reverse.
fn lyndon_power<T: Text>(text: T, later: Ordering) -> (usize, usize) {
    let first = text.at(0);
    let mut period = 1;
    loop {
        while period < text.len() && text.at(period).cmp(&first) == later {
            period += 1;
        }
        let repeated = text.common_prefix(text.suffix(period));
        let end = period + repeated;
        if end == text.len() || text.at(end).cmp(&text.at(repeated)) != later {
            return (end, period);
        }
        period = end + 1;
    }
}

/// The start and period of a non-empty text's greatest suffix, in the alphabet where a symbol is
/// smaller if it compares as `smaller`.
pub(crate) fn greatest_suffix<T: Text>(text: T, smaller: Ordering) -> (usize, usize) {
    let mut start = 0;
    loop {
        let (len, period) = lyndon_power(text.suffix(start), smaller);
        if start + len == text.len() {
            return (start, period);
        }
        start += len - len % period;
    }
}

/// Splits `text` into its unique non-increasing sequence of Lyndon words, in O(n) time overall
/// and O(1) space. A Lyndon word is smaller than all its other rotations.
///
/// ```
/// let factors = stringology_core::lyndon_factors(&b"banana"[..]);
/// assert!(factors.eq([0..1, 1..3, 3..5, 5..6]));
/// ```
pub fn lyndon_factors<T: Text>(text: T) -> LyndonFactors<T> {
    LyndonFactors { text, start: 0, period: 0, copies: 0 }
}

/// The iterator that [`lyndon_factors`] returns.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct LyndonFactors<T> {
    text: T,
    start: usize,
    period: usize,
    /// How many factors of length `period` are known to follow.
    copies: usize,
}

impl<T: Text> Iterator for LyndonFactors<T> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        if self.start == self.text.len() {
            return None;
        }
        if self.copies == 0 {
            let (len, period) = lyndon_power(self.text.suffix(self.start), Ordering::Greater);
            (self.period, self.copies) = (period, len / period);
        }
        self.copies -= 1;
        self.start += self.period;
        Some(self.start - self.period..self.start)
    }
}

impl<T: Text> FusedIterator for LyndonFactors<T> {}

/// The first position at which the lexicographically least rotation of `text` starts, or 0 if the
/// text is empty. O(n) time, O(1) space.
///
/// ```
/// assert_eq!(stringology_core::least_rotation(&b"banana"[..]), 5);
/// ```
pub fn least_rotation<T: Text>(text: T) -> usize {
    let len = text.len();
    let wrap = |index: usize| if index < len { index } else { index - len };
    // Of the starts before `rival`, only `best` can still be the answer.
    let (mut best, mut rival) = (0, 1);
    while rival < len {
        if text.at(rival) > text.at(best) {
            rival += 1;
            continue;
        }
        let mut equal = 0;
        let order = loop {
            let (x, y) = (wrap(best + equal), wrap(rival + equal));
            match text.at(x).cmp(&text.at(y)) {
                Ordering::Equal => equal += text.suffix(x).common_prefix(text.suffix(y)),
                order => break order,
            }
            if equal >= len {
                return best;
            }
        };
        if order == Ordering::Less {
            rival += equal + 1;
        } else {
            (best, rival) = (rival, rival.max(best + equal) + 1);
        }
    }
    best
}
