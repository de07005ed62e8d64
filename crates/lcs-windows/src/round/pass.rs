//! One pass through the three phases: what all threads know of it, and how they take its tasks.

use std::ops::Range;
use std::sync::Mutex;

use lcs_runtime::spill::{Buckets, Chain, MOST_BUCKETS, Memory, Store};
use lcs_runtime::{Caller, Workers, lock};
use smallvec::SmallVec;

use super::{Findings, Round};
use crate::confirm::{Division, Gathered};
use crate::finder::OnProgress;
use crate::question::{Question, Sources};
use crate::select::{AnchorFormat, Rule, Scan};
use crate::text::Joined;
use crate::{Copies, Symbol, Totals};

/// The time in `Pass::settle` for each word in its buckets, as measured by
/// `lcs dedup --min-length 100` on the `tandem` benchmark. Confirming takes about the same.
pub(crate) const NANOS_PER_BUCKETED_WORD: usize = 50;

/// What the threads do together. A phase is one step, or three if it [carries](crate::carry) text.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Step {
    Select,
    Settle,
    FetchExcerpts,
    SettleMembers,
    /// What was left of the groups that all threads have split together.
    SettleRest,
    Route,
    FetchSources,
    Confirm,
}

impl Step {
    /// The part of a pass's time in which this step usually falls.
    fn share_of_time(self, carries: bool) -> Range<f64> {
        let starts = match carries {
            true => [0.0, 0.25, 0.32, 0.5, 0.66, 0.66, 0.72, 0.86, 1.0],
            false => [0.0, 0.55, 0.85, 0.85, 0.85, 0.85, 0.85, 0.85, 1.0],
        };
        starts[self as usize]..starts[self as usize + 1]
    }

    /// Whether its buckets are ranges of the text, which it reads.
    fn is_scan(self) -> bool {
        matches!(self, Self::FetchExcerpts | Self::FetchSources | Self::Confirm)
    }
}

pub(crate) struct Pass<'a, S> {
    pub(crate) text: &'a Joined<'a, S>,
    pub(crate) question: Question<'a, S>,
    /// Whether a target is a source for the targets after it.
    earlier_targets_count: bool,
    /// Whether it is one for those before it.
    later_targets_count: bool,
    pub(crate) rule: Rule,
    pub(crate) format: AnchorFormat,
    /// How many there are, with the mirror if that is searched.
    pub(crate) positions: usize,
    /// The text within this distance of a thread's place in a scan stays in memory.
    pub(crate) near: usize,
    /// If the pass [carries](crate::carry) text, the most symbols in one piece.
    pub(crate) most_carried: Option<usize>,
    /// Whether anchors have [fingerprints](crate::select::fingerprint).
    pub(crate) presumes: bool,
    /// The starts of the windows that this pass reports.
    pub(crate) targets: Range<usize>,
    /// Selecting cuts the text at the multiples of this power of two.
    pub(crate) task_len: usize,
    /// Assigns each link to a bucket by the position of its target. No bucket divides a task.
    pub(crate) links: Division,
    /// Assigns each request for text to a bucket by its position.
    pub(crate) requests: Division,
    pub(crate) store: &'a Store<'a>,
    pub(crate) gathered: &'a Gathered<'a>,
    pub(crate) findings: &'a Findings,
    workers: &'a Workers,
    progress: Progress<'a>,
}

struct Progress<'a> {
    report: Option<OnProgress<'a>>,
    caller: Caller,
    totals: Totals,
    /// The part of the round that this pass stands for.
    fraction: Range<f64>,
}

/// Gets a way to take the next bucket, a block for each bucket, and the rest of its thread's memory.
type OnBuckets<'a> = &'a (dyn Fn(&dyn Fn() -> Option<Chain>, &mut [u64], &mut [u64]) + Sync);

impl<'a, S: Symbol> Pass<'a, S> {
    /// A pass that reports `targets`, and makes up this `fraction` of the round.
    pub(super) fn new(
        round: &'a Round<S>,
        gathered: &'a Gathered,
        rule: Rule,
        targets: Range<usize>,
        fraction: Range<f64>,
    ) -> Self {
        let Round { finder, text, question, .. } = *round;
        let usual_task_len = (round.targets.range.len() / MOST_BUCKETS).clamp(1 << 15, 1 << 18);
        let task_len = usual_task_len.max(8 * rule.window).next_power_of_two();
        let anchors =
            targets.start..targets.end + if targets.is_empty() { 0 } else { rule.slack() };
        let positions = question.strands.count() * text.len;
        // Each thread looks both ways, and half of the cache is left for scratch space and reading ahead.
        let near = finder.settings.cache / size_of::<S>() / 4 / finder.runtime.workers.threads;
        let earlier_targets_count = matches!(question.sources[0], Sources::Targets | Sources::All);
        let report = finder.settings.on_progress;
        Self {
            text,
            question,
            earlier_targets_count,
            later_targets_count: earlier_targets_count && question.copies == Copies::Elsewhere,
            rule,
            format: AnchorFormat::new(positions, rule.slack()),
            positions,
            near: if finder.exceeds_cache() { near } else { usize::MAX },
            most_carried: None,
            presumes: false,
            targets,
            task_len,
            links: Division::new(anchors, task_len, gathered.store.buckets),
            requests: Division::new(0..positions, 1, gathered.store.buckets),
            store: gathered.store,
            gathered,
            findings: &round.findings,
            workers: &finder.runtime.workers,
            progress: Progress {
                report,
                caller: Caller::this_thread(),
                totals: finder.totals(),
                fraction,
            },
        }
    }

