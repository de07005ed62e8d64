//! The anchored problem, the threshold problem and callers' own selectors.

use std::ops::Range;

use crate::oracle::{checked_len, naive_len};
use lcs_tradeoff::anchors::{AnchorError, AnchorSelector, longest_anchored};
use lcs_tradeoff::{Engine, Search};
use test_strings::{Rng, any_pair};

#[test]
fn the_longest_anchored_substring_agrees_with_trying_every_pair() {
    for seed in 0..300 {
        let mut rng = Rng::new(seed);
        let (a, b) = any_pair(&mut rng, 400);
        let [in_a, in_b] = [&a, &b]
            .map(|text| (0..rng.below(30)).map(|_| rng.below(text.len() + 1)).collect::<Vec<_>>());
        let through = |x: usize, y: usize| {
            let equal = |(s, t): &(&u8, &u8)| s == t;
            a[x..].iter().zip(&b[y..]).take_while(equal).count()
                + a[..x].iter().rev().zip(b[..y].iter().rev()).take_while(equal).count()
        };
        let lens = in_a.iter().flat_map(|&x| in_b.iter().map(move |&y| through(x, y)));
        let found = longest_anchored(&a, &b, &in_a, &in_b).unwrap().unwrap_or_default();
        assert_eq!(found.len, lens.max().unwrap_or(0), "seed {seed}");
        assert_eq!(a[found.a_range()], b[found.b_range()]);
    }
}

#[test]
fn an_anchor_past_the_end_is_an_error() {
    let error = longest_anchored(b"ab", b"abc", &[0], &[4]).unwrap_err();
    assert!(matches!(error, AnchorError::OutOfRange { anchor: 4, text_len: 3, .. }));
}

#[test]
fn the_threshold_contract_holds_around_its_edges() {
    for seed in 0..60 {
        let (a, b) = any_pair(&mut Rng::new(seed), 2500);
        let len = naive_len(&a, &b);
        for threshold in [len + 1, len, len / 2 + 1, len / 2, len / 7].map(|t| t.max(1)) {
            for &engine in Engine::ALL {
                let search =
                    Search::new().engine(engine).budget([8000, 1 << 22][seed as usize % 2]);
                let found = checked_len(&a, &b, &search.threshold(&a, &b, threshold));
                let holds =
                    if len < threshold { found == 0 } else { found >= len.min(2 * threshold) };
                assert!(holds, "{engine}, seed {seed}: {found} of {len} at threshold {threshold}");
            }
        }
    }
}

/// Takes every position, twice over in its first attempt, and strays outside its range.
struct Wasteful;

impl AnchorSelector<u8> for Wasteful {
    fn select(
        &self,
        _: &[u8],
        within: Range<usize>,
        _: usize,
        attempt: usize,
        emit: &mut dyn FnMut(usize),
    ) {
        emit(usize::MAX);
        for _ in 0..if attempt == 0 { 2 } else { 1 } {
            within.clone().for_each(&mut *emit);
        }
    }

    fn max_len(&self, len: usize, _: usize) -> usize {
        len
    }
}

#[test]
fn an_oversized_selection_is_retried() {
    let mut retries = 0;
    for seed in 0..30 {
        let (a, b) = any_pair(&mut Rng::new(seed), 500);
        let outcome = Search::new()
            .budget([9000, 1 << 20][seed as usize % 2])
            .longest_with(&a, &b, &Wasteful);
        assert_eq!(checked_len(&a, &b, &outcome), naive_len(&a, &b), "seed {seed}");
        retries += outcome.statistics.retries;
    }
    assert!(retries >= 30);
}

/// Takes every position, and the first more often than a small budget has room for.
struct Stuttering;

impl AnchorSelector<u8> for Stuttering {
    fn select(
        &self,
        _: &[u8],
        within: Range<usize>,
        _: usize,
        _: usize,
        emit: &mut dyn FnMut(usize),
    ) {
        within.chain([0; 1000]).for_each(emit);
    }
}

#[test]
fn copies_of_one_anchor_need_no_room() {
    let outcome = Search::new().budget(9000).longest_with(b"boats", b"boathouse", &Stuttering);
    assert_eq!(checked_len(b"boats", b"boathouse", &outcome), 4);
}

#[test]
fn a_match_of_wide_symbols_at_the_edge_of_the_text_reaches_its_threshold() {
    for len in 90..135 {
        let [a, b] = [1000, 2000].map(|filler: u64| {
            [filler].into_iter().chain(0..len as u64).chain([filler; 1100]).collect::<Vec<_>>()
        });
        for &engine in Engine::ALL {
            assert_eq!(
                checked_len(&a, &b, &Search::new().engine(engine).threshold(&a, &b, len)),
                len
            );
        }
    }
}
