//! The paper's pipeline for one threshold: select anchors, cut them into pieces that fit the
//! budget (Algorithm 1), and solve the anchored problem on each pair of pieces.
//!
//! With s words it takes O(n² log n / (ℓ·s) + n log n) time (Theorems 15 and 20). The loops are:
//!
//! ```text
//! for each class of contexts
//!     for each piece of the first text's anchors        (collect)
//!         for each piece of the second text's anchors   (collect)
//!             sort both pieces by context               (keys)
//!             find the best pair in each group          (groups)
//! ```
//!
//! It departs from the paper twice:
//!
//! - A piece is a set of anchors, not a range of symbols. The paper's pieces overlap so that no
//!   match is cut. Ours need not, because comparisons may read up to the round's cap around any
//!   anchor.
//! - A selector may promise a *context*: that the two anchors of a match are followed by a stated
//!   number of equal symbols. Then only anchors with equal contexts, a *group*, are compared. If
//!   contexts are hashed, the hashes are also split into *classes*, so many that the anchors of one
//!   class should fit the budget. On most inputs each class is then a single pair of pieces, and
//!   each anchor is solved once.

mod collect;
mod duplicates;
mod groups;
mod keys;
mod prefix;
#[cfg(test)]
mod tests;

use lcs_runtime::{Step, largest_fitting, with_capacity};
use sparse_suffix_tree::Sorter;

use crate::Symbol;
use crate::anchors::{AnchorSelector, AnchorTries, Selection};
use crate::constant_space::ConstantSpace;
use crate::descent::{Round, Rounds};
use crate::job::Job;
use crate::regions::Regions;
use collect::Collector;
use groups::GroupSolver;
use keys::{Class, KeyFormat};

/// With room for fewer anchors, the constant-space algorithm is faster.
const FEWEST_ANCHORS: usize = 32;
/// A deterministic search first tries this many high thresholds, in case the answer is long. See
/// [`Pipeline::next_round`].
const EARLY_ROUNDS: usize = 2;
/// A selection that comes out too large is made again this often at most. Then any size is
/// accepted, since it costs only time.
const MOST_RETRIES: usize = 8;

#[derive(Clone, Copy)]
pub(crate) struct Pipeline<'a, S> {
    selector: &'a dyn AnchorSelector<S>,
    sorter: Sorter,
}

/// How many anchors the budget has room for.
#[derive(Clone, Copy)]
struct Capacity {
    /// Selected and waiting, at one word each.
    held: usize,
    /// In the anchored problem at one time.
    solved: usize,
}

impl Capacity {
    fn of(bytes: usize) -> Option<Self> {
        let held = bytes / 3 / size_of::<u64>();
        let rest = bytes - held * size_of::<u64>();
        let solved = largest_fitting(rest, AnchorTries::MOST_ANCHORS, AnchorTries::heap_bytes);
        (solved >= FEWEST_ANCHORS).then_some(Self { held, solved })
    }
}

impl<'a, S: Symbol> Pipeline<'a, S> {
    pub(crate) fn new(selector: &'a dyn AnchorSelector<S>, sorter: Sorter) -> Self {
        Self { selector, sorter }
    }

    fn is_deterministic(&self) -> bool {
        self.sorter == Sorter::deterministic()
    }

    /// The round to solve next on the whole texts. A round reads the texts once however high its
    /// threshold is, so high thresholds save little. The threshold therefore falls by several
    /// halvings at a time, for as long as the anchors stay few.
    ///
    /// A deterministic selection takes O(n log ℓ) time however few anchors it yields, so the time
    /// bound can afford only a constant number of such rounds. After those comes the round that the
    /// paper starts with: the lowest threshold with few anchors, and no cap (Remark 16).
    pub(crate) fn next_round(&self, job: &Job<S>, upper: usize) -> Round {
        let Some(capacity) = Capacity::of(job.ledger.available()) else {
            return Round::new(job, upper.div_ceil(2), upper);
        };
        let total = job.texts.total_len();
        let few = (capacity.held / 2).min(total / 128);
        let has_few = |&threshold: &usize| self.selector.expected_len(total, threshold) <= few;
        let halved = |halvings: u32| upper.div_ceil(1 << halvings);
        if self.is_deterministic()
            && job.statistics.rounds >= EARLY_ROUNDS
            && let Some(lowest) = (2..=upper.ilog2()).map(halved).take_while(has_few).last()
        {
            return Round { cap: upper, ..Round::new(job, lowest, upper) };
        }
        let most_halvings = if upper >= total / 64 { 7 } else { 4 };
        let cheap = (2..=most_halvings).map(halved).take_while(has_few);
        Round::new(job, cheap.last().unwrap_or(halved(1)), upper)
    }

