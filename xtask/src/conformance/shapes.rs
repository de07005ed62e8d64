//! Large pairs whose longest common substring is known by construction.

use stringology_core::Counted;
use test_strings::{Rng, fibonacci, mutated, periodic, random, thue_morse};

/// The kind of text. In all but `Random`, the substrings that `auto` samples occur many times.
#[derive(Clone, Copy, Debug)]
pub(super) enum Shape {
    Random,
    Fibonacci,
    ThueMorse,
    Zeros,
    /// Zeros with a one about every L/16 symbols: too often for runs to form.
    SparseMarks,
    /// A unit of 2L/5 symbols: too long for the period of a run.
    Tandem,
    /// 60 copies a side: just too few for `auto` to treat a substring as frequent, which takes 63.
    NearCopies,
}

impl Shape {
    pub(super) const ALL: [Self; 7] = [
        Self::Random,
        Self::Fibonacci,
        Self::ThueMorse,
        Self::Zeros,
        Self::SparseMarks,
        Self::Tandem,
        Self::NearCopies,
    ];

    /// Two texts of `total_len` symbols in all, whose longest common substring has `shared`.
    ///
    /// Each text is broken up by a symbol that the other lacks, at distances below `shared`. Then
    /// one substring of exactly that length is planted in both.
    ///
    /// `shared` is at least 2 and at most an eighth of the total.
    pub(super) fn pair(self, total_len: usize, shared: usize, seed: u64) -> [Vec<u8>; 2] {
        let (rng, len) = (&mut Rng::new(seed), total_len / 2);
        let mut a = self.text(rng, total_len, shared);
        let mut b = a.split_off(len);
        let planted = a[..shared].to_vec();
        for (text, cut) in [(&mut a, 254), (&mut b, 255)] {
            let mut position = rng.below(shared / 2);
            while position < len {
                text[position] = cut;
                position += shared - shared / 8 - rng.below(shared / 2);
            }
            // Near the end, so that a search from the left gains little from meeting it.
            let start = len - shared - 1 - rng.below(len / 16);
            text[start..start + shared].copy_from_slice(&planted);
            (text[start - 1], text[start + shared]) = (cut, cut);
        }
        [a, b]
    }

    fn text(self, rng: &mut Rng, len: usize, shared: usize) -> Vec<u8> {
        match self {
            Self::Random => random(rng, len, 4),
            Self::Fibonacci => fibonacci(len),
            Self::ThueMorse => thue_morse(len),
            Self::Zeros => vec![0; len],
            Self::SparseMarks => mutated(rng, vec![0; len], 32 * len / shared, 2),
            Self::Tandem => periodic(&random(rng, 2 * shared / 5 + 1, 4), len),
            Self::NearCopies => periodic(&random(rng, len.div_ceil(120), 4), len),
        }
    }
}

pub(super) fn counted(text: &[u8]) -> Vec<Counted> {
    text.iter().copied().map(Counted).collect()
}

#[cfg(test)]
mod tests {
    use super::super::oracle::longest_len;
    use super::*;

    #[test]
    fn the_planted_length_is_the_longest() {
        for (shape, seed) in Shape::ALL.into_iter().zip(0..) {
            for shared in [2, 3, 17, 64, 128] {
                let [a, b] = shape.pair(1024, shared, seed);
                assert_eq!(longest_len(&a, &b), shared, "{shape:?}");
            }
        }
    }
}
