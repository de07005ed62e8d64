//! Skipping most of the long side of an overlap whose other side is short.
//!
//! Every gram of the short side goes into a Bloom filter. A window can only have a copy there if
//! all its grams are in the filter. So the long side is probed on a grid that puts one probe in
//! each window. From a hit (`+`), further probes walk outwards until they miss (`-`):
//!
//! ```text
//! long side    ------------------------------------------------
//! grid         -           -           +           -
//! walk                            -  + + +  +  -
//! candidate                        [--------------]
//! ```
//!
//! Only candidates as long as a window are searched for anchors. No window with a copy is left out.
//!
//! If that filter would be too large, it holds only the short side's anchors, which are fewer by the
//! factor of their spacing. All anchors of the long side are then selected, but few are kept.

use std::ops::Range;

use lcs_runtime::{Filter, Step, prefetch};

use crate::Symbol;
use crate::text::GramHasher;

/// Against a short side, grams of this many bytes seldom hit by chance. Shorter ones allow a longer
/// step.
const GRAM_BYTES: usize = 32;
/// So many grams are hashed before any is looked up, so that their loads overlap.
const BATCH: usize = 64;
/// How far ahead of the probes the text is loaded.
const PREFETCHED_BYTES: usize = 2048;

pub(crate) struct Sieve {
    filter: Filter,
    hasher: GramHasher,
    window: usize,
    pub(crate) holds: Holds,
}

/// What the filter holds of the short side.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Holds {
    Grams,
    Anchors,
}

impl Sieve {
    /// With a filter for so many `hashes`. Grams have at most `gram` symbols.
    pub(crate) fn new<S>(
        holds: Holds,
        hashes: usize,
        gram: usize,
        window: usize,
        seed: u64,
    ) -> Step<Self> {
        let hasher = GramHasher::new(gram.min(GRAM_BYTES / size_of::<S>()), seed);
        Ok(Self { filter: Filter::new(hashes)?, hasher, window, holds })
    }

    /// Takes the hashes of some anchors of the short side.
    pub(crate) fn insert_anchors(&self, hashes: &[u64]) {
        hashes.iter().for_each(|&hash| self.filter.prefetch(hash));
        hashes.iter().for_each(|&hash| self.filter.insert(hash));
    }

    /// Moves the anchors that the short side may have to the front, with their hashes, and returns
    /// their number.
    pub(crate) fn sift_anchors(&self, anchors: &mut [u64], hashes: &mut [u64]) -> usize {
        hashes[..anchors.len()].iter().for_each(|&hash| self.filter.prefetch(hash));
        let mut kept = 0;
        for index in 0..anchors.len() {
            (anchors[kept], hashes[kept]) = (anchors[index], hashes[index]);
            kept += usize::from(self.filter.may_contain(hashes[index]));
        }
        kept
    }

    /// Takes a fragment of the short side.
    pub(crate) fn insert<S: Symbol>(&self, text: &[S]) {
        self.for_each_gram(text, 1, &mut |_, hashes| {
            hashes.iter().for_each(|&hash| self.filter.insert(hash));
        });
    }

    /// Passes on ranges of `text` that hold, once each, all its windows that are in the short side.
    pub(crate) fn candidates<S: Symbol>(&self, text: &[S], emit: &mut dyn FnMut(Range<usize>)) {
        let gram = self.hasher.len;
        let step = self.window - gram + 1;
        let stride = gram.div_ceil(2).min(step);
        let misses = |&start: &usize| !self.filter.may_contain(self.hasher.hash(text, start));
        // The windows that start before this are decided.
        let mut undecided = 0;
        self.for_each_gram(text, step, &mut |starts, hashes| {
            for (&probe, &hash) in starts.iter().zip(hashes) {
                if !self.filter.may_contain(hash) || probe < undecided {
                    continue;
                }
                let first = undecided.max(probe + 1 - step);
                let left = (first..=probe).rev().step_by(stride).skip(1).find(misses);
                let right = (probe + stride..=text.len() - gram).step_by(stride).find(misses);
                let start = left.map_or(first, |miss| miss + 1);
                let end = right.map_or(text.len(), |miss| miss + gram - 1);
                undecided = right.map_or(text.len(), |miss| miss + 1);
                if end - start >= self.window {
                    emit(start..end);
                }
            }
        });
    }

    /// Passes on, in batches, the starts and hashes of the grams at `step` − 1, 2·`step` − 1, and
    /// so on.
    fn for_each_gram<S: Symbol>(
        &self,
        text: &[S],
        step: usize,
        visit: &mut dyn FnMut(&[usize], &[u64]),
    ) {
        let count = (text.len() + 1).saturating_sub(self.hasher.len) / step;
        let (mut starts, mut hashes) = ([0; BATCH], [0; BATCH]);
        for first in (0..count).step_by(BATCH) {
            let len = BATCH.min(count - first);
            for (index, start) in starts[..len].iter_mut().enumerate() {
                *start = (first + index + 1) * step - 1;
            }
            self.hasher.hash_each(text, &starts[..len], |index, hash| {
                hashes[index % BATCH] = hash;
                self.filter.prefetch(hash);
                prefetch(text, starts[index % BATCH] + PREFETCHED_BYTES / size_of::<S>());
            });
            visit(&starts[..len], &hashes[..len]);
        }
    }
}

#[test]
fn candidates_hold_each_shared_window_once_and_little_else() {
    use test_strings::{Rng, random};

    for seed in 0..200 {
        let rng = &mut Rng::new(seed);
        let (long, window) = (random(rng, 3000, 200), 8 + rng.below(90));
        let starts = [0, rng.below(2800), rng.below(2800), 3000 - window];
        let shared = starts.map(|start| start..(start + window + rng.below(60)).min(3000));
        let sieve =
            Sieve::new::<u8>(Holds::Grams, 5000, 4 + rng.below(window - 3), window, seed).unwrap();
        shared.iter().for_each(|range| sieve.insert(&long[range.clone()]));
        let mut times = vec![0; long.len()];
        sieve.candidates(&long, &mut |range| {
            times[range.start..=range.end - window].iter_mut().for_each(|times| *times += 1);
        });
        let mut shared_windows =
            shared.into_iter().flat_map(|range| range.start..=range.end - window);
        assert!(shared_windows.all(|start| times[start] == 1), "seed {seed}");
        assert!(times.iter().sum::<usize>() < 600, "seed {seed}");
    }
}
