//! The `auto` engine: sample, sample the hard regions more closely, and hand on what is left.
//! Before the costly steps, it asks whether a semi-join would do.

use std::cell::Cell;

use super::plan::{self, Plan};
use super::semijoin::{self, Effort};
use super::sweep::Sweep;
use crate::constant_space::ConstantSpace;
use crate::descent::{Round, Rounds};
use crate::pipeline::Pipeline;
use crate::regions::Regions;
use crate::runtime::{Job, Step};
use crate::{Symbol, short};

/// With less, the constant-space algorithm is faster.
const FEWEST_BYTES: usize = 1024;
/// Rounds are planned to cost about this many times the one before. Larger steps waste less on
/// early rounds, and more when the last one aims too low.
const COST_GROWTH: f64 = 4.5;
/// Until a text shows repeats, longer grams cost more to hash than they filter.
const QUICK_GRAM_BYTES: usize = 32;
/// A round that would take this long for each symbol is worth a preview of the semi-join.
const COSTLY_NANOS_PER_SYMBOL: f64 = 0.5;
/// From here on, the round costs more than a semi-join that fails.
const VERY_COSTLY_NANOS_PER_SYMBOL: f64 = 2.0;
/// On the whole texts, previews apart.
const MOST_SEMIJOINS: usize = 2;

pub(crate) struct Sampling<'a, S> {
    fallback: Pipeline<'a, S>,
    met_repeats: Cell<bool>,
    semijoins_left: Cell<usize>,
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
        let round = self.next_round(job, upper);
        job.begin_round(round.threshold)?;
        job.statistics.sampling_rounds += 1;
        let cost = self.cost(job, round.threshold);
        let per_symbol = cost / job.texts.total_len() as f64;
        let effort =
            if per_symbol > VERY_COSTLY_NANOS_PER_SYMBOL { Effort::HIGH } else { Effort::LOW };
        if per_symbol > COSTLY_NANOS_PER_SYMBOL
            && let Some(solved) = self.try_semijoin(job, round, effort)?
        {
            return Ok(solved);
        }
        let round = round.raised(job);
        if job.best.len >= round.cap {
            return Ok(round);
        }

        let swapped = job.texts.a.len() > job.texts.b.len();
        let texts = job.texts.swapped_if(swapped);
        let (indexed, probed) = (Regions::whole(texts.a), Regions::whole(texts.b));
        let gram_len = self.gram_len(job, round.threshold);
        let sweep = Sweep { indexed, probed, swapped, gram_len, round };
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
        let reverse =
            Sweep { indexed: hard.regions(texts.b), probed: indexed, swapped: !swapped, ..sweep };
        self.solve_hard(job, reverse, upper)
    }
}

impl<'a, S: Symbol> Sampling<'a, S> {
    pub(crate) fn new(fallback: Pipeline<'a, S>) -> Self {
        Self { fallback, met_repeats: Cell::new(false), semijoins_left: Cell::new(MOST_SEMIJOINS) }
    }

    /// Grams just longer than the best match make every hit an improvement. So even unrelated
    /// texts have a tight lower bound before the dense rounds, and need only one of those.
    fn gram_len(&self, job: &Job<S>, threshold: usize) -> usize {
        let lens = [job.texts.a.len(), job.texts.b.len()];
        let usual = plan::gram_len::<S>(lens, threshold, job.ledger.available());
        if self.met_repeats.get() {
            return usual;
        }
        usual.min(job.needed().max(4)).min(QUICK_GRAM_BYTES / size_of::<S>())
    }

    fn whole<'j>(job: &Job<'j, S>) -> [Regions<'j, S>; 2] {
        [job.texts.a, job.texts.b].map(Regions::whole)
    }

    /// The estimated time of a round that meets no repeats.
    fn cost(&self, job: &Job<S>, threshold: usize) -> f64 {
        let (a_len, b_len) = (job.texts.a.len(), job.texts.b.len());
        let (lens, bytes) = ([a_len.min(b_len), a_len.max(b_len)], job.ledger.available());
        Plan::new(lens, threshold, self.gram_len(job, threshold), bytes).nanos
    }

    /// The round that the semi-join solved, if that covers `round`. It is tried again only while it
    /// improves the best match, because that is all that a further try could build on.
    fn try_semijoin(&self, job: &mut Job<S>, round: Round, effort: Effort) -> Step<Option<Round>> {
        while let Some(left) = self.semijoins_left.get().checked_sub(1) {
            let before = job.needed();
            let Some(bound) = semijoin::upper_bound(job, Self::whole(job), effort)? else {
                break;
            };
            self.semijoins_left.set(if job.needed() > before { left } else { 0 });
            if bound < round.raised(job).threshold {
                return Ok(Some(Round { threshold: bound + 1, cap: usize::MAX }));
            }
        }
        Ok(None)
    }

    fn next_round(&self, job: &Job<S>, upper: usize) -> Round {
        let cost = |threshold| self.cost(job, threshold);
        let most = COST_GROWTH * cost(upper);
        let lower = (2..=4).map(|halvings| upper.div_ceil(1 << halvings));
        let threshold =
            lower.take_while(|&lower| cost(lower) <= most).last().unwrap_or(upper.div_ceil(2));
        let could_be_last = cost(job.needed()) <= COST_GROWTH / 2.0 * cost(threshold);
        Round::new(job, if could_be_last { job.needed() } else { threshold }, upper)
    }

    /// Every match still unseen lies in the hard regions that `sweep` indexes. With the roles
    /// swapped and longer grams, it settles more of them and finds the other text's hard regions.
    fn solve_hard(&self, job: &mut Job<S>, mut sweep: Sweep<S>, upper: usize) -> Step<Round> {
        sweep.round = sweep.round.raised(job);
        sweep.gram_len = plan::long_gram_len::<S>(sweep.round.threshold);
        let (hard, _) = sweep.run(job)?;
        if hard.is_empty() || job.best.len >= sweep.round.cap {
            return Ok(sweep.round);
        }
        let regions = sweep.in_job_order([sweep.indexed, hard.regions(sweep.probed.text)]);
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
            self.fallback.solve(job, Self::whole(job), lower)?;
            return Ok(lower);
        }
        self.fallback.solve(job, regions, round)?;
        Ok(round)
    }
}
