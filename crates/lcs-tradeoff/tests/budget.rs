//! The budget, measured by a counting allocator. The count spans all threads, so this test runs
//! without the harness, whose own thread allocates while a test starts.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use lcs_tradeoff::{Documents, Engine, Inputs, Keep, Only, Outcome, Search, Statistics};
use test_strings::{Rng, any_pair, periodic, random, unlike_pair};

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

fn searches_on_documents_stay_within_the_budget() {
    fn go_on<T>(_: T) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
    for seed in 0..24 {
        let rng = &mut Rng::new(seed);
        let (longest, budget) =
            [(3000, rng.below(70_000)), (25_000, 300_000 + rng.below(3_000_000))]
                [seed as usize % 2];
        let (a, b) = any_pair(rng, longest);
        let short: Documents<u8> = a.chunks(longest / 60).take(1).collect();
        let [a, b]: [Documents<u8>; 2] = [&a, &b].map(|text| text.chunks(longest / 3).collect());
        let search = Search::new().budget(budget).threads(3).min_length(10 + rng.below(40));
        let check =
            |name, search: &dyn Fn() -> Statistics| claim_holds(budget, (name, seed), search);
        check("overlap", &|| search.overlap(&a, &b, go_on).unwrap().statistics);
        check("short side", &|| search.overlap(&short, &b, go_on).unwrap().statistics);
        check("dedup", &|| search.dedup(&a, Keep::None, go_on).unwrap().statistics);
        check("repeat", &|| search.repeat(&a).unwrap().statistics);
        check("common", &|| search.common(&a, Inputs::Documents, 2, go_on).unwrap().statistics);
        check("unique", &|| search.matches(&a, &b, Only::Unique, go_on).unwrap().statistics);
    }
}