    /// Solves `round` for the matches within `regions`.
    pub(crate) fn solve(&self, job: &mut Job<S>, regions: [Regions<S>; 2], round: Round) -> Step {
        let Some(capacity) = Capacity::of(job.ledger.available()) else {
            job.statistics.budget_too_small = true;
            return ConstantSpace::solve(job, regions, round);
        };
        job.statistics.anchored_rounds += 1;
        let mut attempt = 0;
        while !self.try_solve(job, regions, round, capacity, attempt)? {
            job.statistics.retries += 1;
            attempt += 1;
        }
        Ok(())
    }

    /// Returns false if the selection has too many anchors, and should be made again.
    fn try_solve(
        &self,
        job: &mut Job<S>,
        regions: [Regions<S>; 2],
        round: Round,
        capacity: Capacity,
        attempt: usize,
    ) -> Step<bool> {
        let selection = Selection::new(self.selector, round.threshold, attempt);
        let expected_in = |side: usize| selection.expected_len(regions[side].len());
        let expected = [expected_in(0), expected_in(1)];
        let held = capacity.held.min(4 * (expected[0] + expected[1]) + 8 * FEWEST_ANCHORS);
        // Without a cap, solving each group could read the whole texts. So such a round keeps all
        // anchors in one group.
        let context = if round.is_capped() { selection.context } else { 0 };
        let seed = (!self.is_deterministic()).then_some(job.seed);
        let format = KeyFormat::new(job.texts, context, seed);
        let classes = match format.uses_hashing() {
            true => (expected[0] + expected[1]).div_ceil(held - held / 4).max(1),
            false => 1,
        };
        let _charge = job.ledger.charge(held * size_of::<u64>());
        let mut keys = with_capacity(held)?;
        let solver = GroupSolver { format, round, sorter: self.sorter, capacity: capacity.solved };
        let room_for_a = a_share(held, expected);
        let may_retry = attempt < MOST_RETRIES;

        for index in 0..classes {
            let class = Class { index, classes };
            let collector = |side| Collector::new(&selection, format, class, side, regions[side]);
            let (mut a, mut b) = (collector(0), collector(1));
            while !a.is_done() {
                keys.clear();
                let before = a.fraction();
                a.collect(job, &mut keys, room_for_a)?;
                let after = a.fraction();
                let done =
                    |of_b: f64| (index as f64 + before + (after - before) * of_b) / classes as f64;
                b.rewind();
                while !b.is_done() && !keys.is_empty() {
                    let b_before = b.fraction();
                    let room = held - keys.len();
                    if done(b_before) > 0.0 {
                        job.statistics.pieces += 1;
                        round.check_outgrown(job, done(b_before))?;
                    }
                    b.collect(job, &mut keys, room)?;
                    if may_retry && (a.is_oversized() || b.is_oversized()) {
                        return Ok(false);
                    }
                    solver.solve(job, &mut keys, done(b_before)..done(b.fraction()))?;
                    if job.best.len >= round.cap {
                        return Ok(true);
                    }
                    keys.retain(|&key| format.is_in_a(key));
                }
            }
        }
        Ok(true)
    }
}

/// The first text's share of `held` anchors. If both texts fit, each gets its proportion.
fn a_share(held: usize, [a, b]: [usize; 2]) -> usize {
    let proportion = (a + 1) as f64 / (a + b + 2) as f64;
    (held as f64 * proportion.clamp(0.125, 0.875)) as usize
}

impl<S: Symbol> Rounds<S> for Pipeline<'_, S> {
    fn solve_next(&self, job: &mut Job<S>, upper: usize) -> Step<Round> {
        let round = self.next_round(job, upper);
        job.begin_round(round.threshold)?;
        self.solve(job, Regions::both(job.texts), round)?;
        Ok(round)
    }
}
