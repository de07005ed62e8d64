//! Algorithm 2: solve the threshold problem for falling thresholds until a match reaches one.
//!
//! Where the paper halves ℓ and needs L < 2ℓ, we keep a proven upper bound on L. That holds for
//! odd ℓ, for L = n and for L = 0, and lets each engine choose its own steps. A match below the
//! threshold is kept too: no later round needs to look for anything shorter.

use crate::Symbol;
use crate::runtime::{Halt, Job, Step};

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
        let could_be_last = job.needed() > threshold / 2;
        // Comparisons stop at the cap, so it bounds the cost of an anchor by O(ℓ). With a match
        // near the threshold in hand, a far longer one is unlikely.
        let (threshold, reach) = if could_be_last { (job.needed(), 4) } else { (threshold, 16) };
        Self { threshold, cap: upper.min(threshold.saturating_mul(reach)) }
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
        match engine.solve_next(job, upper) {
            Ok(round) if job.best.len < round.cap => upper = round.threshold - 1,
            // The best match grew, and the next round starts above it.
            Ok(_) | Err(Halt::Outgrown) => {}
            Err(Halt::OutOfMemory) => job.ledger.shrink(),
            Err(Halt::Cancelled) => return Err(Halt::Cancelled),
        }
    }
    Ok(())
}
