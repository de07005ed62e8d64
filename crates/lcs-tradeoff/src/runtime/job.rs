//! The state of one running search. Only the calling thread touches it.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Ledger, Workers};
use crate::extension::Texts;
use crate::{Match, Outcome, Progress, Statistics, Symbol};

/// Why a round ended before it had covered the texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// The caller asked to stop.
    Cancelled,
    /// The best match grew so much that starting over with a higher threshold is cheaper.
    Outgrown,
    /// The system refused memory that the budget allows.
    OutOfMemory,
}

pub(crate) type Step<T = ()> = Result<T, Halt>;

/// The caller's hooks.
#[derive(Clone, Copy)]
pub(crate) struct Monitor<'a> {
    pub(crate) on_progress: Option<&'a (dyn Fn(&Progress) + Sync)>,
    pub(crate) cancel: Option<&'a AtomicBool>,
}

pub(crate) struct Job<'a, S> {
    pub(crate) texts: Texts<'a, S>,
    pub(crate) min_length: usize,
    pub(crate) seed: u64,
    pub(crate) ledger: &'a Ledger,
    pub(crate) workers: &'a Workers,
    pub(crate) statistics: Statistics,
    /// Empty until a match is known.
    pub(crate) best: Match,
    monitor: Monitor<'a>,
    threshold: usize,
    fraction: Cell<f64>,
}

impl<'a, S: Symbol> Job<'a, S> {
    pub(crate) fn new(
        [a, b]: [&'a [S]; 2],
        min_length: usize,
        seed: u64,
        ledger: &'a Ledger,
        workers: &'a Workers,
        monitor: Monitor<'a>,
    ) -> Self {
        let (texts, statistics, best) = (Texts { a, b }, Statistics::default(), Match::default());
        Self {
            texts,
            min_length,
            seed,
            ledger,
            workers,
            statistics,
            best,
            monitor,
            threshold: 0,
            fraction: Cell::new(0.0),
        }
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
        if let Some(report) = self.monitor.on_progress {
            report(&Progress {
                round: self.statistics.rounds,
                threshold: self.threshold,
                best_len: self.best.len,
                fraction: self.fraction.get(),
            });
        }

        match self.monitor.cancel {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Halt::Cancelled),
            _ => Ok(()),
        }
    }

    /// Between pieces, time is inversely proportional to the threshold. Fails if a fresh round at
    /// the length now needed would cost clearly less than the rest of this one.
    pub(crate) fn check_outgrown(&self, threshold: usize, fraction_done: f64) -> Step {
        let fresh = threshold as f64 / self.needed() as f64;
        if fresh < 0.8 * (1.0 - fraction_done) { Err(Halt::Outgrown) } else { Ok(()) }
    }

    pub(crate) fn finish(mut self, is_final: bool) -> Outcome {
        self.statistics.peak_bytes = self.ledger.peak() + self.workers.heap_bytes();
        let best = (self.best.len >= self.min_length).then_some(self.best);
        Outcome { best, is_final, statistics: self.statistics }
    }
}
