//! The `auto` engine. Each round takes these steps, and stops at the first that leaves nothing
//! open:
//!
//! 1. If the round will be costly, try a [semi-join](semijoin).
//! 2. Sweep: index the shorter text and probe it with the longer. That leaves the longer text's
//!    hard regions. If they are large, try the semi-join now.
//! 3. Sweep back with longer grams: index those regions and probe them with the shorter text. That
//!    leaves the shorter text's hard regions.
//! 4. Try a semi-join of hard against hard.
//! 5. Give hard against hard to the paper's pipeline, which always finishes.
//!
//! After each step, any match still missed lies within the regions passed to the next.

use std::cell::Cell;

use lcs_runtime::Step;

use super::plan::{self, Plan};
use super::semijoin::{self, Effort};
use super::sweep::Sweep;
use crate::constant_space::ConstantSpace;
use crate::costs::{NANOS_PER_SYMBOL_WORTH_A_PREVIEW, NANOS_PER_SYMBOL_WORTH_A_SEMIJOIN};
use crate::descent::{Round, Rounds};
use crate::job::Job;
use crate::order::Order;
use crate::pipeline::Pipeline;
use crate::regions::Regions;
use crate::{Symbol, short};

/// With less, the constant-space algorithm is faster.
const FEWEST_BYTES: usize = 1024;
/// Rounds are planned to cost about this many times the one before. Larger steps waste less on
/// early rounds, and more when the last one aims too low.
pub(super) const COST_GROWTH: f64 = 4.5;
/// Until a text shows repeats, longer grams cost more to hash than they filter.
const QUICK_GRAM_BYTES: usize = 32;
/// The most semi-joins of the whole texts in one search. Previews do not count.
const MOST_SEMIJOINS: usize = 2;

pub(crate) struct Sampling<'a, S> {
    fallback: Pipeline<'a, S>,
    met_repeats: Cell<bool>,
    semijoins_left: Cell<usize>,
}

impl<S: Symbol> Rounds<S> for Sampling<'_, S> {
    fn solve_next(&self, job: &mut Job<S>, upper: usize) -> Step<Round> {
        if job.ledger.available() < FEWEST_BYTES {
            job.statistics.budget_too_small = true;
            return ConstantSpace.solve_next(job, upper);
        }
        if job.statistics.rounds == 0 {
            job.offer(short::in_the_middle(job.texts));
            if job.needed() > upper {
                return Ok(Round::new(job, upper, upper));
            }
        }
        let round = self.next_round(job, upper);
        job.begin_round(round.threshold)?;
        job.statistics.sampling_rounds += 1;
        let cost = self.cost(job, round.threshold);
        let per_symbol = cost / job.texts.total_len() as f64;
        let effort =
            if per_symbol > NANOS_PER_SYMBOL_WORTH_A_SEMIJOIN { Effort::HIGH } else { Effort::LOW };
        if per_symbol > NANOS_PER_SYMBOL_WORTH_A_PREVIEW
            && let Some(solved) = self.try_semijoin(job, round, effort)?
        {
            return Ok(solved);
        }
        let round = round.raised(job);
        if job.best.len >= round.cap {
            return Ok(round);
        }

        let order = Order::shorter_first(job.texts);
        let texts = order.of_texts(job.texts);
        let (indexed, probed) = (Regions::whole(texts.a), Regions::whole(texts.b));
        let gram_len = self.gram_len([texts.a.len(), texts.b.len()], job, round.threshold);
        let sweep = Sweep { indexed, probed, order, gram_len, round, sketch: None };
        let (hard, work) = sweep.run(job)?;
        let hits_often = gram_len * size_of::<S>() >= QUICK_GRAM_BYTES && work as f64 > cost / 2.0;
        self.met_repeats.set(self.met_repeats.get() || hits_often || !hard.is_empty());
        if hard.is_empty() || job.best.len >= round.cap {
            return Ok(round);
        }
        if hard.regions(texts.b).len() > texts.b.len() / 8
            && let Some(solved) = self.try_semijoin(job, round, Effort::HIGH)?
        {
            return Ok(solved);
        }
        if job.best.len >= round.cap {
            return Ok(round);
        }
        let reverse = Sweep {
            indexed: hard.regions(texts.b),
            probed: indexed,
            order: order.opposite(),
            ..sweep
        };
        self.solve_hard(job, reverse, upper)
    }
}

impl<'a, S: Symbol> Sampling<'a, S> {
    pub(crate) fn new(fallback: Pipeline<'a, S>) -> Self {
        Self { fallback, met_repeats: Cell::new(false), semijoins_left: Cell::new(MOST_SEMIJOINS) }
    }

