//! Every engine against the quadratic oracle.

use crate::oracle::{checked_len, naive_len};
use lcs_tradeoff::{
    Engine, Match, Search, Statistics, Symbol, longest_common_str, longest_common_substring,
};
use quickcheck::{Gen, QuickCheck};
use test_strings::{Rng, all_binary, any_pair, fibonacci, mixed_runs, mutated, random};

const BUDGETS: [usize; 7] = [0, 1100, 3000, 7000, 20_000, 150_000, usize::MAX];

fn check_engines<S: Symbol>(a: &[S], b: &[S], expected: usize, budget: usize, seed: u64) {
    for &engine in Engine::ALL {
        let outcome = Search::new().engine(engine).budget(budget).seed(seed).longest(a, b);
        assert_eq!(checked_len(a, b, &outcome), expected, "{engine}, {budget} bytes, seed {seed}");
        assert!(outcome.statistics.peak_bytes <= budget);
    }
}

#[test]
fn every_pair_of_short_binary_strings() {
    for a in all_binary(6) {
        for b in all_binary(6) {
            check_engines(&a, &b, naive_len(&a, &b), 1 << 20, 0);
        }
    }
}

#[test]
fn repetitive_pairs_at_every_budget() {
    for seed in 0..700 {
        let mut rng = Rng::new(seed);
        let (a, b) = any_pair(&mut rng, [40, 300, 1500, 5000][seed as usize % 4]);
        check_engines(&a, &b, naive_len(&a, &b), BUDGETS[rng.below(BUDGETS.len())], seed);
    }
}

#[test]
fn wide_symbols_that_differ_only_in_their_high_bits() {
    fn check<S: Symbol>(seed: u64, widen: fn(u8) -> S) {
        let mut rng = Rng::new(seed);
        let (a, b) = any_pair(&mut rng, 2500);
        let expected = naive_len(&a, &b);
        let [a, b] = [a, b].map(|text| text.into_iter().map(widen).collect::<Vec<_>>());
        check_engines(&a, &b, expected, BUDGETS[rng.below(BUDGETS.len())], seed);
    }
    // Each symbol type compiles the whole search again. Conformance runs `u16` and `u32`.
    for seed in 0..60 {
        check(seed, |symbol| char::from_u32(u32::from(symbol) << 7).unwrap());
        check(seed + 100, |symbol| u64::from(symbol) << 56);
    }
}

#[test]
fn the_one_call_form_agrees_with_the_oracle() {
    fn agrees(a: Vec<u8>, b: Vec<u8>, alphabet: u8) -> bool {
        let [a, b] =
            [a, b].map(|text| text.iter().map(|s| s % (1 + alphabet % 9)).collect::<Vec<_>>());
        let found = longest_common_substring(&a, &b).unwrap_or_default();
        found.len == naive_len(&a, &b) && a[found.a_range()] == b[found.b_range()]
    }
    let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(400, 1)).tests(2000);
    check.quickcheck(agrees as fn(_, _, _) -> _);
}

#[test]
fn a_match_of_strings_has_the_most_characters_and_splits_none() {
    // Many of these share their first or their last bytes.
    let letters = ['a', 'b', 'é', 'è', 'ĩ', '€', '₭', 'ガ', '😀', '😁'];
    for seed in 0..300 {
        let rng = &mut Rng::new(seed);
        let [a, b] = [(); 2].map(|()| {
            let (first, len) = (rng.below(4), rng.below(400));
            let count = 1 + rng.below(letters.len() - first);
            (0..len).map(|_| letters[first + rng.below(count)]).collect::<Vec<_>>()
        });
        let expected = naive_len(&a, &b);
        let [a, b] = [a, b].map(String::from_iter);
        let found = longest_common_str(&a, &b).unwrap_or_default();
        assert_eq!(a[found.a_range()], b[found.b_range()], "seed {seed}");
        assert_eq!(a[found.a_range()].chars().count(), expected, "seed {seed}");
    }
    assert_eq!(longest_common_str("ab", "b"), Some(Match::new(1, 0, 1)));
    assert_eq!(longest_common_str("é", "è"), None);
}

/// Random text around repetitive islands, so that sampling settles some regions and not others.
fn islands(rng: &mut Rng, len: usize) -> Vec<u8> {
    let mut text = Vec::new();
    while text.len() < len {
        let (plain, repetitive) = (rng.below(len / 3), rng.below(len / 8));
        text.extend(random(rng, plain, 200));
        let island = match rng.below(3) {
            0 => fibonacci(repetitive),
            1 => mixed_runs(rng, repetitive, repetitive),
            _ => vec![0; repetitive],
        };
        let edits = rng.below(1 + repetitive / 50) >> rng.below(8);
        text.extend(mutated(rng, island, edits, 200));
    }
    text
}

