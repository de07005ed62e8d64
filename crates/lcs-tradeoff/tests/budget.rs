//! The budget, measured by a counting allocator. The count spans all threads, so this test runs
//! without the harness, whose own thread allocates while a test starts.

#[path = "search/in_memory.rs"]
mod in_memory;

use std::alloc::{GlobalAlloc, Layout, System};
use std::io;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use in_memory::InMemory;
use lcs_tradeoff::{
    Batch, Divided, Documents, Engine, Inputs, Keep, Only, Outcome, Search, Statistics, Strands,
    Task, TaskResults,
};
use test_strings::{Rng, any_pair, mutated, periodic, random, unlike_pair};

struct Counting;

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);
/// Larger allocations are refused.
static LARGEST: AtomicUsize = AtomicUsize::new(usize::MAX);

#[allow(unsafe_code)]
// SAFETY: every call is passed on to the system allocator unchanged, or fails with null.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() > LARGEST.load(SeqCst) {
            return std::ptr::null_mut();
        }
        PEAK.fetch_max(HELD.fetch_add(layout.size(), SeqCst) + layout.size(), SeqCst);
        // SAFETY: the caller's obligations are the system allocator's.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), SeqCst);
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[track_caller]
fn peak_within(
    budget: usize,
    case: impl std::fmt::Debug,
    search: impl FnOnce() -> Outcome,
) -> usize {
    claim_holds(budget, case, || search().statistics)
}

#[track_caller]
fn claim_holds(
    budget: usize,
    case: impl std::fmt::Debug,
    search: impl FnOnce() -> Statistics,
) -> usize {
    let before = HELD.load(SeqCst);
    PEAK.store(before, SeqCst);
    let claimed = search().peak_bytes;
    let measured = PEAK.load(SeqCst) - before;
    assert!(measured <= claimed && claimed <= budget, "{case:?}: {measured}, {claimed}, {budget}");
    measured
}

fn main() {
    generated_pairs_stay_within_the_budget();
    few_substrings_stay_within_the_budget();
    the_index_for_long_matches_is_charged();
    an_ample_budget_is_only_a_ceiling();
    searches_on_documents_stay_within_the_budget();
    tasks_stay_within_the_budget();
}

fn generated_pairs_stay_within_the_budget() {
    for seed in 0..120 {
        let mut rng = Rng::new(seed);
        let (longest, budget) = match seed % 3 {
            0 => (3000, rng.below(10_000)),
            1 => (10_000, 8000 + rng.below(60_000)),
            _ => (60_000, 100_000 + rng.below(2_000_000)),
        };
        let (a, b) = any_pair(&mut rng, longest);
        let search = Search::new().budget(budget).threads([0, 2, 64][rng.below(3)]);
        for &engine in Engine::ALL {
            if engine != Engine::ConstantSpace || longest < 60_000 {
                let allowed = if engine == Engine::ConstantSpace { 0 } else { budget };
                peak_within(allowed, (engine, seed), || search.engine(engine).longest(&a, &b));
            }
        }
        let all = search.min_length(longest / 50);
        peak_within(budget, seed, || all.all_matches(&a, &b, |_| ControlFlow::Continue(())));
    }
}

fn few_substrings_stay_within_the_budget() {
    for seed in 0..60 {
        let rng = &mut Rng::new(seed);
        let (a, b) = unlike_pair(rng, 12_000);
        let budget = 8200 + rng.below([8000, 200_000][seed as usize % 2]);
        peak_within(budget, seed, || Search::new().budget(budget).longest(&a, &b));
    }
}

/// Every shift by the unit is a long match, and the unit is too long to be skipped as a run.
fn the_index_for_long_matches_is_charged() {
    let text = periodic(&random(&mut Rng::new(1), 2999, 256), 600_000);
    let search = Search::new().budget(1 << 22).min_length(300);
    peak_within(1 << 22, "index", || {
        search.all_matches(&text, &text, |_| ControlFlow::Continue(()))
    });
}

fn an_ample_budget_is_only_a_ceiling() {
    let [a, b] = [1, 2].map(|seed| random(&mut Rng::new(seed), 200_000, 4));
    let ample = Search::new().budget(usize::MAX);
    assert_eq!(peak_within(0, "short", || ample.longest(&a[..100], &b[..100])), 0);
    peak_within(200_000, "a ceiling", || ample.longest(&a[..5000], &b[..5000]));

    let expected = ample.longest(&a, &b).best.map(|found| found.len);
    LARGEST.store(100_000, SeqCst);
    let starved = ample.longest(&a, &b);
    LARGEST.store(usize::MAX, SeqCst);
    assert_eq!(starved.best.map(|found| found.len), expected);
}

fn go_on<T>(_: T) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

/// Its room is reserved beforehand, so that it adds nothing to the count.
fn reserved_scratch() -> InMemory {
    InMemory(Mutex::new(Vec::with_capacity(1 << 26)))
}

