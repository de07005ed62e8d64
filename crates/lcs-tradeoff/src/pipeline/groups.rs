//! Solves the anchored problem on one pair of pieces, a group of equal contexts at a time.
//!
//! Ordinary text has many small groups, which threads solve side by side, mostly by comparing each
//! pair directly. Repetitive text has a few huge ones. Each of those is solved alone with the two
//! tries, in pieces of its own if it exceeds their capacity.

use std::ops::Range;

use lcs_runtime::{ALONE, MOST_TASKS, Step, Workers, with_capacity};
use smallvec::SmallVec;
use sparse_suffix_tree::Sorter;

use super::duplicates::Duplicates;
use super::keys::KeyFormat;
use crate::anchors::AnchorTries;
use crate::costs::{
    COMPARED_BYTES_PER_NANO, NANOS_PER_ANCHOR, NANOS_PER_ANCHOR_OF_SMALL_GROUP,
    NANOS_PER_SORTED_KEY, comparison_nanos,
};
use crate::descent::Round;
use crate::extension::Texts;
use crate::job::Job;
use crate::{Match, Symbol};

/// Up to this many pairs for each of its anchors, a group is quicker to compare pair by pair.
const DIRECT_PAIRS_PER_ANCHOR: usize = 3;
/// The most anchors in a superstep. More would gain nothing, and would keep a cancelled search
/// waiting.
const MOST_PER_SUPERSTEP: usize = 1 << 22;

pub(super) struct GroupSolver {
    pub(super) format: KeyFormat,
    pub(super) round: Round,
    pub(super) sorter: Sorter,
    /// The anchors that may be in tries at one time, across all threads.
    pub(super) capacity: usize,
}

impl GroupSolver {
    /// `progress` is the part of the round that these keys stand for.
    pub(super) fn solve<S: Symbol>(
        &self,
        job: &mut Job<S>,
        keys: &mut Vec<u64>,
        progress: Range<f64>,
    ) -> Step {
        S::tally(keys.len() * (keys.len() + 1).ilog2() as usize);
        sort(keys, job.workers);
        // The four anchors of a run often coincide. Two copies of an anchor would be compared with
        // each other all the way to the cap.
        keys.dedup();
        let total = keys.len();
        let report = |job: &Job<S>, solved: f64| {
            job.report(progress.start + (progress.end - progress.start) * solved / total as f64)
        };
        // Early supersteps are small, so that later ones start with a good match to beat.
        let mut superstep_len = (total / 32).max(MOST_TASKS);
        let mut solved = 0;
        while solved < total && job.best.len < self.round.cap {
            report(job, solved as f64)?;
            let rest = &mut keys[solved..];
            let first_len = self.group_end(rest, 0);
            let most = superstep_len.min(self.capacity).min(MOST_PER_SUPERSTEP);
            solved += if first_len > most / 2 {
                let report =
                    |job: &Job<S>, part: f64| report(job, solved as f64 + part * first_len as f64);
                self.solve_large_group(job, &mut rest[..first_len], report)?;
                first_len
            } else {
                self.solve_superstep(job, rest, most)?
            };
            superstep_len = total.min(2 * superstep_len).max(MOST_TASKS);
        }
        Ok(())
    }

    /// Where the group of `keys[index]` ends.
    fn group_end(&self, keys: &[u64], index: usize) -> usize {
        let group = self.format.group(keys[index]);
        index + keys[index..].partition_point(|&key| self.format.group(key) == group)
    }

