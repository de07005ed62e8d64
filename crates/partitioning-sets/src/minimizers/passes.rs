//! The passes over one chunk of text. Their loops are plain, so that the compiler vectorises them
//! for whichever processor it builds them for. The inner ones avoid `array::map`, which some build
//! profiles leave as a call.

use core::mem::swap;

use stringology_core::Symbol;

use crate::seeds::Seeds;

/// Signed, because the oldest vector units only take minima of signed numbers.
pub(super) type Key = i16;

/// A selected position in a chunk, and the first window that selects it.
pub(super) type Choice = [u16; 2];

/// The most symbols in one round of passes.
pub(super) const CHUNK: usize = 4096;
/// Passes and searches handle this many keys at a time, and may read as many past the end.
pub(super) const BLOCK: usize = 64;
/// This also sets the arrays a third of a page apart. Processors take a load for one of a recent store
/// if both lie at the same place in their pages, and make it wait.
const PADDED: usize = CHUNK + 672;

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    gram: usize,
    window: usize,
    /// Odd factors: one to shorten wide symbols, and three for each pass of hashing.
    shortening: u64,
    factors: [[u16; 3]; 5],
}

impl Shape {
    pub(super) fn new(gram: usize, window: usize, seed: u64) -> Self {
        let mut seeds = Seeds::new(seed);
        let factors = [(); 5].map(|()| [(); 3].map(|()| seeds.bits() as u16 | 1));
        Self { gram, window, shortening: seeds.bits() | 1, factors }
    }

    pub(super) fn span(&self) -> usize {
        self.gram + self.window - 1
    }
}

#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Buffers {
    keys: [[Key; PADDED]; 3],
    selected: [Choice; CHUNK],
}

impl Buffers {
    #[inline]
    pub(super) fn new() -> Self {
        Self { keys: [[0; _]; _], selected: [[0; 2]; _] }
    }

    #[cfg(test)]
    pub(super) fn key<S: Symbol>(&mut self, shape: &Shape, gram: &[S]) -> Key {
        let [first, second, _] = &mut self.keys;
        hash_grams(shape, gram, first, second).0[0]
    }
}

/// The two steps that turn comparisons into bits, which compilers do not vectorise well.
pub(super) trait Kernel: Copy {
    /// Bit i tells whether `x[i] == y[i]`.
    fn equal(self, x: &[Key; BLOCK], y: &[Key; BLOCK]) -> u64;

    /// Bit i tells whether `keys[i] == key`.
    fn holding(self, keys: &[Key; BLOCK], key: Key) -> u64;
}

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Kernel for Portable {
    #[inline(always)]
    fn equal(self, x: &[Key; BLOCK], y: &[Key; BLOCK]) -> u64 {
        let flags: [u8; BLOCK] = core::array::from_fn(|index| u8::from(x[index] == y[index]));
        // The product gathers the lowest bits of eight bytes in its top byte.
        let pack = |flags| u64::from_le_bytes(flags).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        flags.as_chunks().0.iter().rev().fold(0, |bits, &eight| bits << 8 | pack(eight))
    }

    #[inline(always)]
    fn holding(self, keys: &[Key; BLOCK], key: Key) -> u64 {
        self.equal(keys, &[key; BLOCK])
    }
}

/// The selected positions of `chunk`, which holds at least one window.
#[inline(always)]
pub(super) fn select<'a, S: Symbol>(
    kernel: impl Kernel,
    shape: &Shape,
    chunk: &[S],
    buffers: &'a mut Buffers,
) -> &'a [Choice] {
    let Buffers { keys: [first, second, third], selected } = buffers;
    let (keys, spare) = hash_grams(shape, chunk, first, second);
    let minima = window_minima(keys, chunk.len() + 1 - shape.gram, shape.window, spare, third);

    let slides = chunk.len() - shape.span();
    selected[0] = [leftmost(kernel, keys, 0, minima[0]), 0];
    let mut count = 1;
    for start in (0..slides).step_by(BLOCK) {
        // A slide changes the choice if the minimum changes, or if its leftmost holder leaves.
        let before = block(minima, start);
        let mut changes = !kernel.equal(before, block(minima, start + 1))
            | kernel.equal(before, block(keys, start));
        changes &= u64::MAX >> (start + BLOCK).saturating_sub(slides);
        while changes != 0 {
            let window = start + changes.trailing_zeros() as usize + 1;
            selected[count % CHUNK] =
                [leftmost(kernel, keys, window, minima[window]), window as u16];
            (count, changes) = (count + 1, changes & (changes - 1));
        }
    }
    &selected[..count]
}

