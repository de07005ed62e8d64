//! A seeded hash of short substrings.
//!
//! Hashes only choose which positions get compared. Every match is confirmed on the text, so a
//! collision costs time and nothing else.

use lcs_runtime::{GOLDEN_RATIO, fold};
use stringology_core::{Symbol, as_bytes};

/// Hashes grams, the substrings of one fixed length.
#[derive(Clone, Copy, Debug)]
pub struct GramHasher {
    /// The symbols in a gram.
    pub len: usize,
    keys: [u64; 8],
}

/// `N` is 1, 4 or 8.
#[inline(always)]
fn load<const N: usize>(bytes: &[u8], at: usize) -> u64 {
    // `copy_from_slice` is not always inlined, and its calls would cost more than the hash.
    let bytes = &bytes[at..at + N];
    match N {
        8 => u64::from_le_bytes(bytes.as_chunks().0[0]),
        4 => u32::from_le_bytes(bytes.as_chunks().0[0]).into(),
        _ => bytes[0].into(),
    }
}

impl GramHasher {
    /// `len` is at least 1.
    pub fn new(len: usize, seed: u64) -> Self {
        let mut state = seed;
        let keys = std::array::from_fn(|_| {
            state = state.wrapping_add(GOLDEN_RATIO);
            fold(fold(state, 0xbf58_476d_1ce4_e5b9) ^ GOLDEN_RATIO, 0x94d0_49bb_1331_11eb)
        });
        Self { len, keys }
    }

    /// Calls `each` with the index and the hash of the gram at every one of `starts`.
    #[inline(always)]
    pub fn hash_each<S: Symbol>(
        &self,
        text: &[S],
        starts: &[usize],
        mut each: impl FnMut(usize, u64),
    ) {
        // `hash_bytes` branches on the gram's length. Within each arm that branch is known at
        // compile time, and so drops out of the loop.
        match self.len * size_of::<S>() {
            4..=7 => self.hash_loop::<S, 4, 7>(text, starts, &mut each),
            8..=16 => self.hash_loop::<S, 8, 16>(text, starts, &mut each),
            17..=32 => self.hash_loop::<S, 17, 32>(text, starts, &mut each),
            33..=64 => self.hash_loop::<S, 33, 64>(text, starts, &mut each),
            _ => self.hash_loop::<S, 1, { usize::MAX }>(text, starts, &mut each),
        }
    }

    #[inline(always)]
    fn hash_loop<S: Symbol, const FEWEST_BYTES: usize, const MOST_BYTES: usize>(
        self,
        text: &[S],
        starts: &[usize],
        each: &mut impl FnMut(usize, u64),
    ) {
        S::tally(self.len * starts.len());
        let len = (self.len * size_of::<S>()).clamp(FEWEST_BYTES, MOST_BYTES);
        for (index, &start) in starts.iter().enumerate() {
            S::touch(&text[start..], self.len);
            each(index, self.hash_bytes(&as_bytes(&text[start..])[..len]));
        }
    }

    /// The hash of the gram at `start`, which lies within `text`.
    #[inline]
    pub fn hash<S: Symbol>(&self, text: &[S], start: usize) -> u64 {
        S::tally(self.len);
        S::touch(&text[start..], self.len);
        self.hash_bytes(as_bytes(&text[start..][..self.len]))
    }

    #[inline(always)]
    fn hash_bytes(&self, gram: &[u8]) -> u64 {
        let len = gram.len();
        let mix = |key: usize, x: u64, y: u64| fold(x ^ self.keys[key], y ^ self.keys[key + 1]);
        let words = |key, first, second| mix(key, load::<8>(gram, first), load::<8>(gram, second));
        let pair = |key, at| words(key, at, at + 8);
        // Loads from both ends overlap in the middle, so no length needs masking.
        let mixed = match len {
            ..4 => {
                mix(0, load::<1>(gram, 0) | load::<1>(gram, len / 2) << 8, load::<1>(gram, len - 1))
            }
            4..8 => mix(0, load::<4>(gram, 0), load::<4>(gram, len - 4)),
            8..17 => words(0, 0, len - 8),
            17..33 => pair(0, 0) ^ pair(2, len - 16),
            _ => {
                let mut sum = pair(0, 0) ^ pair(2, 16) ^ pair(4, len - 32) ^ pair(6, len - 16);
                for at in (32..len - 32).step_by(32) {
                    sum = sum.rotate_left(23).wrapping_mul(GOLDEN_RATIO)
                        ^ pair(0, at)
                        ^ pair(2, at + 16);
                }
                sum
            }
        };
        fold(mixed, GOLDEN_RATIO)
    }
}