    fn sides<'k>(&self, group: &'k [u64]) -> [&'k [u64]; 2] {
        group.split_at(group.partition_point(|&key| self.format.is_in_a(key))).into()
    }

    /// Solves the leading groups of `keys` side by side, as many as have up to `most` anchors in
    /// all. Returns the number of anchors solved.
    fn solve_superstep<S: Symbol>(
        &self,
        job: &mut Job<S>,
        keys: &[u64],
        most: usize,
    ) -> Step<usize> {
        let mut tasks = SmallVec::<[(&[u64], Match); MOST_TASKS]>::new();
        let next_group = keys.get(most).map(|&key| self.format.group(key));
        let len = next_group.map_or(keys.len(), |group| keys.partition_point(|&key| key < group));
        let (mut rest, mut bytes) = (&keys[..len], 0);
        while !rest.is_empty() {
            let end = self.group_end(rest, len.div_ceil(MOST_TASKS).min(rest.len()) - 1);
            tasks.push((&rest[..end], Match::default()));
            bytes += AnchorTries::heap_bytes(end);
            rest = &rest[end..];
        }
        // If the tasks' fixed costs do not fit side by side, one thread takes them in turn.
        let fits = bytes <= job.ledger.available();
        let workers = if fits { job.workers } else { &ALONE };
        let _charge = job.ledger.charge(if fits { bytes } else { AnchorTries::heap_bytes(len) });
        let (texts, needed) = (job.texts, job.needed());
        let nanos_per_anchor =
            NANOS_PER_ANCHOR_OF_SMALL_GROUP + self.round.threshold / COMPARED_BYTES_PER_NANO;
        workers.run(tasks.iter_mut(), len.saturating_mul(nanos_per_anchor), |(keys, best)| {
            for group in keys.chunk_by(|&x, &y| self.format.group(x) == self.format.group(y)) {
                if group.len() > 1 && best.len < self.round.cap {
                    let floor = needed.max(best.len + 1);
                    best.improve(self.longest(texts, self.sides(group), floor, &ALONE));
                }
            }
        });
        tasks.into_iter().for_each(|(_, best)| job.offer(best));
        Ok(len)
    }

    /// Algorithm 1 within a group: every piece of one side against every piece of the other.
    fn solve_large_group<S: Symbol>(
        &self,
        job: &mut Job<S>,
        group: &mut [u64],
        report: impl Fn(&Job<S>, f64) -> Step,
    ) -> Step {
        let (a, b) = group.split_at_mut(self.sides(group)[0].len());
        if a.is_empty() || b.is_empty() {
            return Ok(());
        }
        // Hashing an anchor's surroundings takes as long as the sorter takes to read them. So
        // dropping duplicates pays only if it saves pieces, or if the surroundings are so short
        // that the fixed cost of an anchor dominates.
        let reading_nanos = comparison_nanos::<S>(self.round.cap);
        let drops_duplicates =
            a.len() + b.len() > self.capacity || reading_nanos < NANOS_PER_ANCHOR;
        let representatives = |text, keys| {
            let duplicates = Duplicates { text, format: self.format, round: self.round };
            duplicates.representatives(job, keys)
        };
        let [a, b] = match drops_duplicates {
            true => [representatives(job.texts.a, a)?, representatives(job.texts.b, b)?],
            false => [&*a, &*b],
        };
        let bytes = AnchorTries::heap_bytes((a.len() + b.len()).min(self.capacity));
        let _charge = job.ledger.charge(bytes);
        // The sorter cannot report a refused allocation, so ask the system first.
        drop(with_capacity::<u8>(bytes)?);
        let a_len = a.len().min(self.capacity - b.len().min(self.capacity / 2));
        let b_len = self.capacity - a_len;
        let pairs = a.len().div_ceil(a_len) * b.len().div_ceil(b_len);
        let pieces = a.chunks(a_len).flat_map(|a| b.chunks(b_len).map(move |b| [a, b]));
        for (index, piece) in pieces.enumerate() {
            if index > 0 {
                job.statistics.pieces += 1;
                report(job, index as f64 / pairs as f64)?;
                self.round.check_outgrown(job, index as f64 / pairs as f64)?;
            }
            job.offer(self.longest(job.texts, piece, job.needed(), job.workers));
            if job.best.len >= self.round.cap {
                break;
            }
        }
        Ok(())
    }

    /// The longest match through these anchors if it reaches `floor`, or else any shorter one.
    fn longest<S: Symbol>(
        &self,
        texts: Texts<S>,
        [a, b]: [&[u64]; 2],
        floor: usize,
        workers: &Workers,
    ) -> Match {
        let cap = self.round.cap;
        let position = |key: &u64| self.format.position(*key);
        let mut best = Match::default();
        if a.len().saturating_mul(b.len()) <= DIRECT_PAIRS_PER_ANCHOR * (a.len() + b.len()) {
            for pair in a.iter().flat_map(|x| b.iter().map(move |y| (position(x), position(y)))) {
                best.improve(texts.extend(pair, floor.max(best.len + 1), cap, workers));
            }
            return best;
        }
        let anchors = [a, b].map(|keys| keys.iter().map(position));
        let pair =
            AnchorTries::new(texts, anchors, [cap; 2], self.sorter, workers).longest::<S>(floor);
        pair.map_or(best, |pair| pair.to_match(position(&a[pair.a]), position(&b[pair.b])))
    }
}

/// Sorts in place: medians cut the keys into parts, and threads sort the parts.
fn sort(keys: &mut [u64], workers: &Workers) {
    const SHORTEST_SPLIT: usize = 1 << 13;
    let nanos = keys.len() * NANOS_PER_SORTED_KEY;
    let parts = workers.threads.min(keys.len() / SHORTEST_SPLIT).next_power_of_two();
    let part_len = keys.len().div_ceil(parts).max(1);
    for half in (0..parts.ilog2()).rev().map(|level| part_len << level) {
        workers.run(keys.chunks_mut(2 * half), nanos / 8, |both| {
            if half < both.len() {
                both.select_nth_unstable(half);
            }
        });
    }
    workers.run(keys.chunks_mut(part_len), nanos, <[u64]>::sort_unstable);
}