#[inline(always)]
fn block(keys: &[Key], start: usize) -> &[Key; BLOCK] {
    keys[start..].first_chunk().expect("the arrays are padded")
}

/// Where `key` next occurs from `start` on. It does occur.
#[inline(always)]
fn leftmost(kernel: impl Kernel, keys: &[Key], mut start: usize, key: Key) -> u16 {
    loop {
        match kernel.holding(block(keys, start), key) {
            0 => start += BLOCK,
            bits => return (start + bits.trailing_zeros() as usize) as u16,
        }
    }
}

/// Returns the array that holds the key of each gram, and the other array.
#[inline(always)]
fn hash_grams<'a, S: Symbol>(
    shape: &Shape,
    chunk: &[S],
    mut keys: &'a mut [Key],
    mut spare: &'a mut [Key],
) -> (&'a [Key], &'a mut [Key]) {
    let mut factors = shape.factors.iter().copied().cycle();
    let mut next_factors = || factors.next().unwrap_or_default();
    let mut width = 1;
    if size_of::<S>() == 1 {
        let factors = next_factors();
        let widen = |byte: S| byte.to_u64() as u16;
        let rule = |[a, b, c, d]: [S; 4]| mix([widen(a), widen(b), widen(c), widen(d)], factors);
        // The text has no padding, so its last block overlaps the one before.
        let len = chunk.len() - 3;
        let last = len.saturating_sub(BLOCK);
        combine(chunk, [1, 2, 3], &mut keys[..len / BLOCK * BLOCK], rule);
        combine(&chunk[last..], [1, 2, 3], &mut keys[last..len], rule);
        width = 4;
    } else {
        for (key, symbol) in keys.iter_mut().zip(chunk) {
            *key = shorten(*symbol, shape.shortening);
        }
    }
    while width < shape.gram {
        let (offsets, factors) = (offsets(width, shape.gram), next_factors());
        width += offsets[2];
        let len = (chunk.len() + 1 - width).next_multiple_of(BLOCK);
        let rule = |[a, b, c, d]: [Key; 4]| mix([a as u16, b as u16, c as u16, d as u16], factors);
        combine(keys, offsets, &mut spare[..len], rule);
        swap(&mut keys, &mut spare);
    }
    (keys, spare)
}

#[inline(always)]
fn window_minima<'a>(
    keys: &[Key],
    grams: usize,
    window: usize,
    mut minima: &'a mut [Key],
    mut spare: &'a mut [Key],
) -> &'a [Key] {
    let least = |[a, b, c, d]: [Key; 4]| a.min(b).min(c.min(d));
    let mut width = window.min(4);
    let len = |width: usize| (grams + 1 - width).next_multiple_of(BLOCK);
    combine(keys, offsets(1, window), &mut minima[..len(width)], least);
    while width < window {
        let offsets = offsets(width, window);
        width += offsets[2];
        combine(minima, offsets, &mut spare[..len(width)], least);
        swap(&mut minima, &mut spare);
    }
    minima
}

/// Where three more ranges of `width` start, to cover as much as they can of `goal` and no more.
#[inline(always)]
fn offsets(width: usize, goal: usize) -> [usize; 3] {
    [1, 2, 3].map(|part| (part * width).min(goal - width))
}

/// Sets each of `out` from the entry of `from` at its index and the three at `offsets` from that.
#[inline(always)]
fn combine<T: Copy>(
    from: &[T],
    offsets: [usize; 3],
    out: &mut [Key],
    rule: impl Fn([T; 4]) -> Key,
) {
    let (len, part) = (out.len(), |offset: usize| &from[offset..]);
    let (a, b) = (&from[..len], &part(offsets[0])[..len]);
    let (c, d) = (&part(offsets[1])[..len], &part(offsets[2])[..len]);
    for index in 0..len {
        out[index] = rule([a[index], b[index], c[index], d[index]]);
    }
}

/// The shift keeps the hash from being linear, which regular texts such as Thue–Morse would defeat.
#[inline(always)]
fn mix([a, b, c, d]: [u16; 4], factors: [u16; 3]) -> Key {
    let sum = (a.wrapping_mul(factors[0]).wrapping_add(b.wrapping_mul(factors[1])))
        .wrapping_add(c.wrapping_mul(factors[2]).wrapping_add(d));
    (sum ^ (sum >> 7)) as Key
}

#[inline(always)]
fn shorten<S: Symbol>(symbol: S, factor: u64) -> Key {
    match size_of::<S>() {
        8 => (symbol.to_u64().wrapping_mul(factor) >> 48) as Key,
        _ => {
            let product = (symbol.to_u64() as u32).wrapping_mul(factor as u32);
            (product >> 16) as Key
        }
    }
}
