//! A *round* is the search for the windows of one length.
//!
//! It consists of passes, each of which takes some targets and some sources through the three
//! phases. [`schedule`] chooses the passes of a round that runs in one process, and [`tasks`] spreads
//! a single [`pass`] over many processes.

mod import;
mod pass;
mod schedule;
mod tasks;

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use lcs_runtime::spill::{Scratch, Store};
pub(crate) use pass::{NANOS_PER_BUCKETED_WORD, Pass, Step};
pub use tasks::Task;

use crate::question::Question;
use crate::select::{Rule, Starts};
use crate::text::Joined;
use crate::{Copies, Finder, Strands, Symbol};

pub(crate) struct Round<'a, S> {
    finder: &'a Finder<'a, S>,
    pub(crate) text: &'a Joined<'a, S>,
    pub(crate) question: Question<'a, S>,
    pub(crate) scratch: Option<&'a dyn Scratch>,
    pub(crate) rule: Rule,
    targets: Starts<'a>,
    sources: Starts<'a>,
    pub(crate) findings: Findings,
}

/// What a round finds besides spans.
pub(crate) struct Findings {
    /// Whether some match is as long as the rule's reach.
    pub(crate) has_longer: AtomicBool,
    /// Whether two texts that differ had the same fingerprint.
    pub(crate) has_collision: AtomicBool,
    /// The start of the first window that enough inputs hold, or `usize::MAX`.
    pub(crate) first_common: AtomicUsize,
}

impl<S: Symbol> Finder<'_, S> {
    /// Begins a round on the windows of this length within `regions` of the targets.
    pub(crate) fn round<'r>(
        &'r self,
        text: &'r Joined<S>,
        mut question: Question<'r, S>,
        window: usize,
        regions: &'r [Range<usize>],
    ) -> Round<'r, S> {
        debug_assert!(regions.is_sorted_by(|first, second| first.end <= second.start));
        let window = window.min(text.len + 1);
        let totals = &mut *self.totals.borrow_mut();
        totals.rounds += 1;
        totals.window = window;
        let own =
            if question.strands == Strands::Forward { Strands::Forward } else { Strands::Both };
        let starts = |regions, strands| Starts::new(regions, window, strands);
        let (targets, sources) = if question.copies == Copies::InReference {
            (starts(regions, Strands::Forward), starts(text.reference(), question.strands))
        } else {
            (starts(regions, own), starts(regions, own))
        };
        // If later copies count, a dropped anchor gives a span at its copy too. That needs a single
        // piece of the targets, and pays where it saves carrying.
        question.may_drop_recent &= question.copies != Copies::Elsewhere || self.exceeds_cache();
        let rule = Rule::new(text, window, &question, self.settings.seed);
        let findings = Findings {
            has_longer: false.into(),
            has_collision: false.into(),
            first_common: usize::MAX.into(),
        };
        let scratch = self.settings.scratch;
        Round { finder: self, text, question, scratch, rule, targets, sources, findings }
    }
}

impl<'a, S: Symbol> Round<'a, S> {
    /// The sources that start in `range`, unless those are the `targets`, which are scanned anyway.
    fn sources_besides(&self, targets: &Starts, range: Range<usize>) -> Starts<'a> {
        let are_same = self.question.copies != Copies::InReference && range == targets.range;
        Starts { range, regions: if are_same { &[] } else { self.sources.regions }, ..self.sources }
    }

    /// Whether a pass over all of the text should [carry](crate::carry) what it compares. Matches have
    /// no fixed length, so it is not known beforehand what that is.
    fn wants_carrying(&self) -> bool {
        self.finder.exceeds_cache() && self.rule.reach == 0
    }

    /// How many records to plan memory for, in a pass that carries text for so many `anchors`.
    fn with_carried(&self, anchors: usize) -> usize {
        anchors.saturating_mul((self.rule.spacing() * size_of::<S>()).div_ceil(size_of::<u64>()))
    }

    fn count(&self, starts: &Starts) -> usize {
        starts.count(self.text, self.rule.window)
    }

    fn note_scratch(&self, store: &Store) {
        let totals = &mut self.finder.totals.borrow_mut();
        totals.scratch_bytes = totals.scratch_bytes.max(store.scratch_bytes());
    }
}
