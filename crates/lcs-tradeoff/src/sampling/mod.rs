//! The fast path: the paper's difference cover, made lopsided and joined by hashing.
//!
//! One text is sampled every p symbols into a table. The other is probed in blocks of p adjacent
//! positions, one block every p·q ≤ ℓ − k + 1 symbols. Then every common substring of length ℓ
//! holds a k-gram that is both sampled and probed. With room for s samples this is n²/(ℓ·s)
//! probes, and a long match is found without reading most of the input.
//!
//! Repeats crowd the table. A work meter confines their cost to a constant factor of the paper's
//! pipeline, and the regions that overrun it are handed to that pipeline.

mod blocks;
mod hard;
mod plan;
mod probe;
mod sweep;
mod table;

pub(crate) use blocks::Blocks;
pub(crate) use plan::Plan;
pub(crate) use table::{BATCH, CROWD, Samples, Table};

use crate::Symbol;
use crate::constant_space::ConstantSpace;
use crate::descent::{Round, Rounds};
use crate::pipeline::Pipeline;
use crate::regions::Regions;
use crate::runtime::{Job, Step};
use sweep::Sweep;

/// With less, the constant-space algorithm is faster.
const FEWEST_BYTES: usize = 1024;
/// Above this threshold the rounds are sparse enough to take two halvings at a time.
const DENSE_THRESHOLD: usize = 64;

pub(crate) struct Sampling<'a, S> {
    fallback: Pipeline<'a, S>,
}

impl<'a, S> Sampling<'a, S> {
    pub(crate) fn new(fallback: Pipeline<'a, S>) -> Self {
        Self { fallback }
    }
}

impl<S: Symbol> Rounds<S> for Sampling<'_, S> {
    fn solve_next(&self, job: &mut Job<S>, upper: usize) -> Step<Round> {
        if job.ledger.available() < FEWEST_BYTES {
            return ConstantSpace::stand_in(job, upper);
        }
        let round = next_round(job, upper);
        job.begin_round(round.threshold)?;
        job.statistics.sampling_rounds += 1;

        let swapped = job.texts.a.len() > job.texts.b.len();
        let texts = job.texts.swapped_if(swapped);
        let (shorter, longer) = (Regions::whole(texts.a), Regions::whole(texts.b));
        let gram_len = plan::gram_len::<S>(round.threshold);
        let sweep = Sweep { indexed: shorter, probed: longer, swapped, gram_len, round };
        let hard_in_longer = sweep.run(job)?;
        if hard_in_longer.is_empty() || job.best.len >= round.cap {
            return Ok(round);
        }

        // Every match still unseen lies in a hard region. Swapping the roles, with longer grams,
        // settles more of them and finds the hard regions of the other text.
        let longer = hard_in_longer.regions(texts.b);
        let round = Round { threshold: round.threshold.max(job.needed()), ..round };
        let gram_len = plan::long_gram_len::<S>(round.threshold);
        let sweep = Sweep { indexed: longer, probed: shorter, swapped: !swapped, gram_len, round };
        let hard_in_shorter = sweep.run(job)?;
        if hard_in_shorter.is_empty() || job.best.len >= round.cap {
            return Ok(round);
        }

        job.statistics.give_ups += 1;
        let shorter = hard_in_shorter.regions(texts.a);
        if shorter.len() + longer.len() > texts.total_len() / 2 {
            // The pipeline would read most of the input anyway, and can then afford to go lower.
            drop((hard_in_shorter, hard_in_longer));
            let lowest = self.fallback.next_round(job, upper);
            let round = Round::new(job, lowest.threshold.min(round.threshold), upper);
            self.fallback.solve(job, [job.texts.a, job.texts.b].map(Regions::whole), round)?;
            return Ok(round);
        }
        let round = Round { threshold: round.threshold.max(job.needed()), ..round };
        self.fallback.solve(
            job,
            if swapped { [longer, shorter] } else { [shorter, longer] },
            round,
        )?;
        Ok(round)
    }
}

/// While one table holds the samples, a round costs n/√ℓ, so quartering ℓ doubles the cost.
fn next_round<S: Symbol>(job: &Job<S>, upper: usize) -> Round {
    let shorter = job.texts.a.len().min(job.texts.b.len());
    let quarter = upper.div_ceil(4);
    let fits = Table::heap_bytes(shorter / quarter.isqrt()) <= job.ledger.available();
    Round::new(
        job,
        if fits && upper > DENSE_THRESHOLD { quarter } else { upper.div_ceil(2) },
        upper,
    )
}
