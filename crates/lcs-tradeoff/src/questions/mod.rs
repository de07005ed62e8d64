//! The searches on [`Documents`]. Each is one or more runs of the [`windows`](crate::windows) engine.

mod common;
mod divided;
mod longest;
mod matches;
mod repeat;
mod stretches;
mod top;
mod unique;

use std::cell::Cell;
use std::io;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

pub use common::Holder;
pub use divided::Divided;
pub use matches::Only;
pub use stretches::{Coverage, Stretch};

use crate::runtime::Context;
use crate::spill::{Scratch, Stop};
use crate::windows::{Ask, Goal, Joined, Passes, Span, Tally, Visit};
use crate::{Documents, Place, Search, Statistics, Symbol};

/// The most symbols in a search, so that sums of a few positions cannot overflow.
const MOST_SYMBOLS: usize = usize::MAX / 8;

/// A substring, given by two places that hold it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Passage {
    /// Where it starts in the reference, or else first.
    pub a: Place,
    /// Where it starts in the other documents, or else again.
    pub b: Place,
    /// Its length.
    pub len: usize,
    /// Whether one place holds the reverse complement of the other. Each is still given by its
    /// leftmost symbol as written.
    pub is_reversed: bool,
}

impl Passage {
    /// For a match with the reference, whose source has this rank.
    fn new<S: Symbol>(text: &Joined<S>, at: Range<usize>, source: usize) -> Self {
        let ((b, _), (a, is_reversed)) = (text.place(at.start), text.place(source));
        Self { a, b, len: at.len(), is_reversed }
    }

    fn of_span<S: Symbol>(text: &Joined<S>, span: Span) -> Self {
        Self::new(text, span.start..span.end, span.source())
    }
}

/// The result of a search for passages.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// The longest passage found, if one reaches the minimum length.
    pub longest: Option<Passage>,
    /// False if the search was stopped early, so that longer or further passages may exist.
    pub is_final: bool,
    /// What ran, and what it took.
    pub statistics: Statistics,
}

/// How a search ended.
struct Ended {
    is_final: bool,
    scratch_bytes: u64,
    statistics: Statistics,
}

impl Ended {
    fn found(self, longest: Option<Passage>) -> Found {
        Found { longest, is_final: self.is_final, statistics: self.statistics }
    }
}

/// What the searches for one answer share.
struct Run<'a> {
    context: &'a Context<'a>,
    goal: Goal<'a>,
    scratch: Option<&'a dyn Scratch>,
    rounds: Cell<usize>,
    best_len: Cell<usize>,
    tally: Cell<Tally>,
}

impl Run<'_> {
    /// One round, on the windows of this length within `regions` of the targets. Returns the start of
    /// the first window that enough inputs hold, if the goal asks for that.
    fn search<S: Symbol>(
        &self,
        text: &Joined<S>,
        goal: Goal,
        window: usize,
        regions: &[Range<usize>],
        visit: Visit,
    ) -> Result<Option<usize>, Stop> {
        self.search_with(self.scratch, text, goal, window, regions, visit)
    }

    fn search_with<S: Symbol>(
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
    fn round<S: Symbol>(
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
    fn answer<S: Symbol>(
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
