//! All maximal matches against the quadratic oracle.

use std::ops::ControlFlow;

use crate::oracle::{collect_matches, naive_matches};
use lcs_tradeoff::{Match, Search};
use stringology_core::Counted;
use test_strings::{Rng, all_binary, any_pair, fibonacci, mixed_runs, mutated, periodic, random};

fn sorted(mut matches: Vec<Match>) -> Vec<Match> {
    matches.sort_unstable();
    matches
}

#[test]
fn every_pair_of_short_binary_strings() {
    for (a, b) in all_binary(5).flat_map(|a| all_binary(6).map(move |b| (a.clone(), b))) {
        for min_len in 1..4 {
            let found = collect_matches(Search::new().min_length(min_len), &a, &b);
            assert_eq!(sorted(found), naive_matches(&a, &b, min_len));
        }
    }
}

#[test]
fn repetitive_pairs_at_every_budget() {
    for seed in 0..400 {
        let mut rng = Rng::new(seed);
        let (longest, most_min_len) =
            [(100, 4), (600, 12), (2500, 60), (4000, 700)][seed as usize % 4];
        let (a, b) = any_pair(&mut rng, longest);
        let min_len = 1 + rng.below(most_min_len);
        let budget = [0, 9000, 12_000, 40_000, 1 << 20, usize::MAX][rng.below(6)];
        let search = Search::new().min_length(min_len).budget(budget).seed(seed);
        let expected = naive_matches(&a, &b, min_len);
        assert!(sorted(collect_matches(search, &a, &b)) == expected, "seed {seed}");
        if seed % 5 == 0 {
            let [a, b] =
                [a, b].map(|text| text.iter().map(|&s| u64::from(s) << 56).collect::<Vec<_>>());
            assert!(sorted(collect_matches(search, &a, &b)) == expected, "wide, seed {seed}");
        }
    }
}

#[test]
fn long_matches_among_repeats_end_where_they_should() {
    for seed in 0..8 {
        let mut rng = Rng::new(seed);
        let mut side = || match seed % 4 {
            0 => mixed_runs(&mut rng, 12_000, 3000),
            1 => mutated(&mut rng, fibonacci(12_000), 2, 4),
            2 => mutated(&mut rng, periodic(b"abcab", 12_000), 5, 4),
            _ => mutated(&mut rng, periodic(&random(&mut Rng::new(1), 300, 2), 12_000), 2, 4),
        };
        let (a, b) = (side(), side());
        let search = Search::new().min_length(150).budget([30_000, 1 << 22][seed as usize / 4]);
        assert!(
            sorted(collect_matches(search, &a, &b)) == naive_matches(&a, &b, 150),
            "seed {seed}"
        );
    }
}

/// A unit this long makes no gram frequent, and every diagonal that is a multiple of it nearly matches.
#[test]
fn near_misses_of_a_large_minimum_are_not_read_pair_by_pair() {
    let (len, min_len) = (1 << 19, 1 << 15);
    let b = periodic(&random(&mut Rng::new(1), 397, 256), len);
    let mut a = b.clone();
    a[..len - min_len].iter_mut().rev().step_by(min_len - 1000).for_each(|symbol| *symbol ^= 1);
    let expected = (0..=len - min_len).filter(|y| y % 397 == (len - min_len) % 397);
    let expected: Vec<_> = expected.map(|y| Match::new(len - min_len, y, min_len)).collect();
    for budget in [1 << 17, 1 << 26] {
        let (search, mut found) = (Search::new().min_length(min_len).budget(budget), Vec::new());
        let outcome = search.all_matches(&a, &b, |each| {
            found.push(each);
            ControlFlow::Continue(())
        });
        assert!(sorted(found) == expected && outcome.statistics.anchors > 0, "{budget} bytes");
    }
}

/// The long matches add up to so much that an index finds the ends of the later ones.
#[test]
fn every_shift_by_a_long_unit_ends_with_the_text() {
    let (len, unit) = (600_000, 2999);
    let text = periodic(&random(&mut Rng::new(1), unit, 256), len);
    let shifts = (unit..len - 300).step_by(unit);
    let shifted = shifts.flat_map(|by| [Match::new(0, by, len - by), Match::new(by, 0, len - by)]);
    let expected = sorted(shifted.chain([Match::new(0, 0, len)]).collect());
    assert!(sorted(collect_matches(Search::new().min_length(300), &text, &text)) == expected);
}

#[test]
fn the_order_does_not_depend_on_the_threads() {
    let mut rng = Rng::new(3);
    let unit = random(&mut rng, 9000, 4);
    let [a, b] = [(); 2].map(|()| {
        let copies = mutated(&mut rng, periodic(&unit, 300_000), 6000, 4);
        [copies, mixed_runs(&mut rng, 5000, 300)].concat()
    });
    for budget in [200_000, 1 << 26] {
        let search = Search::new().min_length(40).budget(budget);
        let [one, many] = [1, 4].map(|threads| collect_matches(search.threads(threads), &a, &b));
        assert!(one.len() > 10_000 && one == many);
    }
}

#[test]
fn work_on_a_run_follows_the_output() {
    for budget in [1 << 17, 1 << 26] {
        let work_per_match = |len: usize| {
            let run = vec![Counted(0); len];
            Counted::take_operations();
            let found = collect_matches(Search::new().min_length(40).budget(budget), &run, &run);
            assert_eq!(found.len(), 2 * (len - 40) + 1);
            Counted::take_operations() / found.len()
        };
        assert!(work_per_match(160_000) < 2 * work_per_match(10_000), "{budget} bytes");
    }
}

#[test]
fn the_visitor_can_stop_the_search() {
    let run = vec![0u8; 5000];
    for budget in [0, 1 << 20] {
        let mut calls = 0;
        let outcome = Search::new().min_length(20).budget(budget).all_matches(&run, &run, |_| {
            calls += 1;
            if calls == 3 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        assert_eq!((calls, outcome.is_final), (3, false));
    }
}

#[test]
fn no_false_match_among_repeats() {
    let found = collect_matches(Search::new().min_length(5), b"ACACACGTACACACTT", b"GACACACTT");
    assert_eq!(sorted(found), [Match::new(0, 1, 6), Match::new(8, 1, 8)]);
}
