//! The state of a search on two texts: a [`Context`], the texts, and the best match so far.
//!
//! Every engine hands what it finds to [`Job::offer`]. So the best match is always a real, maximal
//! match, and its length never falls.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

use crate::extension::Texts;
use crate::runtime::{Context, Halt, Step};
use crate::{Match, Outcome, Progress, Symbol};

pub(crate) struct Job<'a, S> {
    context: Context<'a>,
    pub(crate) texts: Texts<'a, S>,
    /// Empty until a match is known.
    pub(crate) best: Match,
    threshold: usize,
    fraction: Cell<f64>,
}

impl<'a, S> Deref for Job<'a, S> {
    type Target = Context<'a>;

    fn deref(&self) -> &Context<'a> {
        &self.context
    }
}

impl<S> DerefMut for Job<'_, S> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.context
    }
}

impl<'a, S: Symbol> Job<'a, S> {
    pub(crate) fn new(context: Context<'a>, a: &'a [S], b: &'a [S]) -> Self {
        let (texts, best) = (Texts { a, b }, Match::default());
        Self { context, texts, best, threshold: 0, fraction: Cell::new(0.0) }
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
        self.monitor.report(&Progress {
            round: self.statistics.rounds,
            threshold: self.threshold,
            best_len: self.best.len,
            fraction: self.fraction.get(),
        })
    }

    /// Fails if the best match has grown so much that starting over is clearly cheaper than
    /// finishing the round at `threshold`.
    ///
    /// A round that works in pieces takes time in proportion to 1/ℓ. So a fresh round at the length
    /// now needed costs `threshold / needed` of this one, of which `1 - fraction_done` is left.
    pub(crate) fn check_outgrown(&self, threshold: usize, fraction_done: f64) -> Step {
        let fresh = threshold as f64 / self.needed() as f64;
        if fresh < 0.8 * (1.0 - fraction_done) { Err(Halt::Outgrown) } else { Ok(()) }
    }

    pub(crate) fn finish(self, is_final: bool) -> Outcome {
        let best = (self.best.len >= self.min_length).then_some(self.best);
        Outcome { best, is_final, statistics: self.context.into_statistics() }
    }
}
