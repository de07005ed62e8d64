//! What every question does around the engine: checking the documents, setting up the budget and the
//! threads, and adding up the statistics of its searches.

use std::cell::Cell;
use std::io;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use super::passage::{Found, Passage};
use crate::runtime::Context;
use crate::spill::{Scratch, Stop};
use crate::windows::{Ask, Goal, Joined, Passes, Tally, Visit};
use crate::{Documents, Search, Statistics, Symbol};

/// The most symbols in a search, so that sums of a few positions cannot overflow.
const MOST_SYMBOLS: usize = usize::MAX / 8;

/// How a search ended.
pub(super) struct Ended {
    pub(super) is_final: bool,
    pub(super) scratch_bytes: u64,
    pub(super) statistics: Statistics,
}

impl Ended {
    pub(super) fn found(self, longest: Option<Passage>) -> Found {
        Found { longest, is_final: self.is_final, statistics: self.statistics }
    }
}

/// What the searches for one answer share.
pub(super) struct Run<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) goal: Goal<'a>,
    pub(super) scratch: Option<&'a dyn Scratch>,
    rounds: Cell<usize>,
    pub(super) best_len: Cell<usize>,
    tally: Cell<Tally>,
}

impl Run<'_> {
    /// Searches the windows of this length within `regions` of the targets. Progress and statistics
    /// count that as one round, although the engine has three rounds of its own. Returns the start
    /// of the first window that enough inputs hold, if the goal asks for that.
    pub(super) fn search<S: Symbol>(
        &self,
        text: &Joined<S>,
        goal: Goal,
        window: usize,
        regions: &[Range<usize>],
        visit: Visit,
    ) -> Result<Option<usize>, Stop> {
        self.search_with(self.scratch, text, goal, window, regions, visit)
    }

    pub(super) fn search_with<S: Symbol>(
        &self,
        scratch: Option<&dyn Scratch>,
        text: &Joined<S>,
        goal: Goal,
        window: usize,
        regions: &[Range<usize>],
        visit: Visit,
    ) -> Result<Option<usize>, Stop> {
        let passes = &mut Passes::new(self.context, text, goal, scratch, window, regions);
        self.round(passes, |passes| passes.run(visit))?;
        Ok(Some(passes.findings.first_common.load(Relaxed)).filter(|&start| start < text.len))
    }

    /// Counts `work` as one round.
    pub(super) fn round<S: Symbol>(
        &self,
        passes: &mut Passes<S>,
        work: impl FnOnce(&mut Passes<S>) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.rounds.update(|rounds| rounds + 1);
        (passes.progress.round, passes.progress.best_len) =
            (self.rounds.get(), self.best_len.get());
        passes.tally = self.tally.get();
        let result = work(passes);
        self.tally.set(passes.tally);
        result
    }
}

type Work<'w, S> = &'w mut dyn FnMut(&Run, &Joined<S>) -> Result<(), Stop>;

impl Search<'_> {
    /// Checks the inputs, and runs `work` within this search's budget.
    pub(super) fn answer<S: Symbol>(
        &self,
        [reference, documents]: [&Documents<S>; 2],
        ask: Ask,
        work: Work<S>,
    ) -> io::Result<Ended> {
        let (text, goal) =
            (&Joined::new(reference, documents), Goal { ask, strands: self.strands });
        (reference.check(goal.uses_mirror()))
            .and(documents.check(goal.uses_mirror() && !goal.has_reference()))
            .and(if text.len > MOST_SYMBOLS {
                Err("too many symbols for this machine")
            } else {
                Ok(())
            })
            .map_err(|cause| io::Error::new(io::ErrorKind::InvalidInput, cause))?;
        self.in_context(text.len, |mut context| {
            let (rounds, best_len, tally) = Default::default();
            let run =
                Run { context: &context, goal, scratch: self.scratch, rounds, best_len, tally };
            let is_final = match work(&run, text) {
                Ok(()) => true,
                Err(Stop::Cancelled) => false,
                Err(Stop::Full) => return Err(io::ErrorKind::OutOfMemory.into()),
                Err(Stop::Io(error)) => return Err(error),
            };
            let (rounds, Tally { extra_passes, anchors, scratch_bytes }) =
                (run.rounds.get(), run.tally.get());
            let statistics = &mut context.statistics;
            (statistics.rounds, statistics.anchored_rounds) = (rounds, rounds);
            (statistics.anchors, statistics.pieces) = (anchors, extra_passes);
            Ok(Ended { is_final, scratch_bytes, statistics: context.into_statistics() })
        })
    }
}
