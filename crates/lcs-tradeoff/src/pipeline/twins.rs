//! Anchors of one text with equal surroundings up to the cap are twins: one stands for all.
//! Exact repeats make huge groups of them, which would otherwise be paired piece by piece.

use super::keys::KeyFormat;
use crate::Symbol;
use crate::fingerprint::GramHasher;
use crate::runtime::{ALONE, Workers};

/// So many anchors are tried first, since looking for twins is wasted where there are few.
const TRIAL_LEN: usize = 512;

pub(super) struct Twins<'a, S> {
    pub(super) text: &'a [S],
    pub(super) format: KeyFormat,
    pub(super) cap: usize,
    pub(super) seed: u64,
}

impl<S: Symbol> Twins<'_, S> {
    /// Reorders one side of a group, and returns a sorted prefix that stands for all of it.
    pub(super) fn representatives<'k>(&self, keys: &'k mut [u64], workers: &Workers) -> &'k [u64] {
        let trial = keys.first_chunk::<TRIAL_LEN>().filter(|_| self.format.uses_hashing());
        let has_twins =
            |mut trial: [u64; TRIAL_LEN]| self.partition(&mut trial, &ALONE) < TRIAL_LEN / 2;
        let len = if trial.copied().is_some_and(has_twins) {
            self.partition(keys, workers)
        } else {
            keys.len()
        };
        keys[..len].sort_unstable();
        &keys[..len]
    }

    /// Moves one of each set of twins to the front, and returns how many that is.
    fn partition(&self, keys: &mut [u64], workers: &Workers) -> usize {
        let (format, group) = (self.format, self.format.group(keys[0]));
        let hasher = GramHasher::new(2 * self.cap, self.seed);
        let window = |key: u64| {
            let start = format.position(key).checked_sub(self.cap)?;
            self.text.get(start..start + 2 * self.cap)
        };
        // While they are sorted, the keys hold the hash of their window in place of their group.
        let nanos = keys.len().saturating_mul(self.cap) / 4;
        workers.run(keys.chunks_mut(TRIAL_LEN * 8), nanos, |keys| {
            for key in keys {
                *key =
                    format.regrouped(*key, window(*key).map_or(0, |window| hasher.hash(window, 0)));
            }
        });
        keys.sort_unstable();
        let mut kept = 1;
        for index in 1..keys.len() {
            let (last, key) = (keys[kept - 1], keys[index]);
            S::tally(2 * self.cap);
            if format.group(last) != format.group(key)
                || window(key).is_none()
                || window(last) != window(key)
            {
                keys.swap(kept, index);
                kept += 1;
            }
        }
        keys.iter_mut().for_each(|key| *key = format.regrouped(*key, group));
        kept
    }
}
