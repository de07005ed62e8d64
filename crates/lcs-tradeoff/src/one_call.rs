//! The longest common substring in one call, with the default settings.

use crate::{Match, Search, Symbol};

/// A longest common substring of `a` and `b`, or `None` if they share no symbol. For `&str`, see
/// [`longest_common_str`].
///
/// This is [`Search::longest`] with the default settings: at most 256 MiB of heap, and all
/// cores once the inputs are large.
///
/// ```
/// let found = lcs_tradeoff::longest_common_substring(b"sailboat", b"a boathouse").unwrap();
/// assert_eq!((found.a_start, found.b_start, found.len), (4, 2, 4));
/// ```
pub fn longest_common_substring<S: Symbol>(a: &[S], b: &[S]) -> Option<Match> {
    Search::new().longest(a, b).best
}

/// A common substring of `a` and `b` with the most characters, or `None` if they share none.
///
/// The match never splits a character. Its positions and length count bytes, so its ranges can
/// slice the strings.
///
/// Unless one of the strings is ASCII, both are first decoded, which takes four bytes a character
/// beside the default budget. To avoid that copy or to change the settings, give
/// [`Search::longest`] bytes or `char`s of your own.
///
/// ```
/// let (a, b) = ("un café noir", "deux cafés");
/// let found = lcs_tradeoff::longest_common_str(a, b).unwrap();
/// assert_eq!((&a[found.a_range()], found.b_start), (" café", 4));
/// ```
// Inline, so that only its callers compile the two searches.
#[inline]
pub fn longest_common_str(a: &str, b: &str) -> Option<Match> {
    // A match is then ASCII too, and an ASCII byte is never part of a longer character.
    if a.is_ascii() || b.is_ascii() {
        return longest_common_substring(a.as_bytes(), b.as_bytes());
    }
    let (a, b) = (decode(a), decode(b));
    let found = longest_common_substring(&a, &b)?;
    let (before_a, before_b) = (&a[..found.a_start], &b[..found.b_start]);
    Some(Match::new(utf8_len(before_a), utf8_len(before_b), utf8_len(&a[found.a_range()])))
}

fn decode(text: &str) -> Vec<char> {
    // Collecting would grow the vector by doubling, to as much as twice the size.
    let mut characters = Vec::with_capacity(text.chars().count());
    characters.extend(text.chars());
    characters
}

fn utf8_len(characters: &[char]) -> usize {
    characters.iter().map(|character| character.len_utf8()).sum()
}
