//! A one-byte key for every gram of a chunk, by passes that hash ever longer fragments.
//!
//! Each pass hashes four or five entries of the one before. Hashes have 16 bits until the last
//! step. In a text of bytes, each pair of bytes serves as a 16-bit entry without being hashed. So
//! the grams at even positions and those at odd positions are hashed separately. If the length of a
//! gram is odd, its key ignores its last byte.
//!
//! The loops are plain, so that the compiler vectorises them for whichever processor it builds them
//! for.

use core::mem::swap;

use super::kernel::{BLOCK, lanes};
use crate::seeds::Seeds;

/// Up to this many grams in a window, 256 equally likely keys seldom tie for the minimum.
const MOST_EVENLY_KEYED: usize = 128;

/// Loops take this many hashes at a time. Lengths are rounded up to it, so no scalar loop is needed
/// for a remainder.
const LANES: usize = BLOCK / 2;

/// A seeded hash function for grams of one length.
#[derive(Clone, Copy, Debug)]
pub(super) struct KeyFunction {
    gram: usize,
    /// Whether small keys are made rare, so that even a long window seldom has a tie for its least
    /// key.
    is_skewed: bool,
    /// Odd factors: one to shorten wide symbols, and four for each pass.
    shortening: u64,
    factors: [[u16; 4]; 5],
}

impl KeyFunction {
    pub(super) fn new(gram: usize, window: usize, seed: u64) -> Self {
        let mut seeds = Seeds::new(seed);
        let factors = [(); 5].map(|()| [(); 4].map(|()| seeds.bits() as u16 | 1));
        Self { gram, is_skewed: window > MOST_EVENLY_KEYED, shortening: seeds.bits() | 1, factors }
    }

    /// Starts `keys` with the key of each gram of `text`, whose symbols have `symbol_bytes` each.
    /// Every array has an entry for each symbol, and at least four blocks more.
    #[inline(always)]
    pub(super) fn fill(
        &self,
        text: &[u8],
        symbol_bytes: usize,
        [first, second]: [&mut [u16]; 2],
        keys: &mut [u8],
    ) {
        let symbols = text.len() / symbol_bytes;
        let grams = (symbols + 1 - self.gram).next_multiple_of(BLOCK);
        if symbol_bytes > 1 {
            self.shorten(text, symbol_bytes, first);
            let hashes = self.widen(first, second, symbols, 1, self.gram);
            return match self.is_skewed {
                true => narrow(hashes, &mut keys[..grams], skewed),
                false => narrow(hashes, &mut keys[..grams], even),
            };
        }
        let (pairs, half) = (self.gram / 2, first.len() / 2 / BLOCK * BLOCK);
        let mut hashes: [&[u16]; 2] = [&[]; 2];
        let halves = first.chunks_exact_mut(half).zip(second.chunks_exact_mut(half));
        for (parity, (first, second)) in halves.take(2).enumerate() {
            let entries = text[parity..].as_chunks().0;
            let len = entries.len() + 1 - next_width(1, pairs);
            // The text has no padding, so its last entries are hashed from a copy that has.
            let (whole, mut last) = (len / LANES * LANES, [[0; 2]; LANES + 4]);
            last[..entries.len() - whole].copy_from_slice(&entries[whole..]);
            self.pass(entries, u16::from_le_bytes, 1, pairs, &mut first[..whole]);
            self.pass(&last, u16::from_le_bytes, 1, pairs, &mut first[whole..][..LANES]);
            hashes[parity] = self.widen(first, second, entries.len(), next_width(1, pairs), pairs);
        }
        match self.is_skewed {
            true => interleave(hashes, &mut keys[..grams], skewed),
            false => interleave(hashes, &mut keys[..grams], even),
        }
    }

