//! Searches that need only a table on the stack.
//!
//! For short inputs, planning rounds would cost more than the search itself. So [`longest`] indexes
//! every gram of the shorter text, scans the other, and extends each hit. [`up_to_two_bytes`]
//! settles large texts that have next to nothing in common.

use lcs_runtime::GOLDEN_RATIO;
use stringology_core::{Text, as_bytes, occurrences};

use crate::extension::Texts;
use crate::order::Order;
use crate::{Match, Symbol};

/// Table entries are positions plus one, in a byte.
const LONGEST_INDEXED: usize = u8::MAX as usize;
const LONGEST_SCANNED: usize = 1024;

pub(crate) fn applies<S>(a: &[S], b: &[S]) -> bool {
    a.len().min(b.len()) <= LONGEST_INDEXED && a.len().max(b.len()) <= LONGEST_SCANNED
}

pub(crate) fn longest<S: Symbol>(a: &[S], b: &[S]) -> Match {
    let order = Order::shorter_first(Texts { a, b });
    let texts = order.of_texts(Texts { a, b });
    let mut best = Match::default();
    // Long grams go first, since they have few chance hits. A pass finds every match that is as
    // long as its grams, so the next pass only has to look for shorter ones.
    let mut upper = texts.a.len();
    for gram_len in [8, 4, 2, 1] {
        if best.len < upper {
            improve_by_grams(texts, gram_len, upper, &mut best);
        }
        upper = gram_len - 1;
    }
    order.of_match(best)
}

/// The longest match between the middles of the texts: a cheap first lower bound.
pub(crate) fn in_the_middle<S: Symbol>(Texts { a, b }: Texts<S>) -> Match {
    let [x, y] = [a, b].map(|text| text.len().saturating_sub(LONGEST_INDEXED) / 2);
    let found = longest(a.fragment(x..x + LONGEST_INDEXED), b.fragment(y..y + LONGEST_INDEXED));
    Match::new(x + found.a_start, y + found.b_start, found.len)
}

/// A match of two symbols, or else of one, or else an empty one. The symbols are bytes.
pub(crate) fn up_to_two_bytes<S: Symbol>(Texts { a, b }: Texts<S>) -> Match {
    S::tally(a.len() + b.len());
    S::touch(a, a.len());
    S::touch(b, b.len());
    let (a, b) = (as_bytes(a), as_bytes(b));
    let mut follows = [[false; 256]; 256];
    a.array_windows()
        .for_each(|&[first, second]| follows[usize::from(first)][usize::from(second)] = true);
    let pair = b
        .array_windows()
        .position(|&[first, second]| follows[usize::from(first)][usize::from(second)]);
    let found = pair.map(|y| (y, 2)).or_else(|| {
        let occurs: [bool; 256] = std::array::from_fn(|byte| {
            follows[byte].contains(&true) || a.last() == Some(&(byte as u8))
        });
        Some((b.iter().position(|&byte| occurs[usize::from(byte)])?, 1))
    });
    let locate =
        |(y, len): (usize, usize)| Some(Match::new(occurrences(&b[y..y + len], a).next()?, y, len));
    found.and_then(locate).unwrap_or_default()
}

/// The hash of each gram, in order. A symbol shifts out of the state after `gram_len` steps.
fn gram_hashes<S: Symbol>(text: &[S], gram_len: usize) -> impl Iterator<Item = usize> {
    S::tally(text.len());
    S::touch(text, text.len());
    let states = text.iter().scan(0u64, move |state, symbol| {
        *state = (*state << (64 / gram_len - 1) << 1).wrapping_add(symbol.to_u64());
        Some(*state)
    });
    states.skip(gram_len - 1).map(|state| (state.wrapping_mul(GOLDEN_RATIO) >> 54) as usize)
}

/// Raises `best` to the longest match, if that has at least `gram_len` symbols. No match is longer
/// than `upper`.
fn improve_by_grams<S: Symbol>(texts: Texts<S>, gram_len: usize, upper: usize, best: &mut Match) {
    let (mut latest, mut previous) = ([0u8; 1024], [0u8; 256]);
    for (entry, hash) in (1..=u8::MAX).zip(gram_hashes(texts.a, gram_len)) {
        previous[usize::from(entry)] = std::mem::replace(&mut latest[hash], entry);
    }
    let mut next_probe = 0;
    for (y, hash) in gram_hashes(texts.b, gram_len).enumerate() {
        let mut entry = usize::from(latest[hash]);
        if entry == 0 || y < next_probe {
            continue;
        }
        while entry != 0 {
            let x = entry - 1;
            let left = texts.left(x, y, upper);
            let len = left + texts.right(x, y, upper);
            if len > best.len {
                *best = Match::new(x - left, y - left, len);
                if len >= upper {
                    return;
                }
            }
            entry = usize::from(previous[entry]);
        }
        // A match longer than the best holds this many grams in a row. So it is still probed if we
        // skip ahead by that much.
        next_probe = y + (best.len + 2).saturating_sub(gram_len);
    }
}
