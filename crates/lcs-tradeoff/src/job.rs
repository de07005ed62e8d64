//! The state of a search on two texts: its settings, its memory and threads, the texts, and the best match so far.
//!
//! Every engine hands what it finds to [`Job::offer`]. So the best match is always a real, maximal
//! match, and its length never falls.

use std::cell::Cell;
use std::ops::Range;

use lcs_runtime::{Ledger, Runtime, Step, Workers};

use crate::extension::Texts;
use crate::order::Order;
use crate::{Match, Outcome, Progress, Search, Statistics, Symbol};

/// Only the calling thread may touch it; tasks get copies of what they need.
pub(crate) struct Job<'a, S> {
    pub(crate) min_length: usize,
    pub(crate) seed: u64,
    pub(crate) ledger: &'a Ledger,
    pub(crate) workers: &'a Workers,
    search: &'a Search<'a>,
    pub(crate) statistics: Statistics,
    pub(crate) texts: Texts<'a, S>,
    /// Empty until a match is known.
    pub(crate) best: Match,
    threshold: usize,
    fraction: Cell<f64>,
    place: Option<Place>,
}

/// Where a job on parts of the texts lies within the job on the whole.
#[derive(Clone, Copy)]
struct Place {
    order: Order,
    starts: [usize; 2],
    /// The progress of the whole when the part began, and how much the part adds to it.
    progress: Progress,
    share: f64,
}

impl<'a, S: Symbol> Job<'a, S> {
    pub(crate) fn new(search: &'a Search, runtime: &'a Runtime, a: &'a [S], b: &'a [S]) -> Self {
        Self {
            min_length: search.settings.min_length,
            seed: search.settings.seed,
            ledger: &runtime.ledger,
            workers: &runtime.workers,
            search,
            statistics: Statistics::default(),
            texts: Texts { a, b },
            best: Match::default(),
            threshold: 0,
            fraction: Cell::new(0.0),
            place: None,
        }
    }

    /// A job on a range of each text, taken in `order`. It stands for `done` of this job's round.
    pub(crate) fn part(
        &self,
        order: Order,
        [a, b]: [Range<usize>; 2],
        min_length: usize,
        done: Range<f64>,
    ) -> Self {
        let (texts, starts) = (order.of_texts(self.texts), [a.start, b.start]);
        self.fraction.set(done.start);
        let share = done.end - done.start;
        Self {
            min_length,
            statistics: self.statistics.clone(),
            texts: Texts { a: &texts.a[a], b: &texts.b[b] },
            best: Match::default(),
            fraction: Cell::new(0.0),
            place: Some(Place { order, starts, progress: self.progress(), share }),
            ..*self
        }
    }

    /// Takes over the best match and the counts of a [part](Self::part).
    pub(crate) fn absorb(&mut self, part: Self) {
        if let Some(Place { order, starts: [x, y], .. }) = part.place
            && part.best.len > 0
        {
            let Match { a_start, b_start, len } = part.best;
            self.offer(order.of_match(Match::new(x + a_start, y + b_start, len)));
        }
        self.statistics = Statistics { rounds: self.statistics.rounds, ..part.statistics };
    }

    pub(crate) fn cache_bytes(&self) -> usize {
        self.search.settings.cache
    }

    /// The shortest match that would still change the answer.
    pub(crate) fn needed(&self) -> usize {
        self.min_length.max(self.best.len + 1)
    }

    /// Keeps `found` if it is the longest yet, extended in case a cap cut it short.
    pub(crate) fn offer(&mut self, found: Match) {
        if found.len > self.best.len {
            self.best = self.texts.maximal(found, self.workers);
        }
    }

    pub(crate) fn begin_round(&mut self, threshold: usize) -> Step {
        self.statistics.rounds += 1;
        self.threshold = threshold;
        self.report(0.0)
    }

    /// Tells the caller that `fraction` of the stage is done, and fails if asked to stop.
    pub(crate) fn report(&self, fraction: f64) -> Step {
        self.fraction.set(fraction.clamp(0.0, 1.0));
        self.heartbeat()
    }

    /// Repeats the last report, during work that has no measure of its own.
    pub(crate) fn heartbeat(&self) -> Step {
        if let Some(report) = self.search.on_progress {
            report(&self.progress());
        }
        self.search.settings.cancel.check()
    }

    fn progress(&self) -> Progress {
        let (round, best_len) = (self.statistics.rounds, self.best.len);
        let fraction = self.fraction.get();
        match self.place {
            None => Progress { round, threshold: self.threshold, best_len, fraction },
            Some(Place { progress, share, .. }) => {
                Progress { fraction: (progress.fraction + share * fraction).min(1.0), ..progress }
            }
        }
    }

    pub(crate) fn finish(self, is_final: bool, peak_bytes: usize) -> Outcome {
        let best = (self.best.len >= self.min_length).then_some(self.best);
        Outcome { best, is_final, statistics: Statistics { peak_bytes, ..self.statistics } }
    }
}
