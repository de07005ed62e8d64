//! One pass, with each phase divided among tasks that share nothing but bytes.
//!
//! A task that selects takes a range of the text, and one of a later phase some of the
//! buckets. It reads just those from the results of the phase before, so the total work does not
//! grow with the shares. Nothing that a result depends on may come from the budget or the threads,
//! which can differ. If there are more shares than buckets, several tasks read one bucket, and each
//! keeps a part of it.
//!
//! A result has the records for the next phase, and the spans that are known so far. Selecting finds
//! some of those, and each later task passes on those of its buckets.

use std::io::Write;
use std::sync::Mutex;

use lcs_runtime::spill::{
    Buckets, Chain, Dealer, Import, MOST_BUCKETS, Memory, Stop, Store, TaskResults, export,
};
use lcs_runtime::{lock, mix};

use super::schedule::Sifting;
use super::{Filled, Pass, Round};
use crate::confirm::{Gathered, Merger, Visit, drain_spans};
use crate::select::{Scan, Starts, Yields};
use crate::{Copies, Symbol, carry};

/// With so many buckets for each further thread, none waits long for the last.
const BUCKETS_PER_THREAD: usize = 4;
/// About the time to read a word from the system's cache, check it and deal it.
const NANOS_PER_IMPORTED_WORD: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Phase {
    Select,
    Settle,
    Confirm,
}

/// A task's buckets in the results of the phase before.
struct Imported<'a> {
    import: &'a Import<'a>,
    store: &'a Store<'a>,
    sizes: [usize; MOST_BUCKETS],
    /// How many tasks have these buckets, and which of them this is.
    sharers: usize,
    turn: usize,
}

impl Filled for Imported<'_> {
    fn sizes(&self) -> [usize; MOST_BUCKETS] {
        self.sizes
    }

    fn take(&self, bucket: usize) -> Chain {
        self.import.bucket(self.store, bucket)
    }
}

impl Imported<'_> {
    /// If the buckets are shared, or too few to keep all threads busy, divides each by the `byte` of its
    /// records, and returns this task's parts.
    fn spread<S: Symbol, const WIDTH: usize>(
        &self,
        pass: &Pass<S>,
        memory: &mut Memory,
        byte: &(dyn Fn(u64) -> u8 + Sync),
    ) -> Option<Buckets> {
        let threads = memory.working.len() / memory.thread_words;
        let own = || (0..MOST_BUCKETS).filter(|&bucket| self.sizes[bucket] > 0);
        let parts = MOST_BUCKETS.checked_div(own().count())?;
        let has_enough = parts == 1 || own().count() >= BUCKETS_PER_THREAD * (threads - 1);
        if has_enough && self.sharers == 1 {
            return None;
        }
        let shares =
            |(rank, bucket)| (0..self.import.shares).map(move |share| (rank, bucket, share));
        let (tasks, spread) = (Mutex::new(own().enumerate().flat_map(shares)), Buckets::default());
        let words = self.sizes.into_iter().fold(0, usize::saturating_add);
        pass.on_each_thread(
            memory,
            words.saturating_mul(NANOS_PER_IMPORTED_WORD),
            &|blocks, area| {
                let mut dealer = Dealer::<WIDTH>::new(self.store, &spread, blocks);
                for (rank, bucket, share) in std::iter::from_fn(|| lock(&tasks).next()) {
                    self.import.visit(self.store, (share, bucket), area, &mut |words| {
                        let part = |key| rank * parts + usize::from(byte(key)) * parts / 256;
                        let is_own = |key| usize::from(byte(key)) * self.sharers / 256 == self.turn;
                        let own = words.as_chunks().0.iter().filter(|record| is_own(record[0]));
                        dealer.extend(own.map(|&record| (part(record[0]), record)));
                    });
                }
            },
        );
        Some(spread)
    }
}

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
    pub const MOST_SHARES: usize = 16 * MOST_BUCKETS;
    /// The least budget with which a task runs.
    pub const FEWEST_BYTES: usize = 2 << 20;
    /// Changes whenever one version of this crate cannot use the results of another.
    pub const FORMAT: u32 = 3;

    /// Both `round` and `share` count from 0. Returns `None` if any number is out of range.
    pub fn new(round: usize, share: usize, shares: usize) -> Option<Self> {
        let phase = *[Phase::Select, Phase::Settle, Phase::Confirm].get(round)?;
        (share < shares && shares <= Self::MOST_SHARES).then_some(Self { phase, share, shares })
    }
}

