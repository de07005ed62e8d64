//! Progress, cancellation and statistics.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use lcs_tradeoff::{Engine, Progress, Search};
use test_strings::{Rng, random};

fn unrelated_pair() -> [Vec<u8>; 2] {
    [1, 2].map(|seed| random(&mut Rng::new(seed), 5000, 4))
}

#[test]
fn progress_moves_forward() {
    let [a, b] = unrelated_pair();
    for &engine in Engine::ALL {
        let reports = Mutex::new(Vec::new());
        let record = |progress: &Progress| reports.lock().unwrap().push(*progress);
        let outcome = Search::new().engine(engine).on_progress(&record).longest(&a, &b);
        let reports = reports.into_inner().unwrap();
        assert!(reports.is_sorted_by_key(|progress| progress.round));
        assert!(reports.is_sorted_by_key(|progress| progress.best_len));
        assert!(reports.iter().all(|progress| (0.0..=1.0).contains(&progress.fraction)));
        assert_eq!(reports.last().unwrap().round, outcome.statistics.rounds);
    }
}

#[test]
fn a_cancelled_search_returns_its_best_so_far() {
    let [a, b] = unrelated_pair();
    for &engine in Engine::ALL {
        let flag = AtomicBool::new(false);
        let stop = |progress: &Progress| flag.store(progress.best_len > 0, Relaxed);
        let search = Search::new().engine(engine).budget(20_000);
        let outcome = search.on_progress(&stop).cancel_flag(&flag).longest(&a, &b);
        let found = outcome.best.unwrap();
        assert!(!outcome.is_final, "{engine}");
        assert_eq!(a[found.a_range()], b[found.b_range()]);
    }
}

#[test]
fn the_statistics_say_when_the_budget_forces_constant_space() {
    let [a, b] = unrelated_pair();
    for &engine in Engine::ALL {
        let statistics = Search::new().engine(engine).budget(100).longest(&a, &b).statistics;
        assert_eq!(statistics.constant_space_rounds, statistics.rounds);
        assert_eq!(statistics.budget_too_small, engine != Engine::ConstantSpace);
        assert!(statistics.to_string().starts_with("ran: constant-space"));
    }
}

#[test]
fn engine_names_round_trip() {
    for &engine in Engine::ALL {
        assert_eq!(engine.to_string().parse(), Ok(engine));
    }
    assert!("fastest".parse::<Engine>().unwrap_err().to_string().contains("las-vegas"));
}
