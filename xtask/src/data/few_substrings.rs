//! Pairs with a short answer in which one side, or both, has few distinct substrings.

use super::generated::{DNA, Sides, letters};
use super::shapes::{LEN, from_pieces};
use test_strings::{Rng, fibonacci, periodic};

/// Runs of `root`. Each side has its own lengths of run, and its own letter that ends a run.
fn ended_runs(root: &[u8], ends: [u8; 2], mut run_len: impl FnMut(usize) -> usize) -> Sides {
    from_pieces(|text, side| {
        text.extend(root.iter().cycle().take(run_len(side)));
        text.push(ends[side]);
    })
}

/// The answer is the longest run, which is short and occurs all over both sides.
pub(super) fn unlike_runs(rng: &mut Rng) -> Sides {
    ended_runs(b"a", *b"xy", |_| 1 + rng.below(30))
}

pub(super) fn unlike_repeats(rng: &mut Rng) -> Sides {
    ended_runs(b"GATTC", *b"xy", |_| 1 + rng.below(120))
}

/// Both sides use the same letters, and differ only in the lengths of their runs.
pub(super) fn odd_and_even_runs(rng: &mut Rng) -> Sides {
    ended_runs(b"a", *b"bb", |side| 1 + side + 2 * rng.below(12))
}

pub(super) fn short_and_long_runs(rng: &mut Rng) -> Sides {
    ended_runs(b"ab", *b"cc", |side| 1 + 20 * side + rng.below(20 + 40 * side))
}

/// Every short substring of one side occurs there very often, and the answer is a chance match.
pub(super) fn run_and_noise(rng: &mut Rng) -> Sides {
    [periodic(b"abc", LEN), letters(rng, LEN, b"abc")]
}

pub(super) fn noise_and_unit(rng: &mut Rng) -> Sides {
    [letters(rng, LEN, DNA), periodic(&letters(rng, 1000, DNA), LEN)]
}

pub(super) fn fibonacci_and_noise(rng: &mut Rng) -> Sides {
    [fibonacci(LEN), letters(rng, LEN, &[0, 1])]
}
