//! Plain minimizers for short windows, at about a cycle a symbol.
//!
//! A sliding minimum takes one step after another, which a vector unit cannot do. So the text is cut
//! into chunks, and each goes through a few passes whose entries are independent: first to give
//! every gram one of 256 [keys], then to find the least key of every window ([chunk]).

mod chunk;
mod kernel;
mod keys;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
#[cfg(target_arch = "x86_64")]
mod x86;

use core::fmt;
use core::ops::Range;

use stringology_core::{Symbol, as_bytes};

use chunk::{Buffers, CHUNK, Shape};
#[cfg(not(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")))]
use kernel::Portable as Baseline;
use keys::KeyFunction;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
use neon::Neon as Baseline;

/// Selects, in each window of consecutive grams, the leftmost gram with the least seeded hash.
///
/// Equal windows select the same offset, and about 2 in `window + 1` positions are selected. This
/// is no [`PartitioningSet`](crate::PartitioningSet): in a run it selects once in every period, so
/// pass it the text between [runs](stringology_core::runs). The value holds 33 KiB of working space.
///
/// ```
/// use partitioning_sets::Minimizers;
///
/// let mut minimizers = Minimizers::new(8, 10, 1).unwrap();
/// let mut positions = Vec::new();
/// minimizers.for_each_batch(b"a text of some thirty-odd letters", |batch| {
///     positions.extend(batch.iter().map(|(position, _)| position));
/// });
/// assert!(positions.windows(2).all(|pair| (1..=10).contains(&(pair[1] - pair[0]))));
/// ```
#[derive(Clone)]
pub struct Minimizers {
    shape: Shape,
    buffers: Buffers,
}

/// Some consecutive selections of [`Minimizers`].
#[derive(Clone, Copy, Debug)]
pub struct Selections<'a> {
    /// What the other fields count from.
    start: usize,
    positions: &'a [u16],
    /// The first window of each position, and one past the last window of the last.
    windows: &'a [u16],
}

impl Selections<'_> {
    /// The most in one batch.
    pub const MAX_LEN: usize = 256;

    /// The start of each selected gram, with the starts of the windows that select it.
    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (usize, Range<usize>)> {
        let Self { start, positions, windows } = *self;
        let at = move |offset: &u16| start + usize::from(*offset);
        let ranges = windows.iter().zip(&windows[1..]);
        (positions.iter().zip(ranges))
            .map(move |(position, (first, end))| (at(position), at(first)..at(end)))
    }
}

impl Minimizers {
    /// The fewest symbols in a gram.
    pub const MIN_GRAM: usize = 4;
    /// The most symbols that a window's grams may cover.
    pub const MAX_SPAN: usize = 1024;

    /// Grams have `gram` symbols and a window has `window` grams. Returns `None` if the window is
    /// empty or these are outside the limits.
    #[inline]
    pub fn new(gram: usize, window: usize, seed: u64) -> Option<Self> {
        let span = gram.checked_add(window.checked_sub(1)?)?;
        (gram >= Self::MIN_GRAM && span <= Self::MAX_SPAN).then(|| {
            let shape = Shape { gram, window, keys: KeyFunction::new(gram, window, seed) };
            Self { shape, buffers: Buffers::new() }
        })
    }

    /// Passes each selected gram to `emit`, once and in increasing order. It takes O(log span) steps
    /// a symbol.
    #[inline]
    pub fn for_each_batch<S: Symbol>(&mut self, text: &[S], mut emit: impl FnMut(Selections)) {
        let (span, mut start) = (self.shape.span(), 0);
        while start + span <= text.len() {
            let chunk = &text[start..text.len().min(start + CHUNK)];
            S::tally(chunk.len());
            S::touch(chunk, chunk.len());
            let mut count = self.select(as_bytes(chunk), size_of::<S>());
            let [positions, windows] = &mut self.buffers.numbers;
            windows[count] = (chunk.len() + 1 - span) as u16;
            // The last position may be selected by later windows too, so the next chunk has it again.
            count -= usize::from(start + chunk.len() < text.len());
            for first in (0..count).step_by(Selections::MAX_LEN) {
                let end = count.min(first + Selections::MAX_LEN);
                let (positions, windows) = (&positions[first..end], &windows[first..=end]);
                emit(Selections { start, positions, windows });
            }
            start += usize::from(windows[count]);
        }
    }

    /// See [`chunk::select`].
    fn select(&mut self, chunk: &[u8], symbol_bytes: usize) -> usize {
        let Self { shape, buffers } = self;
        #[cfg(target_arch = "x86_64")]
        if let Some(kernel) = x86::Avx512::detect() {
            return kernel.select(shape, chunk, symbol_bytes, buffers);
        } else if let Some(kernel) = x86::Avx2::detect() {
            return kernel.select(shape, chunk, symbol_bytes, buffers);
        }
        chunk::select(Baseline, shape, chunk, symbol_bytes, buffers)
    }
}

impl fmt::Debug for Minimizers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Minimizers").field(&self.shape).finish()
    }
}

#[cfg(test)]
mod tests;
