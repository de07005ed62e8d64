//! Searches on texts that exceed the cache, against the oracles.

use lcs_tradeoff::Search;
use test_strings::{Rng, any_pair, fibonacci, mutated, periodic, random, thue_morse};

use crate::oracle::{checked_len, collect_matches, naive_len, naive_matches};

const BUDGETS: [usize; 6] = [0, 1100, 2500, 7000, 20_000, usize::MAX];

/// A text, and excerpts of it whose lengths differ little, so that the longest has close rivals.
fn excerpts(rng: &mut Rng, len: usize) -> (Vec<u8>, Vec<u8>) {
    let root_len = 1 + rng.below(400);
    let text = match rng.below(6) {
        0 => fibonacci(len),
        1 => thue_morse(len),
        2 => periodic(&random(rng, root_len, 3), len),
        _ => random(rng, len, 4),
    };
    let edits = rng.below(len / 40);
    let a = mutated(rng, text, edits, 4);
    let (usual, mut b) = (8 << rng.below(7), Vec::new());
    let total = len / 8 + rng.below(2 * len);
    while b.len() < total {
        let excerpt_len = usual + rng.below(usual / 2);
        b.extend(a[rng.below(len - excerpt_len)..][..excerpt_len].iter().chain(&[9]));
    }
    if rng.below(2) == 0 { (a, b) } else { (b, a) }
}

fn case(seed: u64, len: usize) -> (Vec<u8>, Vec<u8>, Search<'static>) {
    let rng = &mut Rng::new(seed);
    let (a, b) = if seed.is_multiple_of(3) { any_pair(rng, len) } else { excerpts(rng, len) };
    let search = Search::new().seed(seed).cache(rng.below(a.len() + b.len() + 1));
    (a, b, search)
}

#[test]
fn the_longest_match_is_exact_in_any_cache() {
    for seed in 0..180 {
        let (a, b, search) = case(seed, 4000);
        let (budget, expected) = (BUDGETS[seed as usize / 3 % BUDGETS.len()], naive_len(&a, &b));
        let outcome = search.budget(budget).longest(&a, &b);
        assert_eq!(checked_len(&a, &b, &outcome), expected, "seed {seed}");
        assert!(outcome.statistics.peak_bytes <= budget);
        let at_threshold = search.budget(budget).threshold(&a, &b, expected);
        assert_eq!(checked_len(&a, &b, &at_threshold), expected, "seed {seed}");
    }
}

#[test]
fn longer_texts_give_the_length_found_in_memory_and_one_match_on_any_threads() {
    for seed in 0..24 {
        let (a, b, search) = case(seed, 60_000);
        let expected = checked_len(&a, &b, &Search::new().longest(&a, &b));
        let search = search.budget([20_000, 1 << 20][seed as usize % 2]);
        let outcome = search.threads(1).longest(&a, &b);
        assert_eq!(checked_len(&a, &b, &outcome), expected, "seed {seed}");
        assert_eq!(search.threads(3).longest(&a, &b), outcome, "seed {seed}");
    }
}

/// `b` holds excerpts of `a` at these places and of these lengths, and shares nothing else with it.
fn with_excerpts(a: &[u8], excerpts: impl Iterator<Item = [usize; 3]>) -> Vec<u8> {
    let mut b = vec![u8::MAX; a.len()];
    excerpts.for_each(|[x, y, len]| b[y..y + len].copy_from_slice(&a[x..x + len]));
    b
}

fn length_in(cache: usize, a: &[u8], b: &[u8]) -> usize {
    checked_len(a, b, &Search::new().cache(cache).longest(a, b))
}

#[test]
fn a_match_across_the_end_of_a_slab_beats_an_earlier_rival() {
    let a = random(&mut Rng::new(0), 1500, 200);
    for start in (40..1460).step_by(5) {
        let b = with_excerpts(&a, [[0, 0, 29], [1500 - start, start, 30]].into_iter());
        assert_eq!(length_in(1500, &a, &b), 30, "at {start}");
    }
}

#[test]
fn the_longest_is_found_among_more_near_ties_than_a_survey_confirms() {
    for seed in 0..8 {
        let rng = &mut Rng::new(seed);
        let (a, longest) = (random(rng, 60_000, 200), rng.below(300));
        let excerpt = |index| [rng.below(59_000), 200 * index, 190 + usize::from(index == longest)];
        let b = with_excerpts(&a, (0..300).map(excerpt));
        assert_eq!(length_in(30_000, &a, &b), 191, "seed {seed}");
    }
}

#[test]
fn a_match_of_frequent_grams_alone_is_found_after_a_survey() {
    let mut a = random(&mut Rng::new(0), 60_000, 200);
    let mut b = with_excerpts(&a, [[0, 0, 200]].into_iter());
    a[30_000..40_000].fill(201);
    b[50_000..50_300].fill(201);
    assert_eq!(length_in(30_000, &a, &b), 300);
}

#[test]
fn each_maximal_match_is_listed_once_in_any_cache() {
    for seed in 0..72 {
        let (a, b, search) = case(seed, 1500);
        let min_len = 4 + seed as usize % 17;
        let search = search.budget([0, 20_000, 1 << 20][seed as usize / 3 % 3]).min_length(min_len);
        let mut found = collect_matches(search, &a, &b);
        found.sort_unstable();
        assert!(found == naive_matches(&a, &b, min_len), "seed {seed}");
    }
}
