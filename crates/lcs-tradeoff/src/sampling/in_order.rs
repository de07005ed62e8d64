//! The rounds of `auto` on texts that exceed the cache. Each reads the texts in order.
//!
//! A round is solved on each pair of [slabs](crate::slabs), by the usual steps. If the shorter text
//! is a single slab, that is one pass. If not, a *survey* first tries to spare most pairs: it sweeps
//! the longer text against a [sketch](super::sketch) of the shorter, and leaves only hard regions.
//!
//! With s words and a cache of C symbols, a round at ℓ reads O(n + n²/C) symbols, and
//! O(n + n²/(ℓ·s)) if the survey settles it. Unlike in the paper, no round is cheaper than a pass, so
//! the first one aims as low as the time of a few passes allows.

use std::cell::Cell;
use std::ops::Range;

use lcs_runtime::{Halt, Step, largest_fitting};

use super::rounds::{COST_GROWTH, Sampling};
use super::sketch::{BUDGET_BYTES_PER_BLOCK, Sketch};
use super::sweep::Sweep;
use crate::costs::NANOS_PER_DISK_BYTE;
use crate::descent::{Round, Rounds, descend};
use crate::job::Job;
use crate::order::Order;
use crate::regions::Regions;
use crate::slabs::{Slabs, cut, share};
use crate::{Match, Symbol, short};

/// With less, there is no room for a sketch beside a table.
const FEWEST_SURVEY_BYTES: usize = 2048;
/// The blocks of a sketch in a survey's threshold. With fewer, it would take more probes and leave
/// more candidates.
const BLOCKS_PER_THRESHOLD: usize = 8;
/// Shorter blocks take no less time to hash.
const SHORTEST_BLOCK: usize = 16;
/// A survey confirms this many candidates for each cacheful of text. Each is two scattered reads.
/// If such a read fetches a 128th of the cache, they add up to half a pass.
const CANDIDATES_PER_CACHE: usize = 32;

pub(crate) struct InOrder<'a, S> {
    sampling: Sampling<'a, S>,
    slabs: Slabs,
    may_survey: Cell<bool>,
}

impl<S: Symbol> Rounds<S> for InOrder<'_, S> {
    fn solve_next(&self, job: &mut Job<S>, upper: usize) -> Step<Round> {
        if job.statistics.rounds == 0 {
            job.offer(short::in_the_middle(job.texts));
        }
        if job.needed() > upper {
            return Ok(Round::new(job, upper, upper));
        }
        let texts = self.slabs.order.of_texts(job.texts);
        if let Some((round, piece_len)) = self.next_survey(job, upper) {
            job.begin_round(round.threshold)?;
            job.statistics.sampling_rounds += 1;
            for (index, piece) in cut(0..texts.a.len(), piece_len, round.cap).enumerate() {
                if job.best.len < round.cap {
                    let done = share(index, texts.a.len().div_ceil(piece_len));
                    self.survey(job, piece, round, done)?;
                }
            }
            return Ok(round);
        }
        if job.needed() > self.slabs.most_overlap() {
            // Slabs would cut such a match. But so high a threshold takes few rounds and few hits.
            return self.sampling.solve_next(job, upper);
        }
        let round = self.next_round(job, upper.min(self.slabs.most_overlap()));
        job.begin_round(round.threshold)?;
        self.solve_slabs(job, 0..texts.a.len(), Regions::whole(texts.b), round)?;
        Ok(round)
    }
}

impl<'a, S: Symbol> InOrder<'a, S> {
    pub(crate) fn new(sampling: Sampling<'a, S>, slabs: Slabs) -> Self {
        Self { sampling, slabs, may_survey: Cell::new(true) }
    }

    /// The lowest threshold that costs at most [`COST_GROWTH`] times the last round, reading included.
    fn next_round(&self, job: &Job<S>, cap: usize) -> Round {
        let Slabs { held, streamed, .. } = self.slabs;
        let cost = |threshold| self.sampling.cost_on([held, streamed], job, threshold);
        let reading = (streamed * size_of::<S>()) as f64 * NANOS_PER_DISK_BYTE;
        let (highest, most) = (cap.div_ceil(2), COST_GROWTH * (cost(cap) + reading));
        let fall = largest_fitting(0, highest - 1, |fall| usize::from(cost(highest - fall) > most));
        Round { cap, ..Round::new(job, highest - fall, cap) }
    }

