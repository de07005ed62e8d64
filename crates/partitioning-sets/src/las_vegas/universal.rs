//! The fingerprint with a proof, for every symbol type.
//!
//! A Karp–Rabin hash modulo the prime 2⁶¹ − 1 separates distinct grams. A random polynomial of
//! degree four then makes the keys 5-wise independent; pairwise independence alone would allow a
//! gram to be least too often, by a logarithmic factor.

use stringology_core::{Symbol, Text};

use super::fingerprint::Fingerprint;
use super::kernel::{Kernel, Key};
use crate::seeds::Seeds;

const PRIME: u64 = (1 << 61) - 1;

/// A number congruent to `a * b` and at most `a + PRIME`. Needs `b <= PRIME`.
#[inline(always)]
fn multiply(a: u64, b: u64) -> u64 {
    // Scaling by 8 splits the product at bit 61 between the two words.
    let product = u128::from(a) * u128::from(b << 3);
    (product >> 64) as u64 + (product as u64 >> 3)
}

#[inline(always)]
fn reduce(value: u64) -> u64 {
    let folded = (value & PRIME) + (value >> 61);
    folded.min(folded.wrapping_sub(PRIME))
}

pub(super) struct Universal<T> {
    text: T,
    gram: usize,
    base: u64,
    /// Minus `base` to the power of `gram`.
    leaving: u64,
    /// The factor of a symbol's upper half, since 64 bits do not fit the field.
    upper_half: u64,
    scrambler: [u64; 5],
}

impl<T: Text> Universal<T> {
    pub(super) fn new(text: T, gram: usize, seed: u64) -> Self {
        let mut seeds = Seeds::new(seed);
        let [base, upper_half, scrambler @ ..] = [(); 7].map(|()| seeds.bits() % PRIME);
        let power = (0..=gram.ilog2()).rev().fold(1, |power, bit| {
            let factor = if gram >> bit & 1 == 1 { base } else { 1 };
            reduce(multiply(multiply(power, power), factor))
        });
        Self { text, gram, base, leaving: PRIME - power, upper_half, scrambler }
    }

    /// The symbol at `index` as a residue below 2⁶¹ + 2³³, and 0 past the end.
    #[inline(always)]
    fn residue(&self, index: usize) -> u64 {
        let value = if index < self.text.len() { self.text.at(index).to_u64() } else { 0 };
        if size_of::<T::Symbol>() < 8 {
            return value;
        }
        multiply(value >> 32, self.upper_half) + (value & u64::from(u32::MAX))
    }
}

impl<T: Text> Fingerprint for Universal<T> {
    type Text = T;
    type State = u64;

    fn text(&self) -> T {
        self.text
    }

    fn start(&self, _: impl Kernel, position: usize, _: &mut [Key]) -> u64 {
        (position..position + self.gram)
            .fold(0, |hash, index| reduce(multiply(hash, self.base) + self.residue(index)))
    }

    fn fill(&self, _: impl Kernel, position: usize, state: &mut u64, keys: &mut [Key]) {
        let [a, b, c, d, e] = self.scrambler;
        let mut hash = *state;
        for (key, index) in keys.iter_mut().zip(position..) {
            // Each step of Horner's rule adds up to 2⁶², so the third must reduce.
            let quadratic = multiply(multiply(a, hash) + b, hash) + c;
            let cubic = reduce(multiply(quadratic, hash) + d);
            *key = reduce(multiply(cubic, hash) + e) as Key;
            let change =
                multiply(self.residue(index), self.leaving) + self.residue(index + self.gram);
            hash = reduce(multiply(hash, self.base) + change);
        }
        *state = hash;
    }
}
