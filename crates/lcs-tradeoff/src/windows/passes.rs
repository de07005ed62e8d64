//! One search for the windows of one length, and what each of its *passes* needs.
//!
//! A pass takes some targets and some sources through the three rounds.
//! [`schedule`](super::schedule) chooses the passes of a search that runs in one process, and
//! [`tasks`](super::tasks) spreads a single pass over many processes.

use std::ops::Range;

use smallvec::SmallVec;

use super::goal::Goal;
use super::plan::{Findings, Plan, task_len};
use super::rounds::Pass;
use super::rule::Rule;
use super::scan::Starts;
use super::span::{Division, Visit};
use super::text::Joined;
use crate::runtime::{Caller, Context};
use crate::spill::{Chain, Scratch, Stop, Store, drain_in_order};
use crate::{Progress, Strands, Symbol};

/// The targets of a pass and its other sources, each on one strand or two.
type Sides<'a> = [SmallVec<[Starts<'a>; 2]>; 2];

/// A search for the windows of one length.
pub(crate) struct Passes<'a, S> {
    pub(super) context: &'a Context<'a>,
    pub(super) text: &'a Joined<'a, S>,
    pub(super) goal: Goal<'a>,
    pub(super) scratch: Option<&'a dyn Scratch>,
    pub(super) rule: Rule,
    /// The ranges of the targets in which windows are sought, and the reference as one range.
    regions: [&'a [Range<usize>]; 2],
    /// The starts of all windows in the targets, and in their sources.
    pub(super) starts: [Range<usize>; 2],
    pub(crate) findings: Findings,
    pub(crate) tally: Tally,
    /// What each report of progress says, apart from the fraction done.
    pub(crate) progress: Progress,
}

/// What the passes so far have cost, for the statistics.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(crate) extra_passes: u64,
    pub(crate) anchors: u64,
    pub(crate) scratch_bytes: u64,
}

impl<'a, S: Symbol> Passes<'a, S> {
    pub(crate) fn new(
        context: &'a Context,
        text: &'a Joined<S>,
        goal: Goal<'a>,
        scratch: Option<&'a dyn Scratch>,
        window: usize,
        regions: &'a [Range<usize>],
    ) -> Self {
        let window = window.min(text.len + 1);
        let rule = Rule::new(text, window, goal, context.seed);
        let sources = if goal.has_reference() { text.reference() } else { regions };
        let starts = [regions, sources].map(|regions| match (regions.first(), regions.last()) {
            (Some(first), Some(last)) => first.start..(last.end + 1).saturating_sub(window),
            _ => 0..0,
        });
        let progress = Progress { round: 1, threshold: window, best_len: 0, fraction: 0.0 };
        let (regions, findings, tally) = ([regions, sources], Findings::new(), Tally::default());
        Self { context, text, goal, scratch, rule, regions, starts, findings, tally, progress }
    }

    /// The windows for which a pass must select anchors, to compare these targets with these
    /// sources.
    pub(super) fn sides(&self, targets: &Range<usize>, sources: &Range<usize>) -> Sides<'a> {
        let Goal { strands, .. } = self.goal;
        let side = |range: &Range<usize>, regions, wanted: [bool; 2]| {
            let strands =
                [false, true].into_iter().filter(|&in_mirror| wanted[usize::from(in_mirror)]);
            strands.map(|in_mirror| Starts { range: range.clone(), regions, in_mirror }).collect()
        };
        let uses_mirror = self.goal.uses_mirror();
        let [own, other] = match self.goal.has_reference() {
            true => [[true, false], [strands != Strands::Reverse, uses_mirror]],
            false if sources == targets => [[true, uses_mirror], [false; 2]],
            false => [[true, uses_mirror]; 2],
        };
        [side(targets, self.regions[0], own), side(sources, self.regions[1], other)]
    }

    /// Calls `work` with a pass that reports `targets`, and makes up this `fraction` of the search.
    pub(super) fn with_pass(
        &self,
        store: &Store,
        buckets: usize,
        rule: Rule,
        targets: Range<usize>,
        fraction: Range<f64>,
        work: &mut dyn FnMut(&Pass<S>) -> u64,
    ) -> u64 {
        let Context { seed, monitor, workers, .. } = *self.context;
        let Self { text, goal, findings, progress, .. } = self;
        let task_len = task_len(self.starts[0].len(), rule.window);
        let plan = &Plan {
            text,
            goal: *goal,
            sources_among_targets: goal.sources_among_targets(),
            rule,
            seed,
            monitor,
            findings,
            format: rule.format(text, goal.uses_mirror()),
            links: Division::new(
                targets.start..targets.end + if targets.is_empty() { 0 } else { rule.slack() },
                task_len,
                buckets,
            ),
            targets,
            buckets,
            task_len,
        };
        let pass = Pass {
            plan,
            store,
            workers,
            caller: Caller::this_thread(),
            progress: *progress,
            fraction,
        };
        work(&pass)
    }

    /// Passes one bucket of spans to `visit`, in the order of their starts.
    pub(super) fn drain(&self, store: &Store, spans: Chain, area: &mut [u64], visit: Visit) {
        drain_in_order(store, spans, area, &mut |spans| {
            let mut spans = spans.iter().take_while(|_| store.goes_on(&self.context.monitor));
            if spans.try_for_each(|&span| visit(span.into())).is_break() {
                store.stop(Stop::Cancelled);
            }
        });
    }
}
