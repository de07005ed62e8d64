//! One pass, with each round divided among tasks that share nothing but bytes.
//!
//! [`Task`] numbers the rounds from 0, where the other modules here count from 1.
//!
//! A task of the first round takes a range of the text, and one of a later round some of the
//! buckets. It reads just those from the results of the round before, so the total work does not
//! grow with the shares. Nothing that a result depends on may come from the budget or the threads,
//! which can differ.

use std::io::Write;

use super::memory::{Memory, with_memory};
use super::passes::Passes;
use super::rounds::Filled;
use super::scan::{self, Scan};
use super::span::{Division, Merger, Visit};
use crate::Symbol;
use crate::fingerprint::mix;
use crate::spill::{Buckets, Import, MOST_BUCKETS, Stop, Store, TaskResults, export};

/// One share of one round of a search that is [divided](crate::Divided).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Task {
    round: usize,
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
        (round < Self::ROUNDS && share < shares && shares <= Self::MOST_SHARES).then_some(Self {
            round,
            share,
            shares,
        })
    }
}

impl<S: Symbol> Passes<'_, S> {
    pub(crate) fn run_task(
        &mut self,
        task: Task,
        previous: &dyn TaskResults,
        out: &mut dyn Write,
    ) -> Result<(), Stop> {
        let Task { round, share, shares } = task;
        let sides = self.sides(&self.starts[0], &self.starts[1]);
        let import = Import { results: previous, shares, label: self.label(round, shares) };
        let mut sizes = if round == 0 { [0; MOST_BUCKETS] } else { import.sizes()? };
        (0..MOST_BUCKETS)
            .filter(|bucket| bucket % shares != share)
            .for_each(|bucket| sizes[bucket] = 0);
        let windows: usize =
            sides.iter().map(|side| scan::count(side, self.text, self.rule.window)).sum();
        let label = self.label(round + 1, shares);
        self.with_store(windows / self.rule.spacing() / shares, &mut |passes, memory, store| {
            let (targets, made) = (passes.starts[0].clone(), Buckets::new());
            if !passes.starts.iter().any(|starts| starts.is_empty()) {
                let filled = Filled { sizes, take: &|bucket| import.bucket(store, bucket) };
                let spans = (Division::new(targets.clone(), 1, MOST_BUCKETS), &made);
                let scans = sides.each_ref().map(|starts| Scan::new(starts, passes.rule));
                passes.tally.anchors += passes.with_pass(
                    store,
                    MOST_BUCKETS,
                    passes.rule,
                    targets,
                    0.0..1.0,
                    &mut |pass| {
                        match round {
                            0 => return pass.select(memory, &scans, (share, shares), &made, None),
                            1 => pass.settle(memory, &filled, &made),
                            _ => pass.confirm(memory, &filled, spans),
                        }
                        0
                    },
                );
            }
            store.result()?;
            export(store, &made, label, out)
        })
    }

    /// Passes on the stretches in the results of the last round.
    pub(crate) fn collect(
        &mut self,
        shares: usize,
        last: &dyn TaskResults,
        visit: Visit,
    ) -> Result<(), Stop> {
        let import = Import { results: last, shares, label: self.label(Task::ROUNDS, shares) };
        let words = import.sizes()?.into_iter().max().unwrap_or(0);
        self.with_store(words, &mut |passes, memory, store| {
            let mut merger = Merger::new(passes.text, passes.goal, passes.rule.window);
            for bucket in 0..MOST_BUCKETS {
                passes.drain(store, import.bucket(store, bucket), memory.working, &mut |span| {
                    merger.pass_on(span, visit)
                });
            }
            store.result()?;
            merger.finish_into(visit)
        })
    }

    fn with_store(&mut self, records: usize, work: &mut WithStore<Self>) -> Result<(), Stop> {
        let (context, scratch) = (self.context, self.scratch);
        with_memory(
            context,
            usize::MAX,
            records.max(Task::FEWEST_BYTES / 64),
            scratch.is_some(),
            &mut |memory| {
                let block_words = memory.use_all_buckets().ok_or(Stop::Full)?;
                let store = &Store::new(memory.blocks, block_words, scratch);
                let result = work(self, memory, store);
                self.tally.scratch_bytes = store.scratch_bytes();
                result
            },
        )
    }

    /// A hash of what the results that `round` reads depend on, apart from the symbols themselves.
    fn label(&self, round: usize, shares: usize) -> u64 {
        let (goal, rule) = (self.goal, self.rule);
        let settings = [
            round,
            shares,
            size_of::<S>(),
            self.text.len,
            self.text.targets().start,
            rule.window,
            rule.gram,
        ];
        let question =
            [Task::FORMAT as usize, goal.strands as usize, usize::from(goal.links_both_ways())];
        settings
            .iter()
            .chain(&question)
            .fold(self.context.seed, |label, &word| mix(label.wrapping_add(1), word as u64))
    }
}

type WithStore<'w, P> = dyn FnMut(&mut P, &mut Memory, &Store) -> Result<(), Stop> + 'w;
