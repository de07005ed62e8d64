//! Sets aside the windows that too many documents of the reference hold.
//!
//! A search tells the holders of each window within one portion. If the reference has several, a first
//! pass over them adds those numbers up, and a second finds the sources of the windows that are left.

use std::mem;

use bytemuck::{Pod, Zeroable};
use lcs_input::{Hit, Options};
use lcs_store::{Result, Spool, Store};

/// A stretch may lose so many symbols at its start, as the end of a character.
const LONGEST_TAIL: usize = 3;

/// Consecutive windows with as many holders.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Run {
    batch: usize,
    start: usize,
    end: usize,
    holders: usize,
}

/// The holders of each window in the portions so far. Each portion is merged with the earlier ones.
pub(super) struct HolderCounts<'a> {
    options: &'a Options,
    old: Store,
    /// The first old run that is not wholly merged, and how many of its windows are.
    merged: (usize, usize),
    new: Spool,
    open: Option<Run>,
}

impl<'a> HolderCounts<'a> {
    pub(super) fn new(options: &'a Options) -> Self {
        Self {
            options,
            old: Store::default(),
            merged: (0, 0),
            new: Spool::new(options),
            open: None,
        }
    }

    /// Takes the next window of a portion.
    pub(super) fn add(&mut self, window: Hit) -> Result<()> {
        let at @ (batch, start) = window.span().start();
        self.merge_before(at)?;
        let earlier = self.next_old().filter(|run| (run.batch, run.start) == at);
        earlier.iter().for_each(|&run| self.skip_old(run, 1));
        let holders = window.holders() + earlier.map_or(0, |run| run.holders);
        self.push(Run { batch, start, end: start + 1, holders })
    }

    pub(super) fn end_portion(&mut self) -> Result<()> {
        self.merge_before((usize::MAX, 0))?;
        self.open.take().map_or(Ok(()), |run| self.new.push(run))?;
        (self.old, self.merged) =
            (mem::replace(&mut self.new, Spool::new(self.options)).finish()?, (0, 0));
        Ok(())
    }

    /// The holders of `window` in all portions that have ended.
    pub(super) fn of(&self, window: Hit) -> usize {
        let (runs, at) = (self.old.items::<Run>(), window.span().start());
        let run = runs.get(runs.partition_point(|run| (run.batch, run.end) <= at));
        run.filter(|run| (run.batch, run.start) <= at).map_or(0, |run| run.holders)
    }

    fn next_old(&self) -> Option<Run> {
        let (index, skipped) = self.merged;
        self.old.items::<Run>().get(index).map(|&run| Run { start: run.start + skipped, ..run })
    }

    fn skip_old(&mut self, next: Run, len: usize) {
        let (index, skipped) = self.merged;
        self.merged =
            if next.start + len == next.end { (index + 1, 0) } else { (index, skipped + len) };
    }

    fn merge_before(&mut self, at @ (batch, start): (usize, usize)) -> Result<()> {
        while let Some(run) = self.next_old().filter(|run| (run.batch, run.start) < at) {
            let end = if run.batch == batch { run.end.min(start) } else { run.end };
            self.skip_old(run, end - run.start);
            self.push(Run { end, ..run })?;
        }
        Ok(())
    }

    fn push(&mut self, run: Run) -> Result<()> {
        match &mut self.open {
            Some(open)
                if (open.batch, open.end, open.holders) == (run.batch, run.start, run.holders) =>
            {
                open.end = run.end;
                Ok(())
            }
            open => open.replace(run).map_or(Ok(()), |closed| self.new.push(closed)),
        }
    }
}

/// Joins windows that overlap, which saves locating the source of each.
#[derive(Default)]
pub(super) struct Joiner {
    pub(super) open: Option<Hit>,
    /// How many windows before that lead up to it. The first few stay apart, since any of them may give
    /// a stretch its source.
    apart: usize,
}

impl Joiner {
    /// Takes the next `window`, and returns what that completes.
    pub(super) fn add(&mut self, window: Hit) -> Option<Hit> {
        let joined = self.open.and_then(|mut open| open.absorb(window).then_some(open));
        if joined.is_some() && self.apart == LONGEST_TAIL {
            self.open = joined;
            return None;
        }
        self.apart = if joined.is_some() { self.apart + 1 } else { 0 };
        self.open.replace(window)
    }
}
