//! Summarises a context without hashing, for the deterministic engines.
//!
//! It gives each symbol a short code and packs as many codes as fit: for DNA, two bits a base. So
//! it groups the anchors by their first symbols, as the top levels of their trie would.

use crate::Symbol;

/// So many symbols of a text are read to learn its alphabet.
const SAMPLED_SYMBOLS: usize = 4096;

/// Symbols that share a code only make the groups larger, so the codes need not be distinct.
#[derive(Clone, Copy)]
pub(super) struct PrefixPacker {
    /// For each value of a symbol's low byte, its rank among those seen.
    codes: [u8; 256],
    code_bits: u32,
    len: usize,
}

impl PrefixPacker {
    /// Packs up to `context` symbols into at most `bits` bits, with codes that suit `text`.
    pub(super) fn new<S: Symbol>(text: &[S], context: usize, bits: u32) -> Self {
        let mut seen = [false; 256];
        for symbol in text.iter().step_by(text.len() / SAMPLED_SYMBOLS + 1) {
            seen[usize::from(symbol.to_u64() as u8)] = true;
        }
        let (mut codes, mut count) = ([0; 256], 0u32);
        for (code, _) in codes.iter_mut().zip(seen).filter(|&(_, seen)| seen) {
            (*code, count) = (count as u8, count + 1);
        }
        let code_bits = count.max(2).next_power_of_two().ilog2();
        Self { codes, code_bits, len: context.min((bits / code_bits) as usize) }
    }

    /// The codes from `start` on, in the high bits of a word.
    #[inline]
    pub(super) fn pack<S: Symbol>(&self, text: &[S], start: usize) -> u64 {
        S::tally(self.len);
        S::touch(&text[start..], self.len);
        let code = |symbol: &S| u64::from(self.codes[usize::from(symbol.to_u64() as u8)]);
        let symbols = text[start..][..self.len].iter();
        symbols.fold(0, |word, symbol| (word | code(symbol)).rotate_right(self.code_bits))
    }
}
