//! Sets up each search of a run, and shows their progress as one.

use super::args::StretchFlags;
use crate::documents::{TempScratch, strands};
use crate::forecast::{Goal, Workload};
use crate::progress::Monitor;
use crate::session::Session;
use crate::{signals, terminal};
use lcs_tradeoff::{Progress, Search};
use std::ops::Range;

pub(super) struct Searcher<'a> {
    flags: &'a StretchFlags,
    session: &'a Session<'a>,
    monitor: Monitor,
}

impl<'a> Searcher<'a> {
    /// For sides of about these `lens`.
    pub(super) fn new(flags: &'a StretchFlags, session: &'a Session, lens: [usize; 2]) -> Self {
        let (budget, min_length) = (session.search().1, flags.min_length.get());
        let workload = Workload { lens, budget, min_length, goal: Goal::Stretches };
        Self { flags, session, monitor: Monitor::new(workload, session.start) }
    }

    /// Lends `work` a search that is this `share` of the whole, and that Ctrl-C stops.
    pub(super) fn lend<T>(&self, share: Range<f64>, work: impl FnOnce(Search) -> T) -> T {
        let monitor = &self.monitor;
        let on_progress = |progress: &Progress| {
            let mut overall = *progress;
            overall.fraction = share.start + progress.fraction * (share.end - share.start);
            monitor.update(&overall);
        };
        let scratch = TempScratch::new(&self.session.options);
        let search = self.session.search().0.min_length(self.flags.min_length.get());
        let search = search.strands(strands(&self.flags.input)).scratch(&scratch);
        let result = signals::cancellable(|| work(search.on_progress(&on_progress)));
        terminal::clear_status();
        result
    }
}
