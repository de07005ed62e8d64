//! The shortest period of a periodic string, in linear time and constant space.
//!
//! A shift is a period if the string matches itself there. A [`Sieve`] proposes shifts, and each is
//! checked by direct comparison. That could take quadratic time, so after [`REREADS`] times the
//! string's length a linear method takes over: the shortest period of a periodic string is the
//! position at which its first half next occurs.

use crate::arch::word_at;
use crate::matching::REREADS;
use crate::sieve::Sieve;
use crate::{Symbol, Text, occurrences};

/// Up to this many shifts, comparing one word for each is cheaper than setting up a sieve.
const FEW_SHIFTS: usize = 20;

/// The shortest period of `text` if it is at most half the length, and otherwise `None`.
/// O(n) time, O(1) space.
///
/// ```
/// use stringology_core::shortest_period;
///
/// assert_eq!(shortest_period(&b"abcabcab"[..]), Some(3));
/// assert_eq!(shortest_period(&b"abcab"[..]), None);
/// ```
pub fn shortest_period<T: Text>(text: T) -> Option<usize> {
    period_of_prefix(text, text.len())
}

/// [`shortest_period`] of the first `len` symbols. The rest of `text` only lets the kernels load
/// whole words and vectors.
#[inline(always)]
pub(crate) fn period_of_prefix<T: Text>(text: T, len: usize) -> Option<usize> {
    // Each period up to len/2 has a multiple between len/4 and len/2, which is a period too. So
    // trying only those shifts shows whether the string is periodic, and most strings are not.
    let (least, most) = (len / 4 + 1, len / 2);
    if most == 0 || (most - len / 4 <= FEW_SHIFTS && !may_have_period(text, least, most)) {
        return None;
    }
    let multiple = some_period(text, len, least)?;
    // By the periodicity lemma, two copies of that multiple have the same shortest period.
    some_period(text, 2 * multiple, 1)
}

/// False only if the first 2·`most` symbols have no period in `least..=most`.
#[inline(always)]
fn may_have_period<T: Text>(text: T, least: usize, most: usize) -> bool {
    let width = size_of::<T::Symbol>();
    if most + 8 / width > text.len() {
        return true;
    }
    T::Symbol::tally(most + 1 - least);
    let word = |index| word_at(T::REVERSED, text.storage(), index);
    let spare_bits = 8 * 8usize.saturating_sub(most * width);
    let first = word(0);
    let passes = |shift: usize| (word(shift) ^ first) & u64::MAX >> spare_bits == 0;
    // Short periods are sought all over a text, and a loop would cost more than their few tests.
    let is_candidate = match most - least {
        0..4 => {
            passes(least) | passes(most.min(least + 1)) | passes(least.max(most - 1)) | passes(most)
        }
        _ => (least..most + 1).any(passes),
    };
    if !is_candidate {
        return false;
    }
    // Text with few different words often passes on the first word, but seldom on the last one too.
    let Some(last) = (2 * most).checked_sub(8 / width).filter(|&last| last >= most) else {
        return true;
    };
    (least..most + 1).any(|shift| word(last - shift) == word(last))
}

/// A period up to `len / 2` of the first `len` symbols, if one lies in `least..=len / 2`. With
/// `least` at 1 it is the shortest.
#[inline]
fn some_period<T: Text>(text: T, len: usize, least: usize) -> Option<usize> {
    let string = text.fragment(0..len);
    let half = text.fragment(0..len.div_ceil(2));
    let mut sieve = Sieve::new(half.len());
    let mut allowance = len.saturating_mul(REREADS);
    let mut shift = least;
    loop {
        shift = sieve.find(half, text, shift..len / 2 + 1)?;
        let equal = string.common_prefix(string.suffix(shift));
        if shift + equal == len {
            return Some(shift);
        }
        // By the periodicity lemma, a period up to `equal` would have made `shift` one too.
        shift = shift.max(equal) + 1;
        if shift > len / 2 {
            return None;
        }
        sieve.learn(equal);
        match allowance.checked_sub(equal) {
            Some(rest) => allowance = rest,
            None => return period_by_matching(string),
        }
    }
}

#[cold]
fn period_by_matching<T: Text>(string: T) -> Option<usize> {
    let half = string.fragment(0..string.len().div_ceil(2));
    let shift = occurrences(half, string.suffix(1)).next()? + 1;
    (shift + string.common_prefix(string.suffix(shift)) == string.len()).then_some(shift)
}

#[cfg(test)]
mod tests {
    /// Few strings are hard enough to reach the linear method, so it is also checked alone.
    #[test]
    fn matching_finds_the_same_period() {
        for string in test_strings::all_binary(13).filter(|string| string.len() > 1) {
            assert_eq!(super::period_by_matching(&string[..]), super::shortest_period(&string[..]));
        }
    }
}
