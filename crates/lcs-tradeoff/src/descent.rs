//! Algorithm 2: solve the threshold problem for falling thresholds until a match reaches one.
//!
//! Where the paper halves ℓ and needs L < 2ℓ, we keep a proven upper bound on L. That holds for
//! odd ℓ, for L = n and for L = 0, and lets each engine choose its own steps. A match below the
//! threshold is kept too: no later round needs to look for anything shorter.

use crate::runtime::{Halt, Job, Step};
use crate::{Symbol, short};

/// Comparisons stop at the cap, so it bounds the cost of an anchor by O(ℓ). Thresholds fall by up
/// to this factor from round to round, so a lower cap would often cost a round more.
const CAP_PER_THRESHOLD: usize = 16;
/// From this bound down, a round costs more than checking which pairs of bytes occur at all.
const DENSE_BOUND: usize = 4096;
/// That check clears a table of this size.
const BYTE_PAIRS: usize = 1 << 16;

/// One instance of the threshold problem.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Round {
    /// ℓ: no match this long may be missed, unless the best is at least as long or reaches `cap`.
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

    /// Fails if starting over is cheaper. A round without a cap is paid for once, so it goes on.
    pub(crate) fn check_outgrown<S: Symbol>(self, job: &Job<S>, fraction_done: f64) -> Step {
        if self.is_capped() { job.check_outgrown(self.threshold, fraction_done) } else { Ok(()) }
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
