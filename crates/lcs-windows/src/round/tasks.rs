//! One pass, with each phase divided among tasks that share nothing but bytes.
//!
//! A task that selects takes a range of the text, and one of a later phase some of the buckets. It
//! [reads](super::import) just those from the results of the round before, so the total work does not
//! grow with the shares. Nothing that a result's meaning depends on may come from the budget or the
//! threads, which can differ.
//!
//! Settling and confirming each take one round, whose tasks read the text wherever they need it. Or they
//! take three, one for each step of [carrying](crate::carry). A task then only scans its own part.
//!
//! A result has up to three sets of buckets: the spans that are known so far, the records for the next
//! round, and those that skip it.

use std::io::Write;

use lcs_runtime::mix;
use lcs_runtime::spill::{
    Buckets, Import, Layout, MOST_BUCKETS, Memory, Stop, TaskResults, export,
};

use super::import::{Fraction, Importer};
use super::schedule::Sifting;
use super::{Pass, Round};
use crate::confirm::{Gathered, Merger, Visit};
use crate::select::{Scan, Starts, Yields};
use crate::settle::Later;
use crate::{Copies, Symbol, carry};

type OnPass<'a, S> = &'a mut dyn FnMut(&mut Memory, &mut Pass<S>) -> Result<(), Stop>;

/// The longest piece of text that one task carries for another. Any budget of a task has room for it.
const MOST_CARRIED_BYTES: usize = 16 << 10;

/// Roughly, in text with many repeats.
const ANCHORS_PER_SPAN: usize = 16;

const SPANS: (usize, Layout) = (0, Layout::Words(3));
const LINKS: Layout = Layout::Words(2);

/// What a round leaves for the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Stage {
    Text,
    Anchors,
    ExcerptRequests,
    Members,
    Links,
    SourceRequests,
    Claims,
    Spans,
}

/// One share of one round of a search that is divided among machines.
///
/// The rounds of tasks are the search's phases: selecting, settling and confirming.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Task {
    from: Stage,
    to: Stage,
    share: usize,
    shares: usize,
}

impl Task {
    /// The number of rounds. All tasks of one must end before any of the next begins.
    pub const ROUNDS: usize = 3;
    /// The number of [steps](Self::step) in which a round other than the first can be run.
    pub const STEPS: usize = 3;
    /// The most tasks in a round.
    pub const MOST_SHARES: usize = 16 * MOST_BUCKETS;
    /// The least budget with which a task runs.
    pub const FEWEST_BYTES: usize = 2 << 20;
    /// Changes whenever one version of this crate cannot use the results of another.
    pub const FORMAT: u32 = 4;

    /// Both `round` and `share` count from 0. Returns `None` if any number is out of range.
    pub fn new(round: usize, share: usize, shares: usize) -> Option<Self> {
        use Stage::{Anchors, Links, Spans, Text};
        let &(from, to) = [(Text, Anchors), (Anchors, Links), (Links, Spans)].get(round)?;
        (share < shares && shares <= Self::MOST_SHARES).then_some(Self { from, to, share, shares })
    }

    /// One step of this task, from 0. Returns `None` if there is no such step.
    ///
    /// A whole task of round 1 or 2 may read any part of the text. In steps, the tasks pass each other
    /// the text that they need, and each reads only its own part, in order. That pays if the text exceeds
    /// the memory. Each step is run like a round of its own, for all shares, and the results of the last
    /// are those of the round.
    pub fn step(self, step: usize) -> Option<Self> {
        use Stage::{Anchors, Claims, ExcerptRequests, Links, Members, SourceRequests, Spans};
        let stages = match (self.from, self.to) {
            (Anchors, Links) => [Anchors, ExcerptRequests, Members, Links],
            (Links, Spans) => [Links, SourceRequests, Claims, Spans],
            _ => return None,
        };
        (step < Self::STEPS).then(|| Self { from: stages[step], to: stages[step + 1], ..self })
    }

    fn is_step(self) -> bool {
        let is_inner =
            |stage| !matches!(stage, Stage::Text | Stage::Anchors | Stage::Links | Stage::Spans);
        is_inner(self.from) || is_inner(self.to)
    }
}

