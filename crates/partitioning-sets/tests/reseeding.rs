//! The Las Vegas loop.

use partitioning_sets::{LasVegas, PartitioningSet};
use test_strings::{Rng, random, thue_morse};

#[test]
fn a_tight_limit_forces_retries() {
    let text = &random(&mut Rng::new(1), 20_000, 4)[..];
    let first = LasVegas::for_span(100, 1);
    let size = first.positions(text).len();
    assert_eq!(first.build(text).attempts, 1);
    assert_eq!(first.build_within(text, size, 1).unwrap().construction, first);

    let built = first.build_within(text, size - 1, 100).unwrap();
    assert!(built.attempts > 1 && built.positions.len() < size);
    assert_eq!(built.construction, (1..built.attempts).fold(first, |set, _| set.reseeded()));
    assert_eq!(built.positions, built.construction.positions(text));
}

#[test]
fn an_impossible_limit_ends_the_loop() {
    let text = &random(&mut Rng::new(2), 1000, 4)[..];
    assert_eq!(LasVegas::for_span(50, 0).build_within(text, 3, 5), None);
    assert_eq!(LasVegas::for_span(50, 0).build_within(text, usize::MAX, 0), None);
    assert_eq!(LasVegas::for_span(50, 0).build(&text[..0]).positions, []);
}

#[test]
fn reseeding_overcomes_a_text_that_defeats_the_fast_fingerprint() {
    // Scaled to the fingerprint's stride, the Thue–Morse word collides for every seed.
    let text: Vec<u8> = thue_morse(400_000).into_iter().flat_map(|bit| [bit; 7]).collect();
    let set = LasVegas::for_span(600_000, 3);
    assert!(set.positions(&text[..]).len() > set.max_len(text.len()));

    let built = set.build(&text[..]);
    assert_eq!(built.attempts, 2);
    assert!(built.positions.len() <= 2 * set.expected_len(text.len()));
}