    /// Call this when the texts change, since earlier semi-joins say nothing about the new ones.
    pub(super) fn allow_semijoins(&self) {
        self.semijoins_left.set(MOST_SEMIJOINS);
    }

    /// The gram length for the first sweep of a round.
    ///
    /// Until the texts show repeats, grams are at most one symbol longer than the best match. Then
    /// every hit improves the best match. So even unrelated texts have a tight lower bound by the
    /// time the rounds get costly, and need only one costly round.
    fn gram_len(&self, lens: [usize; 2], job: &Job<S>, threshold: usize) -> usize {
        let usual = plan::gram_len::<S>(lens, threshold, job.ledger.available());
        if self.met_repeats.get() {
            return usual;
        }
        usual.min(job.needed().max(4)).min(QUICK_GRAM_BYTES / size_of::<S>())
    }

    /// The estimated time of a round that meets no repeats.
    fn cost(&self, job: &Job<S>, threshold: usize) -> f64 {
        self.cost_on([job.texts.a.len(), job.texts.b.len()], job, threshold)
    }

    /// The same for texts of these lengths.
    pub(super) fn cost_on(
        &self,
        [a_len, b_len]: [usize; 2],
        job: &Job<S>,
        threshold: usize,
    ) -> f64 {
        let lens = [a_len.min(b_len), a_len.max(b_len)];
        Plan::new(lens, threshold, self.gram_len(lens, job, threshold), job.ledger.available())
            .nanos
    }

    /// Tries a semi-join of the whole texts. If its upper bound is low enough to settle `round`,
    /// returns the round that it amounts to. A second try would fail as the first did unless the
    /// best match has grown, so only then is there one.
    fn try_semijoin(&self, job: &mut Job<S>, round: Round, effort: Effort) -> Step<Option<Round>> {
        while let Some(left) = self.semijoins_left.get().checked_sub(1) {
            let before = job.needed();
            let Some(bound) = semijoin::upper_bound(job, Regions::both(job.texts), effort)? else {
                break;
            };
            self.semijoins_left.set(if job.needed() > before { left } else { 0 });
            if bound < round.raised(job).threshold {
                return Ok(Some(Round { threshold: bound + 1, cap: usize::MAX }));
            }
        }
        Ok(None)
    }

    /// The lowest threshold that costs at most [`COST_GROWTH`] times the last, after one to four
    /// halvings. If a little more would pay for the final round, it is that one.
    fn next_round(&self, job: &Job<S>, upper: usize) -> Round {
        let cost = |threshold| self.cost(job, threshold);
        let most = COST_GROWTH * cost(upper);
        let lower = (2..=4).map(|halvings| upper.div_ceil(1 << halvings));
        let threshold =
            lower.take_while(|&lower| cost(lower) <= most).last().unwrap_or(upper.div_ceil(2));
        let could_be_last = cost(job.needed()) <= COST_GROWTH / 2.0 * cost(threshold);
        Round::new(job, if could_be_last { job.needed() } else { threshold }, upper)
    }

    /// Steps 3 to 5. Every match still missed lies within the hard regions that `sweep` indexes.
    fn solve_hard(&self, job: &mut Job<S>, mut sweep: Sweep<S>, upper: usize) -> Step<Round> {
        sweep.round = sweep.round.raised(job);
        sweep.gram_len = plan::long_gram_len::<S>(sweep.round.threshold);
        let (hard, _) = sweep.run(job)?;
        if hard.is_empty() || job.best.len >= sweep.round.cap {
            return Ok(sweep.round);
        }
        let regions = sweep.order.of_pair([sweep.indexed, hard.regions(sweep.probed.text)]);
        let bound = semijoin::upper_bound(job, regions, Effort::HIGH)?;
        let round = sweep.round.raised(job);
        if bound.is_some_and(|bound| bound < round.threshold) || job.best.len >= round.cap {
            return Ok(round);
        }

        job.statistics.give_ups += 1;
        let lower = self.fallback.next_round(job, upper);
        let is_mostly_hard = regions[0].len() + regions[1].len() > job.texts.total_len() / 2;
        if is_mostly_hard && lower.threshold < round.threshold {
            // The pipeline would read most of the input anyway, and can then afford to go lower.
            self.fallback.solve(job, Regions::both(job.texts), lower)?;
            return Ok(lower);
        }
        self.fallback.solve(job, regions, round)?;
        Ok(round)
    }
}
