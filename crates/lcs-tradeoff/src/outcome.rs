//! What a search reports, while it runs and when it ends.

use std::fmt;
use std::ops::Range;

/// A common substring, given by one occurrence in each text. Positions count symbols from 0.
///
/// Matches are ordered by their positions first, not by their lengths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Match {
    /// Where it starts in the first text.
    pub a_start: usize,
    /// Where it starts in the second text.
    pub b_start: usize,
    /// Its length.
    pub len: usize,
}

impl Match {
    /// A match of `len` symbols at these positions.
    pub const fn new(a_start: usize, b_start: usize, len: usize) -> Self {
        Self { a_start, b_start, len }
    }

    /// The occurrence in the first text.
    pub const fn a_range(&self) -> Range<usize> {
        self.a_start..self.a_start.saturating_add(self.len)
    }

    /// The occurrence in the second text.
    pub const fn b_range(&self) -> Range<usize> {
        self.b_start..self.b_start.saturating_add(self.len)
    }

    /// Takes `other` if it is longer, or as long and earlier, so that the order in which
    /// candidates arrive does not matter.
    #[inline]
    pub(crate) fn improve(&mut self, other: Self) {
        if other.len > self.len || (other.len == self.len && other < *self) {
            *self = other;
        }
    }
}

/// The result of a search.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The longest match found, if one reaches the minimum length.
    pub best: Option<Match>,
    /// False if the search was stopped early, so that a longer match may exist.
    pub is_final: bool,
    /// What ran, and what it took.
    pub statistics: Statistics,
}

/// How far a running search has come.
///
/// A round looks for matches of at least `threshold` symbols. Each costs about two to four times
/// the one before, and the one with `threshold <= best_len + 1` is the last.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The round, counted from 1.
    pub round: usize,
    /// The shortest match that this round is sure to find.
    pub threshold: usize,
    /// The length of the best match so far.
    pub best_len: usize,
    /// How much of the round's current stage is done, from 0 to 1.
    pub fraction: f64,
}

/// Counts of what a search did. [`Display`](fmt::Display) prints them as `key: value` lines.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Thresholds tried.
    pub rounds: usize,
    /// Rounds that sampled the texts.
    pub sampling_rounds: usize,
    /// Sampling rounds that gave up on repetitive regions and handed them on.
    pub give_ups: usize,
    /// Rounds that selected anchors and solved the anchored problem.
    pub anchored_rounds: usize,
    /// Rounds of the constant-space algorithm.
    pub constant_space_rounds: usize,
    /// Whether the budget was below what the chosen engine needs, in some round.
    pub budget_too_small: bool,
    /// Positions put into sampling tables or looked up in them.
    pub samples: u64,
    /// Anchors selected.
    pub anchors: u64,
    /// Those of the anchors that came from runs.
    pub run_anchors: u64,
    /// Times that a round went on to a further piece because the whole did not fit the budget.
    pub pieces: u64,
    /// Times that a selection came out too large and was made again with a new seed.
    pub retries: usize,
    /// An upper bound on the heap held at one time. Never above the budget.
    pub peak_bytes: usize,
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let algorithms = [
            (self.sampling_rounds, "sampling"),
            (self.anchored_rounds, "anchors"),
            (self.constant_space_rounds, "constant-space"),
        ];
        let mut ran = algorithms.iter().filter(|(rounds, _)| *rounds > 0).map(|(_, name)| name);
        write!(f, "ran: {}", ran.next().unwrap_or(&"direct comparison"))?;
        ran.try_for_each(|name| write!(f, ", {name}"))?;
        if self.budget_too_small {
            f.write_str(" (the budget is below what the engine needs)")?;
        }
        write!(f, "\nrounds: {}", self.rounds)?;
        write!(f, "\nsamples: {}", self.samples)?;
        write!(f, "\ngive-ups: {}", self.give_ups)?;
        write!(f, "\nanchors: {}", self.anchors)?;
        write!(f, "\nrun anchors: {}", self.run_anchors)?;
        write!(f, "\nextra pieces: {}", self.pieces)?;
        write!(f, "\nretries: {}", self.retries)?;
        write!(f, "\npeak bytes: {}", self.peak_bytes)
    }
}