impl<S: Symbol> Round<'_, S> {
    pub(crate) fn run_task(
        &self,
        Task { phase, share, shares }: Task,
        results: &dyn TaskResults,
        out: &mut dyn Write,
    ) -> Result<(), Stop> {
        let Self { rule, ref targets, .. } = *self;
        let sources = &self.sources_besides(targets, self.sources.range.clone());
        let import = &Import { results, shares, label: self.label(phase as usize, shares) };
        let [mut sizes, mut spans] =
            if phase == Phase::Select { [[0; MOST_BUCKETS]; 2] } else { import.sizes()? };
        let (turn, first) = (share / MOST_BUCKETS, share % MOST_BUCKETS);
        for bucket in (0..MOST_BUCKETS).filter(|bucket| bucket % shares != first) {
            (sizes[bucket], spans[bucket]) = (0, 0);
        }
        let (source_count, target_count) = (self.count(sources), self.count(targets));
        let sifting = (phase == Phase::Select)
            .then(|| self.sifting(source_count, target_count, shares))
            .flatten();
        let carries = self.wants_carrying() && phase != Phase::Select;
        let anchors = (source_count + target_count) / rule.spacing() / shares;
        let records = if carries { self.with_carried(anchors) } else { anchors };
        self.with_store(records, &mut |memory, store| {
            let (gathered, made) =
                (&Gathered::new(store, targets.range.clone()), &Buckets::default());
            for bucket in (0..MOST_BUCKETS).filter(|&bucket| spans[bucket] > 0 && turn == 0) {
                gathered.spans.put(bucket, import.bucket(store, MOST_BUCKETS + bucket));
            }
            let sharers = (shares - first).div_ceil(MOST_BUCKETS);
            let imported = &Imported { import, store, sizes, sharers, turn };
            let mut pass = Pass::new(self, gathered, rule, targets.range.clone(), 0.0..1.0);
            pass.most_carried = carry::most_carried::<S>(memory, &rule).filter(|_| carries);
            match phase {
                _ if targets.range.is_empty() || sources.range.is_empty() => {}
                Phase::Select => {
                    let scans = self.scans_of_task(memory, gathered, sources, sifting.as_ref());
                    let anchors = pass.select(memory, &scans, (share, shares), made);
                    self.finder.totals.borrow_mut().anchors += anchors;
                }
                Phase::Settle => {
                    // Anchors of either width start with one bit, and then their hash.
                    let byte = &|anchor| (anchor >> 55) as u8;
                    let spread = match pass.format.is_wide() {
                        true => imported.spread::<S, 2>(&pass, memory, byte),
                        false => imported.spread::<S, 1>(&pass, memory, byte),
                    };
                    pass.settle(memory, spread.as_ref().map_or(imported, |parts| parts), made);
                }
                Phase::Confirm => {
                    let (width, task_len) = (pass.links.width(), pass.task_len);
                    let byte = &|target| {
                        ((target as usize % width / task_len * task_len) / (width / 256)) as u8
                    };
                    let spread = imported.spread::<S, 2>(&pass, memory, byte);
                    pass.confirm(memory, spread.as_ref().map_or(imported, |parts| parts));
                }
            }
            store.result()?;
            export(store, [made, &gathered.spans], self.label(phase as usize + 1, shares), out)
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
        let import = Import { results, shares, label: self.label(Task::ROUNDS, shares) };
        let words = import.sizes()?[1].into_iter().max().unwrap_or(0);
        self.with_store(words, &mut |memory, store| {
            let mut merger = Merger::new(self);
            for spans in (0..MOST_BUCKETS).map(|bucket| import.bucket(store, MOST_BUCKETS + bucket))
            {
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