    /// From hashes of `width` entries to hashes of `goal` entries, of `len` in all.
    #[inline(always)]
    fn widen<'a>(
        &self,
        mut hashes: &'a mut [u16],
        mut spare: &'a mut [u16],
        len: usize,
        mut width: usize,
        goal: usize,
    ) -> &'a [u16] {
        while width < goal {
            let next = next_width(width, goal);
            let out = &mut spare[..(len + 1 - next).next_multiple_of(LANES)];
            self.pass(hashes, |hash| hash, width, goal, out);
            swap(&mut hashes, &mut spare);
            width = next;
        }
        hashes
    }

    /// From hashes of `width` entries to hashes of [`next_width`].
    #[inline(always)]
    fn pass<T: Copy>(
        &self,
        from: &[T],
        read: impl Fn(T) -> u16,
        width: usize,
        goal: usize,
        out: &mut [u16],
    ) {
        let (len, next) = (out.len(), next_width(width, goal));
        let [p, q, r, s] = self.factors[width.ilog2() as usize / 2];
        let part = |index: usize| {
            from[(index * width).min(next - width)..][..len].as_chunks::<LANES>().0.iter()
        };
        let sum = |a: T, b: T, c: T, d: T| {
            (read(a).wrapping_mul(p).wrapping_add(read(b).wrapping_mul(q)))
                .wrapping_add(read(c).wrapping_mul(r).wrapping_add(read(d)))
        };
        // The shift keeps the hash from being linear, which regular texts such as Thue–Morse defeat.
        let mix = |sum: u16| sum ^ (sum >> 7);
        let outs = out.as_chunks_mut::<LANES>().0.iter_mut();
        let four = outs.zip(part(0).zip(part(1)).zip(part(2).zip(part(3))));
        if next > 4 * width {
            for ((out, ((a, b), (c, d))), e) in four.zip(part(4)) {
                *out = lanes(|i| {
                    mix(sum(a[i], b[i], c[i], d[i]).wrapping_add(read(e[i]).wrapping_mul(s)))
                });
            }
        } else {
            for (out, ((a, b), (c, d))) in four {
                *out = lanes(|i| mix(sum(a[i], b[i], c[i], d[i])));
            }
        }
    }

    /// Hashes each wide symbol to 16 bits.
    #[inline(always)]
    fn shorten(&self, text: &[u8], symbol_bytes: usize, out: &mut [u16]) {
        let short = |symbol: u32| (symbol.wrapping_mul(self.shortening as u32) >> 16) as u16;
        let long = |symbol: u64| (symbol.wrapping_mul(self.shortening) >> 48) as u16;
        match symbol_bytes {
            2 => map(text.as_chunks().0, out, |bytes| short(u16::from_ne_bytes(bytes).into())),
            4 => map(text.as_chunks().0, out, |bytes| short(u32::from_ne_bytes(bytes))),
            _ => map(text.as_chunks().0, out, |bytes| long(u64::from_ne_bytes(bytes))),
        }
    }
}

/// A pass joins four hashes, or five if that can save a later pass.
#[inline(always)]
fn next_width(width: usize, goal: usize) -> usize {
    let parts = if matches!(goal.div_ceil(width), 5 | 17..=25) { 5 } else { 4 };
    goal.min(parts * width)
}

#[inline(always)]
fn even(hash: u16) -> u16 {
    hash >> 8
}

/// Three quarters of the keys go to the lowest tenth of the hashes.
#[inline(always)]
fn skewed(hash: u16) -> u16 {
    // The oldest vector units only take minima of signed numbers.
    ((hash >> 5) as i16).min(192 + (hash >> 10) as i16) as u16
}

#[inline(always)]
fn map<T: Copy, U>(from: &[T], out: &mut [U], rule: impl Fn(T) -> U) {
    for (entry, &value) in out.iter_mut().zip(from) {
        *entry = rule(value);
    }
}

#[inline(always)]
fn narrow(hashes: &[u16], keys: &mut [u8], key: impl Fn(u16) -> u16) {
    map(hashes, keys, |hash| key(hash) as u8);
}

#[inline(always)]
fn interleave([even, odd]: [&[u16]; 2], keys: &mut [u8], key: impl Fn(u16) -> u16) {
    for (both, (&even, &odd)) in keys.as_chunks_mut().0.iter_mut().zip(even.iter().zip(odd)) {
        *both = (key(even) | key(odd) << 8).to_le_bytes();
    }
}
