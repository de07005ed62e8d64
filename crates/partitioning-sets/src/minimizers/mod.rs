//! Plain minimizers for short windows, at a few cycles for every sixteen symbols.
//!
//! Everything is done by passes over an array of 16-bit keys, which a vector unit handles many at
//! a time. A pass combines four entries, so it quadruples the range that each entry stands for:
//! first to hash ever longer fragments up to the gram, then to take minima up to the window.

mod passes;
#[cfg(target_arch = "x86_64")]
mod x86;

use core::fmt;
use core::ops::Range;

use stringology_core::Symbol;

use passes::{BLOCK, Buffers, CHUNK, Choice, Portable, Shape};

/// Selects, in each window of consecutive grams, the leftmost gram with the least seeded hash.
///
/// Equal windows select the same offset, and about 2 in `window + 1` positions are selected. This
/// is no [`PartitioningSet`](crate::PartitioningSet): in a run it selects once in every period, so
/// pass it the text between [runs](stringology_core::runs). The value holds 41 KiB of working space.
///
/// ```
/// use partitioning_sets::Minimizers;
///
/// let mut minimizers = Minimizers::new(8, 10, 1).unwrap();
/// let mut positions = Vec::new();
/// minimizers.for_each(b"a text of some thirty-odd letters", |at, _| positions.push(at));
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

    /// Calls `emit` with the start of each selected gram, once and in increasing order, and with the
    /// starts of the windows that select it. It takes O(log span) steps a symbol.
    #[inline]
    pub fn for_each<S: Symbol>(&mut self, text: &[S], mut emit: impl FnMut(usize, Range<usize>)) {
        let span = self.shape.span();
        let windows = (text.len() + 1).saturating_sub(span);
        // A position waits for the next one, whose first window ends its own.
        let (mut waiting, mut since) = (0, 0);
        // Short chunks keep the arrays in the first-level cache, but chunks overlap by a span.
        let chunk = (12 * span).next_multiple_of(BLOCK).clamp(CHUNK / 4, CHUNK);
        for start in (0..windows).step_by(chunk + 1 - span) {
            let mut selected = self.select(&text[start..text.len().min(start + chunk)]);
            let first = start + usize::from(selected[0][0]);
            if start == 0 || first == waiting {
                (waiting, selected) = (first, &selected[1..]);
            }
            for choice in selected {
                let [position, window] = choice.map(|offset| start + usize::from(offset));
                emit(waiting, since..window);
                (waiting, since) = (position, window);
            }
        }
        if windows > 0 {
            emit(waiting, since..windows);
        }
    }

    /// The positions in a chunk that holds at least one window.
    fn select<S: Symbol>(&mut self, chunk: &[S]) -> &[Choice] {
        S::tally(chunk.len());
        #[cfg(target_arch = "x86_64")]
        if let Some(kernel) = x86::Avx512::detect() {
            return kernel.select(&self.shape, chunk, &mut self.buffers);
        } else if let Some(kernel) = x86::Avx2::detect() {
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
        minimizers.for_each(text, |position, _| positions.push(position));
        positions
    }

    fn check<S: Symbol>(rng: &mut Rng, text: &[S]) {
        let most = [3, 40, 500][rng.below(3)];
        let (gram, window) = (4 + rng.below(most), 1 + rng.below(most));
        let mut minimizers = Minimizers::new(gram, window, rng.bits()).unwrap();
        let (shape, mut buffers) = (minimizers.shape, Buffers::new());
        let keys: Vec<_> = text.windows(gram).map(|gram| buffers.key(&shape, gram)).collect();
        let least = |start: usize| (start..start + window).min_by_key(|&at| keys[at]).unwrap();
        let expected: Vec<_> = (0..keys.windows(window).len()).map(least).collect();
        let mut chosen = Vec::new();
        minimizers.for_each(text, |position, windows| {
            assert!(windows.start == chosen.len() && chosen.last() != Some(&position));
            chosen.resize(windows.end, position);
        });
        assert_eq!(chosen, expected, "{shape:?}");
        if (shape.span()..=CHUNK).contains(&text.len()) {
            let expected = minimizers.select(text);
            assert_eq!(passes::select(Portable, &shape, text, &mut buffers), expected);
            #[cfg(target_arch = "x86_64")]
            if let Some(kernel) = x86::Avx2::detect() {
                assert_eq!(kernel.select(&shape, text, &mut buffers), expected);
            }
        }
    }

    #[test]
    fn all_kernels_take_the_leftmost_least_key_of_each_window() {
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
