//! Sets up each search of a run, and shows their progress as one.

use super::args::StretchFlags;
use crate::documents::{TempScratch, strands};
use crate::forecast::{Goal, Workload};
use crate::progress::Monitor;
use crate::session::Session;
use crate::{signals, terminal};
use lcs_tradeoff::{Progress, Search};
use std::cell::OnceCell;
use std::ops::Range;

pub(super) struct Searcher<'a> {
    flags: &'a StretchFlags,
    session: &'a Session<'a>,
    /// Made by the first search, because the budget is settled only once the inputs are mapped.
    monitor: OnceCell<Monitor>,
}

impl<'a> Searcher<'a> {
    pub(super) fn new(flags: &'a StretchFlags, session: &'a Session) -> Self {
        Self { flags, session, monitor: OnceCell::new() }
    }

    /// Calls `work` with a search that Ctrl-C stops. Its progress is shown as this `share` of the
    /// whole, such as 0.5..0.75.
    pub(super) fn lend<T>(&self, share: Range<f64>, work: impl FnOnce(Search) -> T) -> T {
        let monitor = self.monitor.get_or_init(|| {
            let (budget, min_length) = (self.session.budget(), self.flags.min_length.get());
            // The lengths serve to predict further rounds, and stretches take only one.
            let workload = Workload { lens: [0; 2], budget, min_length, goal: Goal::Stretches };
            Monitor::new(workload, self.session.start)
        });
        let on_progress = |progress: &Progress| {
            let mut overall = *progress;
            overall.fraction = share.start + progress.fraction * (share.end - share.start);
            monitor.update(&overall);
        };
        let scratch = TempScratch::new(&self.session.options);
        let search = self.session.search().min_length(self.flags.min_length.get());
        let search = search.strands(strands(&self.flags.input)).scratch(&scratch);
        let result = signals::cancellable(|| work(search.on_progress(&on_progress)));
        terminal::clear_status();
        result
    }
}
