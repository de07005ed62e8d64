//! Stands in for an indexed text that is not in memory: a hash of each of its blocks.
//!
//! A hit is extended by hashing the probed text and comparing block by block. Unequal hashes prove a
//! mismatch, so a match exceeds its run of equal hashes by less than a block at each end. Equal hashes
//! prove nothing, so the longest runs are kept as *candidates*, to be confirmed on the text.

use std::cmp::Reverse;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use lcs_runtime::{Charge, MOST_TASKS, Step, lock, with_capacity, zeroed};
use lcs_windows::GramHasher;

use crate::costs::HASHED_SYMBOLS_PER_NANO;
use crate::job::Job;
use crate::{Match, Symbol};

/// The hashes take a third of the budget. That leaves room for a table with a sample in each block.
pub(super) const BUDGET_BYTES_PER_BLOCK: usize = 3 * size_of::<u32>();
const SYMBOLS_PER_TASK: usize = 1 << 23;

pub(super) struct Sketch {
    hasher: GramHasher,
    hashes: Box<[u32]>,
    /// Holds the `kept` longest so far, and up to as many others.
    candidates: Mutex<Vec<Match>>,
    kept: usize,
    is_spoiled: AtomicBool,
}

impl Sketch {
    /// Reads the job's first text once. At most `kept` candidates will be confirmed.
    pub(super) fn new<'j, S: Symbol>(
        job: &Job<'j, S>,
        shortest_block: usize,
        kept: usize,
    ) -> Step<(Self, Charge<'j>)> {
        let (text, bytes) = (job.texts.a, job.ledger.available());
        let block_len = text.len().div_ceil(bytes / BUDGET_BYTES_PER_BLOCK).max(shortest_block);
        let (blocks, kept) = (text.len() / block_len, kept.min(bytes / 32 / size_of::<Match>()));
        let charge = job.ledger.charge(blocks * size_of::<u32>() + 2 * kept * size_of::<Match>());
        let (hasher, mut hashes) = (GramHasher::new(block_len, job.seed), zeroed(blocks)?);
        let task_len = SYMBOLS_PER_TASK.div_ceil(block_len);
        let superstep_len = task_len * MOST_TASKS;
        for (first, superstep) in (0..).step_by(superstep_len).zip(hashes.chunks_mut(superstep_len))
        {
            job.heartbeat()?;
            let nanos = superstep.len() * block_len / HASHED_SYMBOLS_PER_NANO;
            job.workers.run(superstep.chunks_mut(task_len).enumerate(), nanos, |(task, hashes)| {
                for (block, hash) in (first + task * task_len..).zip(hashes) {
                    *hash = hasher.hash(text, block * block_len) as u32;
                }
            });
        }
        let candidates = Mutex::new(with_capacity(2 * kept)?);
        Ok((Self { hasher, hashes, candidates, kept, is_spoiled: AtomicBool::new(false) }, charge))
    }

    /// The longest run of equal hashes at or beside the hit, followed for about `cap` symbols each
    /// way. Runs whose match could reach `wanted` symbols become candidates.
    #[inline(never)]
    pub(super) fn extend<S: Symbol>(
        &self,
        probed: &[S],
        (x, y): (usize, usize),
        wanted: usize,
        cap: usize,
    ) -> Match {
        let len = self.hasher.len;
        let facing = |block: usize| (block * len + y).checked_sub(x);
        let agrees = |block: &usize| {
            let start = facing(*block).filter(|start| start + len <= probed.len());
            let pair = start.zip(self.hashes.get(*block));
            pair.is_some_and(|(start, &hash)| self.hasher.hash(probed, start) as u32 == hash)
        };
        let (home, most) = (x / len, cap.div_ceil(len));
        let first = home - (0..home).rev().take(most).take_while(agrees).count();
        let end = home + 1 + (home + 1..).take(most).take_while(agrees).count();
        // If the hit's own block differs, its match may lie to either side.
        let runs = if agrees(&home) { [first..end, 0..0] } else { [first..home, home + 1..end] };
        let mut longest = Match::default();
        for run in runs.into_iter().filter(|run| !run.is_empty()) {
            let found =
                Match::new(run.start * len, facing(run.start).unwrap_or(0), run.len() * len);
            longest.improve(found);
            if self.bound(found) >= wanted {
                let mut candidates = lock(&self.candidates);
                if candidates.len() == 2 * self.kept {
                    self.keep_longest(&mut candidates);
                }
                candidates.push(found);
            }
        }
        longest
    }

    /// Call this if hits were skipped. Which of them became candidates then depends on the threads.
    pub(super) fn spoil(&self) {
        self.is_spoiled.store(true, Relaxed);
    }

    /// Compares the candidates on the text, the longest first. Returns false if a hit may still
    /// lie in a match that the job needs.
    pub(super) fn confirm<S: Symbol>(&self, job: &mut Job<S>) -> Step<bool> {
        if self.is_spoiled.load(Relaxed) {
            return Ok(false);
        }
        let mut candidates = lock(&self.candidates);
        self.keep_longest(&mut candidates);
        for &run in candidates.iter() {
            if self.bound(run) < job.needed() {
                return Ok(self.bound(Match::default()) < job.needed());
            }
            job.heartbeat()?;
            // A hash may have collided, so the run may hold several matches.
            let mut offset = 0;
            while offset < run.len {
                let (x, y) = (run.a_start + offset, run.b_start + offset);
                let found = job.texts.maximal(Match::new(x, y, 0), job.workers);
                job.offer(found);
                offset = found.a_range().end + 1 - run.a_start;
            }
        }
        // What is left: the runs that were dropped, and matches that hold no whole block.
        let left = candidates.get(self.kept - 1).copied().unwrap_or_default();
        Ok(self.bound(left) < job.needed())
    }

    /// The longest that a match around `run` can be.
    fn bound(&self, run: Match) -> usize {
        run.len + 2 * (self.hasher.len - 1)
    }

    /// The result does not depend on the order in which the candidates came.
    fn keep_longest(&self, candidates: &mut Vec<Match>) {
        candidates.sort_unstable_by_key(|&run| (Reverse(run.len), run));
        candidates.dedup();
        candidates.truncate(self.kept);
    }
}