    /// Runs all three phases, and returns the number of anchors.
    pub(super) fn run(&self, memory: &mut Memory, scans: &[Scan]) -> u64 {
        let (anchors, links) = (Buckets::default(), Buckets::default());
        let count = self.select(memory, scans, (0, 1), &anchors);
        self.settle(memory, &anchors, &links);
        self.confirm(memory, &links);
        count
    }

    /// The last window to report among those of the task that holds `position`.
    #[inline(always)]
    pub(crate) fn last_of_task(&self, position: usize) -> usize {
        (position | (self.task_len - 1)).min(self.targets.end - 1)
    }

    /// Whether windows at `source` would make equal ones at `position` count, if those are targets.
    #[inline(always)]
    pub(crate) fn is_source_for(&self, source: usize, position: usize) -> bool {
        let is_earlier = (source < position) & self.earlier_targets_count;
        let is_later = (source > position) & self.later_targets_count;
        !self.text.is_target(source) | is_earlier | is_later
    }

    #[inline(always)]
    pub(crate) fn may_link(&self, target: usize, source: usize) -> bool {
        self.text.is_target(target) & self.is_source_for(source, target)
    }

    pub(crate) fn has_source_and_target(
        &self,
        positions: impl ExactSizeIterator<Item = usize>,
    ) -> bool {
        let count = positions.len();
        let targets = positions.filter(|&position| self.text.is_target(position)).count();
        targets > 0 && (targets < count || self.earlier_targets_count)
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, anchor: usize) {
        self.text.prefetch(anchor, self.rule.slack(), self.rule.window);
    }

    /// `work` gets a block for each bucket, and the rest of its thread's memory.
    pub(crate) fn on_each_thread(
        &self,
        memory: &mut Memory,
        nanos: usize,
        work: &(dyn Fn(&mut [u64], &mut [u64]) + Sync),
    ) {
        self.workers.run(memory.working.chunks_exact_mut(memory.thread_words), nanos, |words| {
            let (blocks, area) = self.store.split_off_blocks(words);
            work(blocks, area);
        });
    }

    /// The same for a step whose tasks are the `filled` buckets.
    pub(crate) fn on_buckets(
        &self,
        step: Step,
        memory: &mut Memory,
        filled: &Buckets,
        work: OnBuckets,
    ) {
        let sizes = filled.sizes();
        let words = sizes.into_iter().fold(0, usize::saturating_add);
        let keeps_order = step.is_scan() && self.near < usize::MAX;
        let tasks = Mutex::new(in_turn(&sizes, words, keeps_order));
        let nanos = words.saturating_mul(NANOS_PER_BUCKETED_WORD);
        self.on_each_thread(memory, nanos, &|blocks, area| {
            work(&|| self.next_task(step, &tasks).map(|bucket| filled.take(bucket)), blocks, area);
        });
    }

    /// The next of `tasks`, unless the search has stopped. Each comes with the fraction that is done.
    pub(crate) fn next_task<T>(
        &self,
        step: Step,
        tasks: &Mutex<impl Iterator<Item = (T, f64)>>,
    ) -> Option<T> {
        let (task, done) = lock(tasks).next()?;
        let Progress { report, caller, ref totals, ref fraction } = self.progress;
        if let Some(report) = report.filter(|_| caller.is_this_thread()) {
            let of_pass = step.share_of_time(self.most_carried.is_some());
            report(totals, along(fraction, along(&of_pass, done)));
        }
        self.store.goes_on().then_some(task)
    }
}

/// The point at this `fraction` of `range`.
pub(super) fn along(range: &Range<f64>, fraction: f64) -> f64 {
    range.start + fraction * (range.end - range.start)
}

/// The buckets that hold anything, each with the fraction of all words that is done after it. Unless
/// they keep their order, the largest come first, so that no thread is left alone with one at the end.
fn in_turn(
    sizes: &[usize],
    total: usize,
    keeps_order: bool,
) -> impl Iterator<Item = (usize, f64)> + use<> {
    let filled = sizes.iter().copied().zip(0u16..).filter(|&(words, _)| words > 0);
    let mut order: SmallVec<[_; MOST_BUCKETS]> = filled.collect();
    if !keeps_order {
        order.sort_unstable_by(|x, y| y.cmp(x));
    }
    order.into_iter().scan(0.0, move |done, (words, bucket)| {
        *done += words as f64 / total as f64;
        Some((usize::from(bucket), done.min(1.0)))
    })
}
