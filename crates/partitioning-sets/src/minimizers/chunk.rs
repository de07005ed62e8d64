//! Selecting the minimizers of one chunk of text, which is small enough for the fastest cache.
//!
//! ```text
//! keys                7 3 9 4 8 2 6 5
//! minima of 3 keys    3 3 4 2 2 2
//! choice changes          ^ ^            only these windows look for their minimum's position
//! ```

use core::mem::swap;

use super::kernel::{BLOCK, Block, Kernel, lanes};
use super::keys::KeyFunction;

/// The most symbols in a chunk.
pub(super) const CHUNK: usize = 4096;
/// Passes work on whole blocks, and so read and write past the end. The padding also puts each
/// array at a different offset within its page. That avoids 4K aliasing, in which a load waits for
/// an unrelated store to the same offset of another page.
const PADDED: usize = CHUNK + 11 * BLOCK;

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) gram: usize,
    /// In grams.
    pub(super) window: usize,
    pub(super) keys: KeyFunction,
}

impl Shape {
    /// The symbols in a window.
    pub(super) fn span(&self) -> usize {
        self.gram + self.window - 1
    }
}

#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Buffers {
    /// These first hold the hashes of the grams. They are then used again, for the selected
    /// positions and for the first window that selects each.
    pub(super) numbers: [[u16; PADDED]; 2],
    /// The key of each gram, and two arrays for minima.
    pub(super) keys: [[u8; PADDED]; 3],
}

impl Buffers {
    #[inline]
    pub(super) fn new() -> Self {
        Self { numbers: [[0; _]; _], keys: [[0; _]; _] }
    }
}

/// Returns the number of selected positions. `chunk` holds at least one window.
#[inline(always)]
pub(super) fn select(
    kernel: impl Kernel,
    shape: &Shape,
    chunk: &[u8],
    symbol_bytes: usize,
    buffers: &mut Buffers,
) -> usize {
    let Buffers { numbers: [positions, windows], keys: [keys, first, second] } = buffers;
    shape.keys.fill(chunk, symbol_bytes, [positions, windows], keys);
    let grams = chunk.len() / symbol_bytes + 1 - shape.gram;
    let minima = window_minima(keys, grams, shape.window, first, second);

    let (slides, usual, mut count) = (grams - shape.window, 3 * BLOCK / (shape.window + 4), 1);
    windows[0] = 0;
    for start in (0..slides).step_by(BLOCK) {
        // Sliding the window by one changes its choice if the minimum changes, or if the key that
        // leaves the window was the minimum.
        let before = block(minima, start);
        let mut changes = !kernel.equal(before, block(minima, start + 1))
            | kernel.equal(before, block(keys, start));
        changes &= u64::MAX >> (start + BLOCK).saturating_sub(slides);
        let list = windows[count..].first_chunk_mut().expect("the arrays are padded");
        kernel.list_ones(changes, start as u16 + 1, usual, list);
        count += changes.count_ones() as usize;
    }
    for (position, &window) in positions.iter_mut().zip(&windows[..count]) {
        // The remainder changes nothing, but spares the checks of the bounds.
        let window = usize::from(window) % CHUNK;
        *position = leftmost(kernel, keys, window, minima[window]);
    }
    count
}

#[inline(always)]
fn block(keys: &[u8; PADDED], start: usize) -> &Block {
    keys[start..].first_chunk().expect("the arrays are padded")
}

/// Where `key` next occurs from `start` on. It does occur.
#[inline(always)]
fn leftmost(kernel: impl Kernel, keys: &[u8; PADDED], mut start: usize, key: u8) -> u16 {
    loop {
        match kernel.holding(block(keys, start), key) {
            0 => start += BLOCK,
            bits => return (start + bits.trailing_zeros() as usize) as u16,
        }
    }
}

/// Each pass takes minima of four times as many keys as the one before.
#[inline(always)]
fn window_minima<'a>(
    keys: &[u8; PADDED],
    grams: usize,
    window: usize,
    mut minima: &'a mut [u8; PADDED],
    mut spare: &'a mut [u8; PADDED],
) -> &'a [u8; PADDED] {
    let mut width = widen_minima(keys, 1, window, grams, minima);
    while width < window {
        width = widen_minima(minima, width, window, grams, spare);
        swap(&mut minima, &mut spare);
    }
    minima
}

/// From minima of `width` keys to minima of more, up to `goal`. Returns the new width.
#[inline(always)]
fn widen_minima(from: &[u8], width: usize, goal: usize, grams: usize, out: &mut [u8]) -> usize {
    let next = goal.min(4 * width);
    let out = &mut out[..(grams + 1 - next).next_multiple_of(BLOCK)];
    let len = out.len();
    let part = |index: usize| {
        from[(index * width).min(next - width)..][..len].as_chunks::<BLOCK>().0.iter()
    };
    let parts = part(0).zip(part(1)).zip(part(2).zip(part(3)));
    for (out, ((a, b), (c, d))) in out.as_chunks_mut::<BLOCK>().0.iter_mut().zip(parts) {
        *out = lanes(|i| a[i].min(b[i]).min(c[i].min(d[i])));
    }
    next
}