#[test]
fn larger_inputs_agree_across_engines_and_threads() {
    let mut seen = Statistics::default();
    for seed in 0..60 {
        let mut rng = Rng::new(seed);
        let (a, b) = match seed % 3 {
            0 => any_pair(&mut rng, 150_000),
            _ => (islands(&mut rng, 150_000), islands(&mut rng, 100_000)),
        };
        let reference = Search::new().engine(Engine::Deterministic).longest(&a, &b);
        for engine in [Engine::Auto, Engine::LasVegas] {
            let search = Search::new().engine(engine).budget([100_000, 1 << 24][rng.below(2)]);
            let [one, many] = [1, 5].map(|threads| search.threads(threads).longest(&a, &b));
            assert_eq!(checked_len(&a, &b, &one), checked_len(&a, &b, &reference), "seed {seed}");
            assert_eq!(one.best, many.best, "{engine}, seed {seed}");
            assert_eq!(one.statistics.samples, many.statistics.samples, "{engine}, seed {seed}");
            seen.give_ups += one.statistics.give_ups;
            seen.pieces += one.statistics.pieces;
            seen.run_anchors += one.statistics.run_anchors;
        }
    }
    assert!(seen.give_ups > 0 && seen.pieces > 0 && seen.run_anchors > 0, "{seen:?}");
}

#[test]
fn a_match_one_symbol_longer_than_its_rivals_is_found_at_every_offset() {
    let mut rng = Rng::new(7);
    for shift in 0..300 {
        let (a, mut b) = (random(&mut rng, 3000, 100), vec![200; 4000]);
        let len = 60 + shift / 3;
        b[..len - 1].copy_from_slice(&a[2000..2000 + len - 1]);
        let (x, y) = (rng.below(1500), 1000 + shift);
        b[y..y + len].copy_from_slice(&a[x..x + len]);
        check_engines(&a, &b, len, BUDGETS[shift % BUDGETS.len()], 0);
    }
}

/// A rival raises the threshold halfway, so that the two pieces are probed at different positions.
#[test]
fn a_match_across_two_pieces_of_the_table_is_found() {
    let mut rng = Rng::new(0);
    let (a, unrelated) = (random(&mut rng, 12_000, 256), random(&mut rng, 30_000, 256));
    for case in 0..6000 {
        let (len, mut b) = (40 + rng.below(200), unrelated.clone());
        let (rival, x) = (rng.below(14_000), a.len() / (2 + rng.below(3)) - rng.below(len));
        let y = 15_000 + rng.below(14_000);
        b[rival..][..len - 1].copy_from_slice(&a[100..][..len - 1]);
        b[y..][..len].copy_from_slice(&a[x..][..len]);
        let outcome = Search::new().budget(1100 + rng.below(4000)).longest(&a, &b);
        assert!(checked_len(&a, &b, &outcome) >= len, "case {case}");
    }
}

#[test]
fn large_texts_with_next_to_nothing_in_common() {
    let a = random(&mut Rng::new(1), 70_000, 4);
    for len in 0..3 {
        for start in [0, 1500, 3000 - len] {
            let mut b = vec![9; 3000];
            b[start..][..len].copy_from_slice(&a[..len]);
            check_engines(&a, &b, len, 1 << 22, 0);
            check_engines(&b, &a, len, 1 << 22, 0);
        }
    }
}

#[test]
fn the_minimum_length_is_inclusive() {
    for seed in 0..40 {
        let (a, b) = any_pair(&mut Rng::new(seed), 2000);
        let len = naive_len(&a, &b);
        for &engine in Engine::ALL {
            let found = |min| {
                checked_len(&a, &b, &Search::new().engine(engine).min_length(min).longest(&a, &b))
            };
            assert_eq!([found(len), found(len + 1), found(usize::MAX)], [len, 0, 0], "seed {seed}");
        }
    }
}

#[test]
fn cases_that_trip_other_tools() {
    let frequent = [&b"-"[..], &b"ab".repeat(100)].concat();
    for &engine in Engine::ALL {
        let search = Search::new().engine(engine);
        let len = |a: &[u8], b: &[u8]| checked_len(a, b, &search.longest(a, b));
        assert_eq!([len(b"xab", &frequent), len(&frequent, b"xab")], [2, 2]);
        assert_eq!(len(b"CACACACACA", b"ACACAC"), 6);
        assert_eq!(search.longest(b"a$\0b\xff", b"\xffa$\0b").best, Some(Match::new(0, 1, 4)));
        let wide = search.longest(&[70000u64, 256, 7, 8], &[4464, 0, 7, 8]);
        assert_eq!(wide.best, Some(Match::new(2, 2, 2)));
        // These share bytes, but only across the boundaries of their symbols.
        assert_eq!(search.longest(&[0x0201u64, 0x0403], &[0x02_0100, 0x04_0300]).best, None);
    }
}