impl<S: Symbol> Pass<'_, S> {
    /// The layouts of the sets that follow the spans at a `stage`.
    fn layouts(&self, stage: Stage) -> &'static [Layout] {
        match stage {
            Stage::Text | Stage::Spans => &[],
            Stage::Anchors if self.format.is_wide() => &[Layout::Words(2)],
            Stage::Anchors => &[Layout::Words(1)],
            Stage::ExcerptRequests => &[Layout::Words(2), LINKS],
            Stage::Members => &[Layout::Parcels, LINKS],
            Stage::Links => &[LINKS],
            Stage::SourceRequests => &[Layout::Words(4), Layout::Parcels],
            Stage::Claims => &[Layout::Parcels],
        }
    }

    /// Takes the records of a `stage` one step further, to what is `made` and what `skips` the next.
    fn step(&self, memory: &mut Memory, stage: Stage, [taken, made, skips]: [&Buckets; 3]) {
        match (stage, self.most_carried) {
            (Stage::Anchors, _) => self.settle_anchors(memory, taken, skips, Later::Requests(made)),
            (Stage::ExcerptRequests, _) => self.fetch_excerpts(memory, taken, made),
            (Stage::Members, _) => self.settle_members(memory, taken, made),
            (Stage::Links, Some(most)) => self.route(memory, taken, most, made, skips),
            (Stage::SourceRequests, _) => self.fetch_sources(memory, taken, made),
            _ => self.confirm_claims(memory, taken),
        }
    }
}

