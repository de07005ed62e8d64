//! Callers' partitioning sets in the search, sound and unsound.

use std::ops::Range;

use lcs_tradeoff::Search;
use lcs_tradeoff::anchors::{AnchorSelector, SetAnchors};
use lcs_tradeoff::partitioning_sets::{Deterministic, LasVegas, PartitioningSet};
use lcs_tradeoff::stringology_core::Text;
use test_strings::{Rng, any_pair, random};

use crate::oracle::{checked_len, naive_len};

#[path = "../../examples/own_set.rs"]
#[expect(dead_code, reason = "only the example's set is tested")]
mod example;

/// The length found and the true length, for the pair of this seed.
fn lengths(seed: u64, anchors: &dyn AnchorSelector<u8>) -> (usize, usize) {
    let rng = &mut Rng::new(seed);
    let (a, b) =
        if seed.is_multiple_of(4) { (signal(rng), signal(rng)) } else { any_pair(rng, 1500) };
    let budget = [9000, 1 << 20][rng.below(2)];
    let outcome = Search::new().budget(budget).longest_with(&a, &b, anchors);
    assert!(outcome.statistics.peak_bytes <= budget);
    (checked_len(&a, &b, &outcome), naive_len(&a, &b))
}

fn signal(rng: &mut Rng) -> Vec<u8> {
    random(rng, 8, 4).into_iter().flat_map(|level| vec![level; rng.below(300)]).collect()
}

fn assert_exact(name: &str, anchors: &dyn AnchorSelector<u8>) {
    for seed in 0..80 {
        let (found, expected) = lengths(seed, anchors);
        assert_eq!(found, expected, "{name}, seed {seed}");
    }
}

#[test]
fn sound_sets_agree_with_the_oracle() {
    assert_exact("the example's", &SetAnchors::new(example::Changes::for_span));
    assert_exact("deterministic", &SetAnchors::new(Deterministic::for_span));
    assert_exact("Las Vegas", &SetAnchors::new(|span| LasVegas::for_span(span, 5)));
}

#[test]
fn a_set_that_is_too_sparse_for_the_threshold_is_passed_over() {
    assert_exact("too sparse", &SetAnchors::new(|span| Deterministic::for_span(20 * span)));
}

/// States whatever it is told to, and selects by position, in and out of range.
struct Unsound {
    span: usize,
    max_period: usize,
    run_len: usize,
    context: usize,
    len: usize,
}

impl PartitioningSet for Unsound {
    fn tau(&self) -> usize {
        self.span
    }

    fn delta(&self) -> usize {
        self.span
    }

    fn max_period(&self) -> usize {
        self.max_period
    }

    fn span(&self) -> usize {
        self.span
    }

    fn run_len(&self) -> usize {
        self.run_len
    }

    fn context(&self) -> usize {
        self.context
    }

    fn expected_len(&self, _: usize) -> usize {
        self.len
    }

    fn max_len(&self, _: usize) -> usize {
        self.len
    }

    fn for_each_position<T: Text>(&self, text: T, within: Range<usize>, emit: impl FnMut(usize)) {
        within.rev().step_by(7).chain([0, text.len(), usize::MAX]).for_each(emit);
    }
}

#[test]
fn an_unsound_set_can_only_shorten_the_match() {
    let mut shortened = 0;
    for seed in 0..200 {
        let anchors = SetAnchors::new(|span: usize| {
            let rng = &mut Rng::new(seed);
            let mut any = || [0, 1, span / 4, span, span, usize::MAX][rng.below(6)];
            Unsound { span: any(), max_period: any(), run_len: any(), context: any(), len: any() }
        });
        let (found, expected) = lengths(seed, &anchors);
        assert!(found <= expected, "seed {seed}");
        shortened += usize::from(found < expected);
    }
    assert!(shortened > 0, "no set was used");
}
