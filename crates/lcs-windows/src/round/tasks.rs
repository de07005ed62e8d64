//! One pass, with each phase divided among tasks that share nothing but bytes.
//!
//! A task that selects takes a range of the text, and one of a later phase some of the
//! buckets. It reads just those from the results of the phase before, so the total work does not
//! grow with the shares. Nothing that a result depends on may come from the budget or the threads,
//! which can differ.

use std::io::Write;

use lcs_runtime::mix;
use lcs_runtime::spill::{Buckets, Import, MOST_BUCKETS, Memory, Stop, Store, TaskResults, export};

use super::{Filled, Pass, Phase, Round};
use crate::confirm::{Gathered, Merger, Visit, drain_spans};
use crate::select::Scan;
use crate::{Copies, Symbol};

/// One share of one round of a search that is divided among machines.
///
/// The rounds of tasks are the search's phases: selecting, settling and confirming.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Task {
    phase: Phase,
    share: usize,
    shares: usize,
}

impl Task {
    /// The number of rounds. All tasks of one must end before any of the next begins.
    pub const ROUNDS: usize = 3;
    /// The most tasks in a round.
    pub const MOST_SHARES: usize = MOST_BUCKETS;
    /// The least budget with which a task runs.
    pub const FEWEST_BYTES: usize = 2 << 20;
    /// Changes whenever one version of this crate cannot use the results of another.
    pub const FORMAT: u32 = 2;

    /// Both `round` and `share` count from 0. Returns `None` if any number is out of range.
    pub fn new(round: usize, share: usize, shares: usize) -> Option<Self> {
        let phase = *[Phase::Select, Phase::Settle, Phase::Confirm].get(round)?;
        (share < shares && shares <= Self::MOST_SHARES).then_some(Self { phase, share, shares })
    }
}

impl<S: Symbol> Round<'_, S> {
    pub(crate) fn run_task(
        &mut self,
        Task { phase, share, shares }: Task,
        results: &dyn TaskResults,
        out: &mut dyn Write,
    ) -> Result<(), Stop> {
        // A dropped anchor becomes a span at once, and only the last phase may write those.
        self.question.may_drop_recent = false;
        let Self { rule, ref targets, .. } = *self;
        let sources = &self.sources_besides(targets, self.sources.range.clone());
        let import = Import { results, shares, label: self.label(phase as usize, shares) };
        let mut sizes = if phase == Phase::Select { [0; MOST_BUCKETS] } else { import.sizes()? };
        for bucket in (0..MOST_BUCKETS).filter(|bucket| bucket % shares != share) {
            sizes[bucket] = 0;
        }
        let anchors = (self.count(targets) + self.count(sources)) / rule.spacing();
        self.with_store(anchors / shares, &mut |memory, store| {
            let gathered = &Gathered::new(store, targets.range.clone());
            let made = if phase == Phase::Confirm { &gathered.spans } else { &Buckets::default() };
            let filled = &Filled { sizes, take: &|bucket| import.bucket(store, bucket) };
            let pass = Pass::new(self, gathered, rule, targets.range.clone(), 0.0..1.0);
            match phase {
                _ if targets.range.is_empty() || sources.range.is_empty() => {}
                Phase::Select => {
                    let scans = [Scan::new(targets, rule), Scan::new(sources, rule)];
                    let anchors = pass.select(memory, &scans, (share, shares), made);
                    self.finder.totals.borrow_mut().anchors += anchors;
                }
                Phase::Settle => pass.settle(memory, filled, made),
                Phase::Confirm => pass.confirm(memory, filled),
            }
            store.result()?;
            export(store, made, self.label(phase as usize + 1, shares), out)
        })
    }

    /// Passes on the stretches in the `results` of the last phase.
    pub(crate) fn collect(
        &self,
        shares: usize,
        results: &dyn TaskResults,
        visit: Visit,
    ) -> Result<(), Stop> {
        let import = Import { results, shares, label: self.label(Task::ROUNDS, shares) };
        let words = import.sizes()?.into_iter().max().unwrap_or(0);
        self.with_store(words, &mut |memory, store| {
            let mut merger = Merger::new(self);
            for spans in (0..MOST_BUCKETS).map(|bucket| import.bucket(store, bucket)) {
                drain_spans(store, spans, memory.working, &mut |span| merger.add(span, visit));
            }
            store.result()?;
            merger.finish(visit)
        })
    }

    fn with_store(
        &self,
        records: usize,
        work: &mut dyn FnMut(&mut Memory, &Store) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let records = records.max(Task::FEWEST_BYTES / 64);
        self.finder.runtime.with_memory(usize::MAX, records, self.scratch, &mut |memory| {
            let store = &memory.store_with_all_buckets().ok_or(Stop::Full)?;
            let result = work(memory, store);
            self.note_scratch(store);
            result
        })
    }

    /// A hash of what the results of so many phases depend on, apart from the symbols themselves.
    fn label(&self, phases: usize, shares: usize) -> u64 {
        let Self { text, question, rule, .. } = self;
        let job = [phases, shares, size_of::<S>(), text.len, text.targets().start];
        let later_copies_count = usize::from(question.copies == Copies::Elsewhere);
        let asked = [Task::FORMAT as usize, question.strands as usize, later_copies_count];
        let words = job.into_iter().chain([rule.window, rule.gram]).chain(asked);
        words.fold(rule.seed, |label, word| mix(label.wrapping_add(1), word as u64))
    }
}