impl<S: Symbol> Round<'_, S> {
    pub(crate) fn run_task(
        &self,
        task: Task,
        results: &dyn TaskResults,
        out: &mut dyn Write,
    ) -> Result<(), Stop> {
        let Self { rule, ref targets, .. } = *self;
        let most = carry::fitting(MOST_CARRIED_BYTES / size_of::<S>(), &rule);
        // Windows that are too long to carry are few. The last step then does all, and the others
        // only pass on what they get.
        let whole = |stage| match stage {
            Stage::ExcerptRequests | Stage::Members if most.is_none() => Stage::Anchors,
            Stage::SourceRequests | Stage::Claims if most.is_none() => Stage::Links,
            stage => stage,
        };
        let task @ Task { from, to, share, shares } =
            Task { from: whole(task.from), to: whole(task.to), ..task };
        let sources = &self.sources_besides(targets, self.sources.range.clone());
        let (source_count, target_count) = (self.count(sources), self.count(targets));
        let sifting = (from == Stage::Text)
            .then(|| self.sifting(source_count, target_count, shares))
            .flatten();
        let carries = task.is_step() || self.wants_carrying() && from != Stage::Text;
        let anchors = (source_count + target_count) / rule.spacing() / shares;
        let records = if carries { self.with_carried(anchors) } else { anchors };
        self.with_pass(records, &mut |memory, pass| {
            pass.most_carried = match task.is_step() {
                true => most,
                false => carry::most_carried::<S>(memory, &rule).filter(|_| carries),
            };
            if to == Stage::SourceRequests {
                // Only a source that is this close lies beside the part of the task that compares it.
                pass.near = pass.task_len;
            }
            let pass = &*pass;
            let sets @ [taken, made, skips] =
                [&Buckets::default(), &Buckets::default(), &Buckets::default()];
            let import = Import { results, label: self.label(from, shares) };
            let importer = Importer { pass, import, results: shares, share: (share, shares) };
            let fraction: Fraction = match from {
                // Anchors of either width start with one bit, and then their hash.
                Stage::Anchors | Stage::Members => &|key| (key >> 55) as u8,
                Stage::ExcerptRequests | Stage::SourceRequests => {
                    &|key| pass.requests.fraction(key)
                }
                _ => &|target| pass.links.fraction(target),
            };
            if let [layout, skipping @ ..] = pass.layouts(from) {
                importer.read(memory, SPANS, None, &pass.gathered.spans);
                match from == to {
                    true => importer.read(memory, (1, *layout), None, made),
                    false => importer.read(memory, (1, *layout), Some(fraction), taken),
                }
                let into = if to == Stage::Members { skips } else { made };
                skipping.iter().for_each(|&layout| importer.read(memory, (2, layout), None, into));
            }
            match (from, to) {
                _ if from == to || targets.range.is_empty() || sources.range.is_empty() => {}
                (Stage::Text, _) => {
                    let scans =
                        self.scans_of_task(memory, pass.gathered, sources, sifting.as_ref());
                    let anchors = pass.select(memory, &scans, (share, shares), made);
                    self.finder.totals.borrow_mut().anchors += anchors;
                }
                (Stage::Anchors, Stage::Links) => pass.settle(memory, taken, made),
                (Stage::Links, Stage::Spans) => pass.confirm(memory, taken),
                _ => pass.step(memory, from, sets),
            }
            pass.store.result()?;
            let (layouts, mut sets) = (pass.layouts(to), [(&pass.gathered.spans, SPANS.1); 3]);
            for (set, (buckets, &layout)) in
                sets[1..].iter_mut().zip([made, skips].into_iter().zip(layouts))
            {
                *set = (buckets, layout);
            }
            export(pass.store, &sets[..=layouts.len()], self.label(to, shares), memory.working, out)
        })
    }

    /// The scans of which a task takes its share. If it has a sieve, it first fills that from all of
    /// the short side.
    fn scans_of_task<'s>(
        &'s self,
        memory: &mut Memory,
        gathered: &Gathered,
        sources: &'s Starts,
        sifting: Option<&'s Sifting>,
    ) -> [Scan<'s>; 2] {
        let mut scans = [Scan::new(sources, self.rule), Scan::new(&self.targets, self.rule)];
        if let Some(Sifting { sieve, has_short_sources, .. }) = sifting {
            let long = usize::from(*has_short_sources);
            let fills = Scan { yields: Yields::OnlyFills(sieve), ..scans[1 - long] };
            let pass = Pass::new(self, gathered, self.rule, self.targets.range.clone(), 0.0..0.0);
            pass.select(memory, &[fills], (0, 1), &Buckets::default());
            scans[long].yields = Yields::Sifted(sieve);
        }
        scans
    }

    /// Passes on the stretches in the `results` of the last phase.
    pub(crate) fn collect(
        &self,
        shares: usize,
        results: &dyn TaskResults,
        visit: Visit,
    ) -> Result<(), Stop> {
        let anchors = self.count(&self.targets) / self.rule.spacing();
        self.with_pass(anchors / ANCHORS_PER_SPAN, &mut |memory, pass| {
            let import = Import { results, label: self.label(Stage::Spans, shares) };
            let importer = Importer { pass, import, results: shares, share: (0, 1) };
            importer.read(memory, SPANS, None, &pass.gathered.spans);
            let (mut merger, workers) = (Merger::new(self), &self.finder.runtime.workers);
            pass.gathered.drain(merger, (workers, memory), &mut |span| merger.add(span, visit));
            pass.store.result()?;
            merger.finish(visit)
        })
    }

    /// Calls `work` with a pass that has all buckets, and memory for about so many `records`.
    fn with_pass(&self, records: usize, work: OnPass<S>) -> Result<(), Stop> {
        let records = records.max(Task::FEWEST_BYTES / 64);
        self.finder.runtime.with_memory(usize::MAX, records, self.scratch, &mut |memory| {
            let store = &memory.store_with_all_buckets(records).ok_or(Stop::Full)?;
            let targets = &self.targets.range;
            let gathered = &Gathered::new(store, targets.clone());
            let result =
                work(memory, &mut Pass::new(self, gathered, self.rule, targets.clone(), 0.0..1.0));
            self.note_scratch(store);
            result
        })
    }

    /// A hash of what the results of a `stage` depend on, apart from the symbols themselves.
    fn label(&self, stage: Stage, shares: usize) -> u64 {
        let Self { text, question, rule, .. } = self;
        // Carried text keeps the byte order of its machine.
        let is_carried = matches!(stage, Stage::Members | Stage::SourceRequests | Stage::Claims);
        let stage = 2 * stage as usize + usize::from(is_carried && cfg!(target_endian = "big"));
        let job = [stage, shares, size_of::<S>(), text.len, text.targets().start];
        let later_copies_count = usize::from(question.copies == Copies::Elsewhere);
        let held_by = question.quorum.map_or(1, |quorum| quorum.at_least);
        let asked = [Task::FORMAT as usize, question.strands as usize, later_copies_count, held_by];
        let words = job.into_iter().chain([rule.window, rule.gram]).chain(asked);
        words.fold(rule.seed, |label, word| mix(label.wrapping_add(1), word as u64))
    }
}
