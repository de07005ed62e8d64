//! Seeded random and Fibonacci pairs, and the parts that the repetitive shapes share with them.

use test_strings::Rng;

/// The two inputs of a pair.
pub(super) type Sides = [Vec<u8>; 2];

pub(super) const DNA: &[u8] = b"ACGT";

/// Uniform symbols from `alphabet`.
pub(super) fn letters(rng: &mut Rng, len: usize, alphabet: &[u8]) -> Vec<u8> {
    (0..len).map(|_| alphabet[rng.below(alphabet.len())]).collect()
}

/// A copy of `bases` with one mutation in `spacing` on average; a fifth are insertions or deletions.
pub(super) fn diverged(rng: &mut Rng, bases: &[u8], spacing: usize) -> Vec<u8> {
    let mut copy = Vec::with_capacity(bases.len());
    for &base in bases {
        match rng.below(10 * spacing) {
            0 => {}
            1 => copy.extend([base, DNA[rng.below(4)]]),
            2..10 => copy.extend(DNA.iter().filter(|&&other| other != base).nth(rng.below(3))),
            _ => copy.push(base),
        }
    }
    copy
}

/// Two overlapping substrings of a binary word. In each, `marks` positions are overwritten with a
/// letter that the other lacks.
pub(super) fn marked_cuts(
    rng: &mut Rng,
    word: fn(usize) -> Vec<u8>,
    len: usize,
    marks: usize,
) -> Sides {
    let shift = len / 3;
    let word = word(len + shift);
    [(0, b'x'), (shift, b'y')].map(|(start, mark)| {
        let mut cut: Vec<u8> = word[start..][..len].iter().map(|bit| b'a' + bit).collect();
        for _ in 0..marks {
            cut[rng.below(len)] = mark;
        }
        cut
    })
}

/// Two Fibonacci words with 300 edits each.
pub(super) fn fibonacci(rng: &mut Rng, len: usize) -> Sides {
    marked_cuts(rng, test_strings::fibonacci, len, 300)
}

/// Two unrelated sides.
pub(super) fn uniform(rng: &mut Rng, len: usize, alphabet: &[u8]) -> Sides {
    [0, 1].map(|_| letters(rng, len, alphabet))
}

/// Random DNA whose sides share one substring of exactly `shared` bases, at most half of `len`.
pub(super) fn planted(rng: &mut Rng, len: usize, shared: usize) -> Sides {
    let (mut sides, planted) = (uniform(rng, len, DNA), letters(rng, shared, DNA));
    for (side, fence) in sides.iter_mut().zip(DNA) {
        let start = rng.below(len - shared - 2);
        side[start..start + shared + 2].fill(*fence);
        side[start + 1..][..shared].copy_from_slice(&planted);
    }
    sides
}
