//! A rolling hash: it gives the hash of each gram of a text from the one before, in constant time
//! whatever the length of the grams.

use lcs_runtime::{GOLDEN_RATIO, fold};

use crate::Symbol;

/// A polynomial hash modulo 2⁶⁴. Some texts, such as Thue–Morse words, make it collide for every
/// seed. That costs only time, since every match is confirmed.
#[derive(Clone, Copy)]
pub(super) struct RollingHasher {
    pub(super) gram_len: usize,
    base: u64,
    /// The factor of a gram's first symbol.
    leaving: u64,
}

impl RollingHasher {
    /// `gram_len` is at least 1.
    pub(super) fn new(gram_len: usize, seed: u64) -> Self {
        // The powers of a number that is 5 modulo 8 take longest to repeat.
        let base = (seed ^ GOLDEN_RATIO).wrapping_mul(GOLDEN_RATIO) & !7 | 5;
        let leaving = (0..gram_len).fold(1u64, |power, _| power.wrapping_mul(base));
        Self { gram_len, base, leaving }
    }

    /// The hashes of the grams of `text`, from left to right.
    #[inline(always)]
    pub(super) fn hashes<S: Symbol>(self, text: &[S]) -> impl Iterator<Item = u64> {
        let push = move |sum: u64, symbol| sum.wrapping_add(value(symbol)).wrapping_mul(self.base);
        let (head, rest) = text.split_at(text.len().min(self.gram_len - 1));
        let mut sum = head.iter().copied().fold(0, push);
        S::tally(head.len());
        S::touch(text, text.len());
        rest.iter().zip(text).map(move |(&last, &first)| {
            S::tally(1);
            let hash = push(sum, last);
            sum = hash.wrapping_sub(value(first).wrapping_mul(self.leaving));
            hash ^ (hash >> 32)
        })
    }
}

/// A symbol as a term of the polynomial. Multiplying never moves bits downwards, so symbols that
/// differ only in their high bits would hash poorly. Those bits are first folded into the low ones.
#[inline(always)]
fn value<S: Symbol>(symbol: S) -> u64 {
    if size_of::<S>() <= 2 { symbol.to_u64() } else { fold(symbol.to_u64(), GOLDEN_RATIO) }
}
