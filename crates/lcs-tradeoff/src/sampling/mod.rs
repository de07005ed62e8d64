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
mod filter;
mod hard;
mod plan;
mod probe;
mod samples;
mod sweep;
mod table;

pub(crate) use blocks::Blocks;
pub(crate) use plan::Plan;
pub(crate) use samples::Samples;
pub(crate) use table::{BATCH, CROWD, Table};

use std::cell::Cell;

use crate::{Symbol, short};
use crate::constant_space::ConstantSpace;
use crate::descent::{Round, Rounds};
use crate::pipeline::Pipeline;
use crate::regions::Regions;
use crate::runtime::{Job, Step};
use sweep::Sweep;

/// With less, the constant-space algorithm is faster.
const FEWEST_BYTES: usize = 1024;
/// Rounds are planned to cost about this many times the one before. Larger steps waste less on
/// early rounds, and more when the last one aims too low.
const COST_GROWTH: f64 = 4.5;
/// From this bound down, a round costs more than checking which pairs of bytes occur at all.
const DENSE_BOUND: usize = 4096;

pub(crate) struct Sampling<'a, S> {
    fallback: Pipeline<'a, S>,
    met_hard_regions: Cell<bool>,
}

impl<'a, S: Symbol> Sampling<'a, S> {
    pub(crate) fn new(fallback: Pipeline<'a, S>) -> Self {
        Self { fallback, met_hard_regions: Cell::new(false) }
    }

    /// Grams just longer than the best match make every hit an improvement. So even unrelated
    /// texts have a tight lower bound before the dense rounds, and need only one of those.
    fn gram_len(&self, job: &Job<S>, threshold: usize) -> usize {
        let usual = plan::gram_len::<S>(threshold);
        if self.met_hard_regions.get() { usual } else { usual.min(job.needed().max(4)) }
    }

    fn next_round(&self, job: &Job<S>, upper: usize) -> Round {
        let (a_len, b_len) = (job.texts.a.len(), job.texts.b.len());
        let (lens, bytes) = ([a_len.min(b_len), a_len.max(b_len)], job.ledger.available());
        let cost = |threshold| Plan::new(lens, threshold, self.gram_len(job, threshold), bytes).nanos;
        let most = COST_GROWTH * cost(upper);
        let lower = (2..=4).map(|halvings| upper.div_ceil(1 << halvings));
        let threshold = lower.take_while(|&lower| cost(lower) <= most).last().unwrap_or(upper.div_ceil(2));
        let could_be_last = cost(job.needed()) <= COST_GROWTH / 2.0 * cost(threshold);
        Round::new(job, if could_be_last { job.needed() } else { threshold }, upper)
    }
}

impl<S: Symbol> Rounds<S> for Sampling<'_, S> {
    fn solve_next(&self, job: &mut Job<S>, upper: usize) -> Step<Round> {
        if job.ledger.available() < FEWEST_BYTES {
            return ConstantSpace::stand_in(job, upper);
        }
        if job.statistics.rounds == 0 {
            job.offer(short::in_the_middle(job.texts));
            if job.needed() > upper {
                return Ok(Round::new(job, upper, upper));
            }
        }
        if size_of::<S>() == 1 && job.needed() <= 2 && upper <= DENSE_BOUND {
            job.begin_round(1)?;
            job.offer(short::up_to_two_bytes(job.texts));
            return Ok(Round { threshold: 1, cap: 2 });
        }
        let round = self.next_round(job, upper);
        job.begin_round(round.threshold)?;
        job.statistics.sampling_rounds += 1;

        let swapped = job.texts.a.len() > job.texts.b.len();
        let texts = job.texts.swapped_if(swapped);
        let (shorter, longer) = (Regions::whole(texts.a), Regions::whole(texts.b));
        let gram_len = self.gram_len(job, round.threshold);
        let sweep = Sweep { indexed: shorter, probed: longer, swapped, gram_len, round };
        let hard_in_longer = sweep.run(job)?;
        if hard_in_longer.is_empty() || job.best.len >= round.cap {
            return Ok(round);
        }

        // Every match still unseen lies in a hard region. Swapping the roles, with longer grams,
        // settles more of them and finds the hard regions of the other text.
        self.met_hard_regions.set(true);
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

