//! The `auto` engine: sample, sample the hard regions more closely, and hand on what is left.

use std::cell::Cell;

use super::SHORT_THRESHOLD;
use super::plan::{self, Plan};
use super::sweep::Sweep;
use crate::constant_space::ConstantSpace;
use crate::descent::{Round, Rounds};
use crate::pipeline::Pipeline;
use crate::regions::Regions;
use crate::runtime::{Halt, Job, Step};
use crate::{Symbol, short};

/// With less, the constant-space algorithm is faster.
const FEWEST_BYTES: usize = 1024;
/// Rounds are planned to cost about this many times the one before. Larger steps waste less on
/// early rounds, and more when the last one aims too low.
const COST_GROWTH: f64 = 4.5;
/// Until a text shows repeats, longer grams cost more to hash than they filter.
const QUICK_GRAM_BYTES: usize = 32;
/// A trial takes this share of the input from the hard regions of each text.
const TRIAL_SHARE: usize = 256;
const MOST_REVERSE_SWEEPS: usize = 3;

pub(crate) struct Sampling<'a, S> {
    fallback: Pipeline<'a, S>,
    met_hard_regions: Cell<bool>,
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

        let swapped = job.texts.a.len() > job.texts.b.len();
        let texts = job.texts.swapped_if(swapped);
        let (indexed, probed) = (Regions::whole(texts.a), Regions::whole(texts.b));
        let gram_len = self.gram_len(job, round.threshold);
        let sweep = Sweep { indexed, probed, swapped, gram_len, round };
        let hard = sweep.run(job)?;
        if hard.is_empty() || job.best.len >= round.cap {
            return Ok(round);
        }
        self.met_hard_regions.set(true);
        let reverse =
            Sweep { indexed: hard.regions(texts.b), probed: indexed, swapped: !swapped, ..sweep };
        self.solve_hard(job, reverse, upper)
    }
}

impl<'a, S: Symbol> Sampling<'a, S> {
    pub(crate) fn new(fallback: Pipeline<'a, S>) -> Self {
        Self { fallback, met_hard_regions: Cell::new(false) }
    }

    /// Grams just longer than the best match make every hit an improvement. So even unrelated
    /// texts have a tight lower bound before the dense rounds, and need only one of those.
    fn gram_len(&self, job: &Job<S>, threshold: usize) -> usize {
        let lens = [job.texts.a.len(), job.texts.b.len()];
        let usual = plan::gram_len::<S>(lens, threshold, job.ledger.available());
        if self.met_hard_regions.get() {
            return usual;
        }
        usual.min(job.needed().max(4)).min(QUICK_GRAM_BYTES / size_of::<S>())
    }

    fn next_round(&self, job: &Job<S>, upper: usize) -> Round {
        let (a_len, b_len) = (job.texts.a.len(), job.texts.b.len());
        let (lens, bytes) = ([a_len.min(b_len), a_len.max(b_len)], job.ledger.available());
        let cost =
            |threshold| Plan::new(lens, threshold, self.gram_len(job, threshold), bytes).nanos;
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
        let total = job.texts.total_len();
        if sweep.round.threshold <= SHORT_THRESHOLD && sweep.indexed.len() > total / 8 {
            self.solve_trial(job, &sweep, sweep.probed)?;
        }
        sweep.gram_len = plan::long_gram_len::<S>(sweep.round.raised(job).threshold);
        let mut sweeps_left = MOST_REVERSE_SWEEPS;
        let hard = loop {
            sweep.round = sweep.round.raised(job);
            let hard = sweep.run(job)?;
            if hard.is_empty() || job.best.len >= sweep.round.cap {
                return Ok(sweep.round);
            }
            let regions = hard.regions(sweep.probed.text);
            sweeps_left -= 1;
            let is_small = sweep.indexed.len() + regions.len() < total / 8;
            if sweeps_left == 0 || is_small || sweep.round.threshold > SHORT_THRESHOLD {
                break hard;
            }
            // A gram as long as the threshold hits only where the best match improves.
            self.solve_trial(job, &sweep, regions)?;
            let threshold = sweep.round.raised(job).threshold;
            if !(sweep.gram_len + 1..=SHORT_THRESHOLD).contains(&threshold) {
                break hard;
            }
            sweep.gram_len = threshold;
        };

        job.statistics.give_ups += 1;
        let regions = [sweep.indexed, hard.regions(sweep.probed.text)];
        let round = sweep.round.raised(job);
        let lower = self.fallback.next_round(job, upper);
        if lower.threshold < round.threshold && regions[0].len() + regions[1].len() > total / 2 {
            // The pipeline would read most of the input anyway, and can then afford to go lower.
            self.fallback.solve(job, [job.texts.a, job.texts.b].map(Regions::whole), lower)?;
            return Ok(lower);
        }
        self.fallback.solve(job, sweep.in_job_order(regions), round)?;
        Ok(round)
    }

    /// Crowded probes yield no matches, so the lower bound may be far too low. Solving the start
    /// of the hard text raises it to where whole grams seldom hit.
    fn solve_trial(&self, job: &mut Job<S>, sweep: &Sweep<S>, probed: Regions<S>) -> Step {
        let len = job.texts.total_len() / TRIAL_SHARE;
        let regions = [sweep.indexed, probed].map(|regions| regions.prefix(len));
        match self.fallback.solve(job, sweep.in_job_order(regions), sweep.round) {
            Err(Halt::Outgrown) => Ok(()),
            result => result,
        }
    }
}
