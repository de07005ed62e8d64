//! Texts with few distinct substrings, and repeats that fall just short of the answer.

use crate::oracle::{checked_len, naive_len};
use lcs_tradeoff::{Engine, Search};
use test_strings::{Rng, fibonacci, periodic, random, unlike_pair};

#[test]
fn few_substrings_agree_with_the_oracle() {
    for seed in 0..60 {
        let rng = &mut Rng::new(seed);
        let (a, b) = unlike_pair(rng, 4000);
        let expected = naive_len(&a, &b);
        let search = Search::new().budget([9000, 20_000, 1 << 24][rng.below(3)]).seed(seed);
        assert_eq!(checked_len(&a, &b, &search.longest(&a, &b)), expected, "seed {seed}");
        let at_least = |len| checked_len(&a, &b, &search.min_length(len).longest(&a, &b));
        assert_eq!([at_least(expected), at_least(expected + 1)], [expected, 0], "seed {seed}");
        let [a, b] =
            [a, b].map(|text| text.iter().map(|&s| u64::from(s) << 56).collect::<Vec<_>>());
        assert_eq!(checked_len(&a, &b, &search.longest(&a, &b)), expected, "wide, seed {seed}");
    }
}

#[test]
fn few_substrings_take_a_few_passes_in_a_small_budget() {
    for seed in 0..24 {
        let (a, b) = unlike_pair(&mut Rng::new(seed), 150_000);
        let expected = checked_len(&a, &b, &Search::new().engine(Engine::LasVegas).longest(&a, &b));
        let [one, many] = [1, 4].map(|n| Search::new().budget(64 << 10).threads(n).longest(&a, &b));
        assert_eq!(checked_len(&a, &b, &one), expected, "seed {seed}");
        assert_eq!(one, many, "seed {seed}");
        let (samples, anchors) = (one.statistics.samples as usize, one.statistics.anchors as usize);
        assert!(samples + 20 * anchors < 8 * (a.len() + b.len()), "seed {seed}: {one:?}");
    }
}

#[test]
fn one_repeat_of_full_length_is_found_among_forty_shorter() {
    for seed in 0..200 {
        let rng = &mut Rng::new(seed);
        let len = 20 + rng.below(1500);
        let whole = if seed % 2 == 0 { fibonacci(len) } else { periodic(&random(rng, 3, 3), len) };
        let (mut a, full) = (Vec::new(), rng.below(41));
        for index in 0..41 {
            let short_by = if index == full { 0 } else { 1 + rng.below(3) };
            a.extend(whole[..len - short_by].iter().chain(&[254]));
        }
        let (mut b, start) = (random(rng, 2 * a.len(), 200), rng.below(a.len()));
        b[start..][..len].copy_from_slice(&whole);
        let outcome = Search::new().min_length(len).seed(seed).longest(&a, &b);
        assert_eq!(checked_len(&a, &b, &outcome), len, "seed {seed}");
    }
}
