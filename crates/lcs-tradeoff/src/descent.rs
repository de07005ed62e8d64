//! Algorithm 2: finds the longest match by solving the threshold problem for falling thresholds.
//!
//! A *round* with threshold ℓ finds the longest match if that has at least ℓ symbols. If it finds
//! none so long, it has proved that L < ℓ, and the next round aims lower. Rounds get dearer as ℓ
//! falls, so the last one dominates the time.
//!
//! Throughout, `best.len ≤ L ≤ max(best.len, upper)`, and the search ends when the bounds meet. For
//! example, with `upper` at 1,000, a round at 500 may chance on a match of 70 symbols. Now
//! 70 ≤ L ≤ 499. Once a round has run at 71, nothing is left to look for.
//!
//! The paper halves ℓ and relies on L < 2ℓ. Keeping `upper` instead also works for odd ℓ, for L = n
//! and for L = 0, and lets each engine choose its own steps.

use lcs_runtime::{Halt, Step};

use crate::job::Job;
use crate::{Symbol, short};

/// A round's cap is at most this many times its threshold. Comparisons stop at the cap, which
/// bounds the cost of an anchor by O(ℓ). But a match that reaches the cap ends the round without
/// proving an upper bound. Thresholds fall by up to this factor from round to round, so a lower cap
/// would often cost a round more.
const CAP_PER_THRESHOLD: usize = 16;
/// Once the upper bound is this low, a round costs more than checking which pairs of adjacent bytes
/// occur at all.
const DENSE_BOUND: usize = 4096;
/// That check clears a table of this size, so it only pays on texts at least as long.
const BYTE_PAIRS: usize = 1 << 16;

/// One instance of the threshold problem.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Round {
    /// ℓ. When the round ends, either no match of ℓ or more symbols is longer than the best, or the
    /// best has reached `cap`.
    pub(crate) threshold: usize,
    /// The paper's 2ℓ: a match this long ends the round.
    pub(crate) cap: usize,
}

impl Round {
    /// A round at about `threshold`, given that L ≤ `upper`.
    pub(crate) fn new<S: Symbol>(job: &Job<S>, threshold: usize, upper: usize) -> Self {
        // Going a little lower than planned is worth it if that makes this round the last.
        let threshold = if job.needed() > threshold / 2 { job.needed() } else { threshold };
        Self { threshold, cap: upper.min(threshold.saturating_mul(CAP_PER_THRESHOLD)) }
    }

    /// Whether comparisons stop within O(ℓ) symbols.
    pub(crate) fn is_capped(self) -> bool {
        self.cap <= self.threshold.saturating_mul(CAP_PER_THRESHOLD)
    }

    /// Fails if the best match has grown so much that starting over is clearly cheaper than finishing.
    /// A round without a cap never does: the time bound can afford only one such round.
    ///
    /// A round that works in pieces takes time in proportion to 1/ℓ. So a fresh round at the length
    /// now needed costs `threshold / needed` of this one, of which `1 - fraction_done` is left.
    pub(crate) fn check_outgrown<S: Symbol>(self, job: &Job<S>, fraction_done: f64) -> Step {
        let is_cheaper =
            (self.threshold as f64 / job.needed() as f64) < 0.8 * (1.0 - fraction_done);
        if self.is_capped() && is_cheaper { Err(Halt::Outgrown) } else { Ok(()) }
    }

    /// This round, without the lengths that the best match has since covered.
    pub(crate) fn raised<S: Symbol>(self, job: &Job<S>) -> Self {
        Self { threshold: self.threshold.max(job.needed()), ..self }
    }
}

/// An engine, as Algorithm 2 sees it.
pub(crate) trait Rounds<S: Symbol> {
    /// Solves the threshold problem for a threshold of its choice up to `upper`, and returns the
    /// round that it solved.
    fn solve_next(&self, job: &mut Job<S>, upper: usize) -> Step<Round>;
}

/// Leaves a longest match in `job`, or any of at least `enough` symbols.
pub(crate) fn descend<S: Symbol>(job: &mut Job<S>, engine: &dyn Rounds<S>, enough: usize) -> Step {
    let mut upper = job.texts.a.len().min(job.texts.b.len()).min(enough);
    while job.needed() <= upper {
        let may_share_no_pair = size_of::<S>() == 1 && job.needed() <= 2 && upper <= DENSE_BOUND;
        let solved = if may_share_no_pair && job.texts.total_len() >= BYTE_PAIRS {
            solve_byte_pairs(job)
        } else {
            engine.solve_next(job, upper)
        };
        match solved {
            Ok(round) if job.best.len < round.cap => upper = round.threshold - 1,
            // The best match grew, and the next round starts above it.
            Ok(_) | Err(Halt::Outgrown) => {}
            Err(Halt::OutOfMemory) => job.ledger.shrink(),
            Err(Halt::Cancelled) => return Err(Halt::Cancelled),
        }
    }
    Ok(())
}

/// Spares every engine its costliest rounds on texts with next to nothing in common.
fn solve_byte_pairs<S: Symbol>(job: &mut Job<S>) -> Step<Round> {
    job.begin_round(1)?;
    job.offer(short::up_to_two_bytes(job.texts));
    Ok(Round { threshold: 1, cap: 2 })
}
