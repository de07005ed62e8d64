//! Plain minimizers for short windows, at a few cycles for every sixteen symbols.
//!
//! Everything is done by passes over an array of 16-bit keys, which a vector unit handles many at
//! a time. A pass combines four entries, so it quadruples the range that each entry stands for:
//! first to hash ever longer fragments up to the gram, then to take minima up to the window.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod passes;

use core::fmt;

use stringology_core::Symbol;

use passes::{Buffers, CHUNK, Portable, Shape};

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
/// minimizers.for_each_position(b"a text of some thirty-odd letters", |at| positions.push(at));
/// assert!(positions.windows(2).all(|pair| (1..=10).contains(&(pair[1] - pair[0]))));
/// ```
#[derive(Clone)]
pub struct Minimizers {
    shape: Shape,
    buffers: Buffers,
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
        (gram >= Self::MIN_GRAM && span <= Self::MAX_SPAN)
            .then(|| Self { shape: Shape::new(gram, window, seed), buffers: Buffers::new() })
    }

    /// Calls `emit` with the start of each selected gram, once and in increasing order. It takes
    /// O(log span) steps a symbol, and selects nothing in a text that is shorter than one window.
    #[inline]
    pub fn for_each_position<S: Symbol>(&mut self, text: &[S], mut emit: impl FnMut(usize)) {
        let (span, mut previous) = (self.shape.span(), usize::MAX);
        let windows = (text.len() + 1).saturating_sub(span);
        for start in (0..windows).step_by(CHUNK + 1 - span) {
            let selected = self.select(&text[start..text.len().min(start + CHUNK)]);
            // The last window of one chunk and the first of the next may agree.
            let repeated = usize::from(start + usize::from(selected[0]) == previous);
            previous = start + usize::from(selected[selected.len() - 1]);
            selected[repeated..].iter().for_each(|&offset| emit(start + usize::from(offset)));
        }
    }

    /// The positions in a chunk that holds at least one window.
    fn select<S: Symbol>(&mut self, chunk: &[S]) -> &[u16] {
        S::tally(chunk.len());
        #[cfg(target_arch = "x86_64")]
        if let Some(kernel) = avx2::Avx2::detect() {
            return kernel.select(&self.shape, chunk, &mut self.buffers);
        }
        passes::select(Portable, &self.shape, chunk, &mut self.buffers)
    }
}

impl fmt::Debug for Minimizers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Minimizers").field(&self.shape).finish()
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use test_strings::{Rng, any, random};

    use super::*;

    fn positions<S: Symbol>(minimizers: &mut Minimizers, text: &[S]) -> Vec<usize> {
        let mut positions = Vec::new();
        minimizers.for_each_position(text, |position| positions.push(position));
        positions
    }

    fn check<S: Symbol>(rng: &mut Rng, text: &[S]) {
        let most = [3, 40, 500][rng.below(3)];
        let (gram, window) = (4 + rng.below(most), 1 + rng.below(most));
        let mut minimizers = Minimizers::new(gram, window, rng.bits()).unwrap();
        let (shape, mut buffers) = (minimizers.shape, Buffers::new());
        let keys: Vec<_> = text.windows(gram).map(|gram| buffers.key(&shape, gram)).collect();
        let least = |start: usize| (start..start + window).min_by_key(|&at| keys[at]).unwrap();
        let mut expected: Vec<_> = (0..keys.windows(window).len()).map(least).collect();
        expected.dedup();
        assert_eq!(positions(&mut minimizers, text), expected, "{shape:?}");
        if (shape.span()..=CHUNK).contains(&text.len()) {
            let portable = passes::select(Portable, &shape, text, &mut buffers);
            assert!(portable.iter().map(|&at| usize::from(at)).eq(expected), "{shape:?}");
        }
    }

    #[test]
    fn both_kernels_take_the_leftmost_least_key_of_each_window() {
        for seed in 0..120 {
            let rng = &mut Rng::new(seed);
            let len = rng.below([100, 2000, 9000][seed as usize % 3]);
            let text = any(rng, len);
            match seed % 4 {
                0 => check(rng, &text.iter().map(|&s| u64::from(s) << 56).collect::<Vec<_>>()),
                _ => check(rng, &text),
            }
        }
    }

    #[test]
    fn about_two_positions_in_a_window_are_selected() {
        let bits = random(&mut Rng::new(1), 100_000, 2);
        let wide: Vec<_> = bits.iter().map(|&bit| u16::from(bit) << 15).collect();
        for (gram, window) in [(20, 12), (50, 51), (256, 700)] {
            let minimizers = &mut Minimizers::new(gram, window, 0).unwrap();
            for count in [positions(minimizers, &bits).len(), positions(minimizers, &wide).len()] {
                assert!(count * (window + 1) < 230_000, "{count} for {gram} and {window}");
            }
        }
    }
}