    /// Solves `round` for the matches between `held` and the regions.
    fn solve_slabs(
        &self,
        job: &mut Job<S>,
        held: Range<usize>,
        streamed: Regions<S>,
        round: Round,
    ) -> Step {
        for (pair, done) in self.slabs.pairs(held, streamed, round.cap) {
            // Each try is a threshold problem. One that doubles the threshold calls for another.
            let mut enough = 0;
            while (enough..round.cap).contains(&job.best.len) {
                let threshold = round.raised(job).threshold;
                let mut part = job.part(self.slabs.order, pair.clone(), threshold, done.clone());
                enough = round.cap.min(2 * threshold);
                self.sampling.allow_semijoins();
                let result = descend(&mut part, &self.sampling, enough);
                job.absorb(part);
                result?;
            }
        }
        Ok(())
    }

    /// The next survey's round, and how much of the shorter text one sketch covers. `None` if
    /// it would save too few of the passes that slabs take.
    fn next_survey(&self, job: &Job<S>, upper: usize) -> Option<(Round, usize)> {
        let (len, bytes) = (self.slabs.order.of_texts(job.texts).a.len(), job.ledger.available());
        if !self.may_survey.get() || bytes < FEWEST_SURVEY_BYTES {
            return None;
        }
        let blocks = bytes / BUDGET_BYTES_PER_BLOCK;
        let in_one_piece = len.div_ceil(blocks).max(SHORTEST_BLOCK) * BLOCKS_PER_THRESHOLD;
        let threshold = in_one_piece.min(upper / 4).max(job.needed());
        let block_len = threshold / BLOCKS_PER_THRESHOLD;
        if block_len < SHORTEST_BLOCK {
            return None;
        }
        let pieces = len.div_ceil(blocks.saturating_mul(block_len));
        let round = Round::new(job, threshold, upper);
        let overlap = self.slabs.most_overlap();
        let cap = if threshold <= overlap { upper.min(overlap) } else { round.cap };
        let least_passes = if pieces == 1 { 2 } else { 4 * pieces };
        let pays = len.div_ceil(self.slabs.held) >= least_passes;
        pays.then_some((Round { threshold, cap }, len.div_ceil(pieces)))
    }

    /// Solves `round` for a piece of the shorter text, or else rules out further surveys and halts.
    fn survey(
        &self,
        job: &mut Job<S>,
        piece: Range<usize>,
        round: Round,
        done: Range<f64>,
    ) -> Step {
        let (slabs, round) = (self.slabs, round.raised(job));
        let streamed = slabs.order.of_texts(job.texts).b;
        let mut part =
            job.part(slabs.order, [piece.clone(), 0..streamed.len()], round.threshold, done);
        let kept = part.texts.total_len().div_ceil(slabs.cache) * CANDIDATES_PER_CACHE;
        let (sketch, charge) = Sketch::new(&part, SHORTEST_BLOCK, kept)?;
        let [indexed, probed] = Regions::both(part.texts);
        let gram_len = (round.threshold / 4).min(64 / size_of::<S>());
        let order = Order::AsGiven;
        let swept =
            Sweep { indexed, probed, order, gram_len, round, sketch: Some(&sketch) }.run(&mut part);
        let estimate = std::mem::take(&mut part.best);
        // Even below the threshold, it makes a lower bound that may spare a round.
        part.offer(part.texts.maximal(Match { len: 0, ..estimate }, job.workers));
        let is_confirmed = sketch.confirm(&mut part);
        drop((sketch, charge));
        job.absorb(part);
        // The sweep has skipped what cannot beat its estimate, so that has to prove true.
        if is_confirmed? && estimate.len < round.raised(job).threshold {
            let (hard, _) = swept?;
            let hard = hard.regions(streamed);
            let open = slabs.cover(hard, 0).count();
            if open == 0 || job.best.len >= round.cap {
                return Ok(());
            }
            // If most slabs have to be read anyway, they may as well be read at a lower threshold.
            let is_few = open <= streamed.len() / slabs.streamed / 2;
            if round.cap <= slabs.most_overlap() && (is_few || job.needed() >= round.threshold) {
                return self.solve_slabs(job, piece, hard, round);
            }
        } else if job.best.len >= round.cap {
            return Ok(());
        }
        self.may_survey.set(false);
        Err(Halt::Outgrown)
    }
}