struct Written(Vec<Vec<u8>>);

impl TaskResults for Written {
    fn read_at(&self, share: usize, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        buffer.copy_from_slice(&self.0[share][offset as usize..][..buffer.len()]);
        Ok(())
    }
}

/// Three documents, with both strands.
struct Side {
    symbols: Vec<u8>,
    reversed: Vec<u8>,
    ends: [usize; 2],
}

impl Side {
    fn new(symbols: Vec<u8>) -> Self {
        let reversed = symbols.iter().rev().map(|symbol| symbol ^ 1).collect();
        Self { ends: [1, 2].map(|thirds| thirds * symbols.len() / 3), reversed, symbols }
    }

    fn documents(&self) -> Documents<'_, u8> {
        let mut documents = Documents::new();
        documents
            .push(Batch::new(&self.symbols).document_ends(&self.ends).reversed(&self.reversed));
        documents
    }
}

const STRANDS: [Strands; 3] = [Strands::Forward, Strands::Reverse, Strands::Both];

fn searches_on_documents_stay_within_the_budget() {
    let disk = reserved_scratch();
    // Each combination of size, strands and storage comes twice.
    for seed in 0..36 {
        let rng = &mut Rng::new(seed as u64);
        let (longest, budget) =
            [(3000, rng.below(70_000)), (25_000, 100_000 << rng.below(6))][seed % 2];
        let (a, b) = any_pair(rng, longest);
        let short = a[..a.len().min(longest / 20)].to_vec();
        let sides = [a, b, short].map(Side::new);
        let [a, b, short] = sides.each_ref().map(Side::documents);
        let search = Search::new().budget(budget).threads(3).min_length(10 + rng.below(40));
        let search = search.strands(STRANDS[seed / 2 % 3]);
        let search = [search, search.scratch(&disk), search.scratch(&disk).cache(0)][seed / 6 % 3];
        let check =
            |name, search: &dyn Fn() -> Statistics| claim_holds(budget, (name, seed), search);
        check("overlap", &|| search.overlap(&a, &b, go_on).unwrap().statistics);
        check("short side", &|| search.overlap(&short, &b, go_on).unwrap().statistics);
        check("dedup", &|| search.dedup(&a, Keep::None, go_on).unwrap().statistics);
        check("repeat", &|| search.repeat(&a).unwrap().statistics);
        check("common", &|| search.common(&a, Inputs::Documents, 2, go_on).unwrap().statistics);
        check("unique", &|| search.matches(&a, &b, Only::Unique, go_on).unwrap().statistics);
        check("super", &|| search.matches(&a, &b, Only::Super, go_on).unwrap().statistics);

        // `top` may hold 64 bytes for each passage beyond the budget.
        let count = 1 + rng.below(40);
        claim_holds(budget + 64 * count, ("top", seed), || {
            let mut statistics = search.top(&a, &b, count, go_on).unwrap().statistics;
            statistics.peak_bytes += 64 * count;
            statistics
        });
    }
    assert!(!disk.0.lock().unwrap().is_empty(), "no search needed its scratch space");
}

fn tasks_stay_within_the_budget() {
    let (disk, budget) = (reserved_scratch(), Task::FEWEST_BYTES);
    for seed in 0..4 {
        let rng = &mut Rng::new(seed as u64);
        // So many anchors with a copy that a task cannot hold its share.
        let text = random(rng, 300_000, 4);
        let sides = [mutated(rng, text.clone(), 10_000, 4), text].map(Side::new);
        let [a, b] = sides.each_ref().map(Side::documents);
        let job =
            if seed % 2 == 0 { Divided::overlap(&a, &b) } else { Divided::dedup(&a, Keep::First) };
        let search = Search::new().budget(budget).threads(3).min_length(10).scratch(&disk);
        let (search, shares) = (search.strands(STRANDS[seed % 3]), 1 + seed % 2);

        let mut results = Written(Vec::new());
        for round in 0..Task::ROUNDS {
            let has_steps = seed >= 2 && round > 0;
            for step in 0..if has_steps { Task::STEPS } else { 1 } {
                let run = |share| {
                    let task = Task::new(round, share, shares).unwrap();
                    let task = if has_steps { task.step(step).unwrap() } else { task };
                    let mut out = Vec::with_capacity(1 << 26);
                    claim_holds(budget, (task, seed), || {
                        search.run_task(&job, task, &results, &mut out).unwrap().statistics
                    });
                    out
                };
                results = Written((0..shares).map(run).collect());
            }
        }
        claim_holds(budget, ("collect", seed), || {
            search.collect_tasks(&job, shares, &results, go_on).unwrap().statistics
        });
    }
    assert!(!disk.0.lock().unwrap().is_empty(), "no task needed its scratch space");
}
