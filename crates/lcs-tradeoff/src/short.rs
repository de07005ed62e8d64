//! Inputs so short that planning rounds would cost more than the search: one pass over the longer
//! text with a table of the shorter one on the stack.

use crate::extension::Texts;
use crate::{Match, Symbol};

/// Table entries are positions plus one, in a byte.
const LONGEST_INDEXED: usize = u8::MAX as usize;
const LONGEST_SCANNED: usize = 1024;

pub(crate) fn applies<S>(a: &[S], b: &[S]) -> bool {
    a.len().min(b.len()) <= LONGEST_INDEXED && a.len().max(b.len()) <= LONGEST_SCANNED
}

pub(crate) fn longest<S: Symbol>(a: &[S], b: &[S]) -> Match {
    let swap = a.len() > b.len();
    let texts = Texts { a, b }.swapped_if(swap);
    let mut best = Match::default();
    // Long grams have few chance hits. A pass leaves only matches shorter than its grams unseen.
    for gram_len in [8, 4, 2, 1] {
        improve_by_grams(texts, gram_len, &mut best);
        if best.len + 1 >= gram_len {
            break;
        }
    }
    best.swapped_if(swap)
}

/// The hash of each gram, in order. A symbol shifts out of the state after `gram_len` steps.
fn gram_hashes<S: Symbol>(text: &[S], gram_len: usize) -> impl Iterator<Item = usize> {
    S::tally(text.len());
    let states = text.iter().scan(0u64, move |state, symbol| {
        *state = (*state << (64 / gram_len - 1) << 1).wrapping_add(symbol.to_u64());
        Some(*state)
    });
    states
        .skip(gram_len - 1)
        .map(|state| (state.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 54) as usize)
}

/// Finds the longest match, if it holds a gram.
fn improve_by_grams<S: Symbol>(texts: Texts<S>, gram_len: usize, best: &mut Match) {
    let Texts { a, b } = texts;
    let (mut latest, mut previous) = ([0u8; 1024], [0u8; 256]);
    for (entry, hash) in (1..=u8::MAX).zip(gram_hashes(a, gram_len)) {
        previous[usize::from(entry)] = std::mem::replace(&mut latest[hash], entry);
    }
    for (y, hash) in gram_hashes(b, gram_len).enumerate() {
        let mut entry = usize::from(latest[hash]);
        while entry != 0 && y + best.len < b.len() {
            let x = entry - 1;
            if a.get(x + best.len) == Some(&b[y + best.len]) {
                let len = texts.right(x, y, usize::MAX);
                if len > best.len {
                    *best = Match::new(x, y, len);
                }
            }
            entry = usize::from(previous[entry]);
        }
    }
}
