//! Shrinks a huge group of anchors by dropping duplicates.
//!
//! A round looks no further than its cap from any anchor. So two anchors of one text whose
//! surroundings are equal that far are *duplicates*: each gives the same length with any partner,
//! and one can represent both. A text of many exact copies has huge groups of them, which would
//! otherwise be paired piece by piece.
//!
//! Duplicates are found by hashing and confirmed on the text. The keys are only reordered, never
//! removed, because the next piece of the other text needs them again.

use lcs_runtime::{MOST_TASKS, Step};
use lcs_windows::GramHasher;
use stringology_core::common_prefix;

use super::keys::KeyFormat;
use crate::Symbol;
use crate::costs::HASHED_SYMBOLS_PER_NANO;
use crate::descent::Round;
use crate::job::Job;

/// A pilot sample of this many anchors is examined first. Unless half of them are duplicates,
/// looking for more would not pay.
const PILOT_LEN: usize = 512;
/// The surroundings that one task hashes add up to about this many symbols.
const SYMBOLS_PER_TASK: usize = 1 << 22;

pub(super) struct Duplicates<'a, S> {
    pub(super) text: &'a [S],
    pub(super) format: KeyFormat,
    pub(super) round: Round,
}

impl<S: Symbol> Duplicates<'_, S> {
    /// Reorders the keys of one side of a group. Returns a sorted prefix of them in which each of
    /// the others has a duplicate.
    pub(super) fn representatives<'k>(&self, job: &Job<S>, keys: &'k mut [u64]) -> Step<&'k [u64]> {
        let Some(&pilot) = keys.first_chunk::<PILOT_LEN>().filter(|_| self.format.uses_hashing())
        else {
            return Ok(keys);
        };
        // Narrow surroundings tell most anchors apart, at a fraction of the cost.
        for reach in [self.round.cap.min(self.round.threshold), self.round.cap] {
            if self.partition(job, &mut { pilot }, reach)? >= PILOT_LEN / 2 {
                return Ok(keys);
            }
        }
        let len = self.partition(job, keys, self.round.cap)?;
        keys[..len].sort_unstable();
        Ok(&keys[..len])
    }

    /// Moves to the front one of each set of anchors that agree for `reach` symbols each way, and
    /// returns how many that is.
    fn partition(&self, job: &Job<S>, keys: &mut [u64], reach: usize) -> Step<usize> {
        let Self { format, text, .. } = *self;
        let group = format.group(keys[0]);
        let hasher = GramHasher::new(2 * reach, job.seed);
        let surroundings = |key: u64| {
            let start = format.position(key).checked_sub(reach)?;
            text.get(start..start + 2 * reach)
        };
        // To bring duplicates together, each key's group is replaced by the hash of its
        // surroundings until the keys have been sorted.
        let task_len = SYMBOLS_PER_TASK.div_ceil(2 * reach).min(8 * PILOT_LEN);
        for superstep in keys.chunks_mut(task_len * MOST_TASKS) {
            job.heartbeat()?;
            let nanos = superstep.len().saturating_mul(2 * reach) / HASHED_SYMBOLS_PER_NANO;
            job.workers.run(superstep.chunks_mut(task_len), nanos, |keys| {
                for key in keys {
                    let hash =
                        surroundings(*key).map_or(0, |surroundings| hasher.hash(surroundings, 0));
                    *key = format.regrouped(*key, hash);
                }
            });
        }
        keys.sort_unstable();
        let mut kept = 1;
        for index in 1..keys.len() {
            if index % task_len == 0 {
                job.heartbeat()?;
            }
            let (last, key) = (keys[kept - 1], keys[index]);
            let is_duplicate = format.group(last) == format.group(key)
                && surroundings(last)
                    .zip(surroundings(key))
                    .is_some_and(|(x, y)| common_prefix(x, y) == x.len());
            if !is_duplicate {
                keys.swap(kept, index);
                kept += 1;
            }
        }
        keys.iter_mut().for_each(|key| *key = format.regrouped(*key, group));
        Ok(kept)
    }
}

#[test]
fn every_surrounding_keeps_a_representative() {
    use std::collections::HashSet;

    use test_strings::{Rng, mutated, periodic};

    let text = mutated(&mut Rng::new(0), periodic(&[0, 1, 2, 3, 4], 20_000), 30, 9);
    let round = Round { threshold: 10, cap: 20 };
    let _ = crate::Search::new().run(&text, &text, |job| {
        let format = KeyFormat::new(job.texts, 1, Some(0));
        let class = super::Class { index: 0, classes: 1 };
        let zeros = (0..text.len()).filter(|&at| text[at] == 0);
        let all: Vec<_> = zeros.filter_map(|at| format.key(&text, 0, at, class)).collect();
        let surroundings = |keys: &[u64]| -> HashSet<_> {
            let around = |at: usize| &text[at.saturating_sub(20)..text.len().min(at + 20)];
            keys.iter().map(|&key| around(format.position(key))).collect()
        };
        let mut keys = all.clone();
        let kept = Duplicates { text: &text, format, round }.representatives(job, &mut keys)?;
        assert!(kept.len() < all.len() / 8 && surroundings(kept) == surroundings(&all));
        // The next piece of the other text needs them all again.
        keys.sort_unstable();
        assert_eq!(keys, all);
        Ok(())
    });
}
