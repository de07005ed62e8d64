//! Positions past 2³². The texts are zeros that the system provides only when they are read.

#![cfg(target_pointer_width = "64")]

use std::ops::ControlFlow;

use lcs_tradeoff::anchors::longest_anchored;
use lcs_tradeoff::{Engine, Match, Search};
use test_strings::{Rng, random};

const FAR: usize = (1 << 32) + 12_345;

/// Zeros, and `shared` at [`FAR`].
fn ending_in(shared: &[u8]) -> Vec<u8> {
    let mut text = vec![0; FAR + shared.len() + 1];
    text[FAR..][..shared.len()].copy_from_slice(shared);
    text
}

fn without_zeros(len: usize) -> Vec<u8> {
    random(&mut Rng::new(1), len, 255).into_iter().map(|symbol| symbol + 1).collect()
}

#[test]
fn searches_reach_them() {
    let shared = without_zeros(1 << 20);
    let (far, expected) = (ending_in(&shared), Match::new(0, FAR, shared.len()));
    let search = Search::new().min_length(shared.len());
    for engine in [Engine::Auto, Engine::LasVegas, Engine::Deterministic] {
        assert_eq!(search.engine(engine).longest(&shared, &far).best, Some(expected), "{engine}");
    }
    assert_eq!(search.longest(&far, &shared).best, Some(Match::new(FAR, 0, shared.len())));
    let mut all = Vec::new();
    search.all_matches(&shared, &far, |found| {
        all.push(found);
        ControlFlow::Continue(())
    });
    assert_eq!(all, [expected]);
}

#[test]
fn anchors_on_both_sides_of_them_are_told_apart() {
    let shared = without_zeros(1000);
    let [mut a, mut b] = [(); 2].map(|()| ending_in(&shared));
    // The same positions modulo 2³² hold a shorter match.
    let near = FAR % (1 << 32);
    for (text, fence) in [(&mut a, 1), (&mut b, 2)] {
        text[near..][..900].copy_from_slice(&shared[..900]);
        [near - 1, near + 900, FAR - 1, FAR + 1000].into_iter().for_each(|at| text[at] = fence);
    }
    let anchors: Vec<_> = (0..900).step_by(50).flat_map(|at| [near + at, FAR + at]).collect();
    assert_eq!(longest_anchored(&a, &b, &anchors, &anchors), Ok(Some(Match::new(FAR, FAR, 1000))));
}
