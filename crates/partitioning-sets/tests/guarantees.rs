//! Checks every promise of the trait by brute force, for both constructions.

use std::collections::HashMap;

use partitioning_sets::{Deterministic, LasVegas, PartitioningSet};
use stringology_core::{Counted, Reversed, Symbol};
use test_strings::{Rng, all_binary, any, fibonacci, mutated, periodic, random, thue_morse};

fn has_period_at_most<S: Symbol>(text: &[S], bound: usize) -> bool {
    (1..=bound.min(text.len())).any(|period| text[period..] == text[..text.len() - period])
}

/// Checks one rule on several texts at once, since its choices must agree between texts.
fn check<S: Symbol + std::hash::Hash>(set: &impl PartitioningSet, texts: &[Vec<S>], rng: &mut Rng) {
    let (delta, span, rho) = (set.delta(), set.span(), set.max_period());
    assert!(rho <= set.tau() && set.run_len() + 1 >= 3 * rho && set.run_len() >= 2 * rho);
    let mut decisions = HashMap::new();
    let mut shared_offsets: HashMap<&[S], Vec<usize>> = HashMap::new();
    for text in texts.iter().map(Vec::as_slice) {
        let positions = set.positions(text);
        assert!(positions.is_sorted_by(|a, b| a < b) && positions.iter().all(|&p| p < text.len()));
        assert!(positions.len() <= set.max_len(text.len()), "size, span {span}");
        let selected = |position| positions.binary_search(&position).is_ok();

        let cuts = [&[0], &positions[..], &[text.len()]].concat();
        for block in cuts.windows(2).map(|cut| &text[cut[0]..cut[1]]) {
            assert!(block.len() <= set.tau() || has_period_at_most(block, rho), "span {span}");
        }
        for (start, around) in text.windows(2 * delta + 1).enumerate() {
            let decision = selected(start + delta);
            assert_eq!(*decisions.entry(around).or_insert(decision), decision, "span {span}");
        }
        for (start, string) in text.windows(span).enumerate() {
            let offsets = shared_offsets.entry(string);
            let offsets = offsets.or_insert_with(|| (0..=span - set.context()).collect());
            offsets.retain(|offset| selected(start + offset));
        }
        check_ranges_and_reversal(set, text, rng);
    }
    for (string, _) in shared_offsets.iter().filter(|(_, offsets)| offsets.is_empty()) {
        assert!(string.windows(set.run_len()).any(|part| has_period_at_most(part, rho)));
    }
}

fn check_ranges_and_reversal<S: Symbol>(set: &impl PartitioningSet, text: &[S], rng: &mut Rng) {
    let whole = set.positions(text);
    let backwards: Vec<S> = text.iter().rev().copied().collect();
    assert_eq!(set.positions(Reversed::new(&backwards)), whole, "span {}", set.span());
    let (mut joined, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let longest = [3, set.span(), 4 * set.span(), text.len() / 3][rng.below(4)];
        let end = start + rng.below(longest + 2);
        set.for_each_position(text, start..end, |position| joined.push(position));
        start = end;
    }
    assert_eq!(joined, whole, "span {}", set.span());
}

/// A text, an edited copy and a cut of it, which share many strings.
fn related_texts(rng: &mut Rng, len: usize) -> Vec<Vec<u8>> {
    let text = any(rng, len);
    let (edited, start) = (mutated(rng, text.clone(), 4, 4), rng.below(len));
    vec![edited, text[start..start + rng.below(len - start + 1)].to_vec(), text]
}

fn check_a_width(set: &impl PartitioningSet, texts: &[Vec<u8>], rng: &mut Rng) {
    fn widen<S>(texts: &[Vec<u8>], symbol: fn(u8) -> S) -> Vec<Vec<S>> {
        texts.iter().map(|text| text.iter().copied().map(symbol).collect()).collect()
    }
    match rng.below(8) {
        0 => check(set, &widen(texts, |byte| u16::from(byte) << 8), rng),
        1 => check(set, &widen(texts, |byte| !u32::from(byte)), rng),
        2 => check(set, &widen(texts, |byte| !u64::from(byte)), rng),
        3 => check(set, &widen(texts, |byte| u64::from(byte).reverse_bits()), rng),
        _ => check(set, texts, rng),
    }
}

#[test]
fn las_vegas_keeps_its_promises() {
    let rng = &mut Rng::new(1);
    for span in (0..130).chain(14..60).chain([200, 333, 800]) {
        let (set, texts) =
            (LasVegas::for_span(span, rng.bits()), related_texts(rng, 600 + 6 * span));
        assert_eq!(set.span(), span.max(1));
        check_a_width(&set, &texts, rng);
        check(&set.reseeded(), &texts, rng);
    }
}

#[test]
fn deterministic_keeps_its_promises() {
    let rng = &mut Rng::new(2);
    for d in (0..20).cycle().take(80).chain([31, 32]) {
        check_a_width(&Deterministic::with_max_period(d), &related_texts(rng, 2200), rng);
    }
}

#[test]
fn short_texts_keep_the_promises() {
    let (rng, texts) = (&mut Rng::new(3), all_binary(10).collect::<Vec<_>>());
    check(&Deterministic::with_max_period(2), &texts, rng);
    check(&Deterministic::for_span(5), &texts, rng);
    check(&LasVegas::for_span(14, 0), &texts, rng);
}

#[test]
fn long_spans_do_not_depend_on_ranges_or_direction() {
    let rng = &mut Rng::new(4);
    for span in [700, 800, 4500, 4700, 20_000, 500_000] {
        for _ in 0..4 {
            let text = any(rng, (20 * span).min(1_200_000));
            check_ranges_and_reversal(&LasVegas::for_span(span, rng.bits()), &text, rng);
            check_ranges_and_reversal(&Deterministic::for_span(span / 8), &text[..9000], rng);
        }
    }
}

fn hard_texts(rng: &mut Rng, len: usize, period: usize) -> [Vec<u8>; 6] {
    let tandem = periodic(&random(rng, period, 4), len);
    let sparse = (0..len).map(|_| if rng.below(2 * period) == 0 { 128 } else { 0 }).collect();
    let edited = mutated(rng, tandem.clone(), len / period / 20, 4);
    [random(rng, len, 4), fibonacci(len), thue_morse(len), tandem, edited, sparse]
}

#[test]
fn sets_stay_small_on_repetitive_texts() {
    let (rng, len) = (&mut Rng::new(5), 1 << 20);
    for span in [60, 3000, 100_000] {
        let set = LasVegas::for_span(span, rng.bits());
        for (kind, text) in hard_texts(rng, len, set.max_period() + 1).iter().enumerate() {
            let allowed = set.expected_len(len) * if kind < 3 { 2 } else { 5 };
            for set in [set, set.reseeded()] {
                let size = set.positions(&text[..]).len();
                assert!(size <= allowed, "{size} positions, span {span}, text {kind}");
            }
        }
    }
}

#[test]
fn work_is_linear_in_the_range() {
    fn check_work(set: &impl PartitioningSet, text: &[Counted]) {
        let len = 10 * set.span();
        Counted::take_operations();
        set.for_each_position(text, len..2 * len, |_| {});
        let operations = Counted::take_operations();
        assert!((len / 2..30 * len).contains(&operations), "{operations} for {len}");
    }
    for span in [100, 10_000] {
        for text in hard_texts(&mut Rng::new(6), 400_000, span / 11) {
            let text: Vec<_> = text.into_iter().map(Counted).collect();
            check_work(&LasVegas::for_span(span, 7), &text);
            check_work(&Deterministic::for_span(span), &text);
        }
    }
}

#[test]
fn extreme_arguments_are_harmless() {
    fn exercise(set: &impl PartitioningSet) {
        let text = &fibonacci(100)[..];
        let mut all = Vec::new();
        set.for_each_position(text, 0..usize::MAX, |position| all.push(position));
        assert_eq!(all, set.positions(text));
        for (start, end) in [(usize::MAX, usize::MAX), (100, 200), (50, 10), (usize::MAX, 0)] {
            set.for_each_position(text, start..end, |position| panic!("emitted {position}"));
        }
        assert!(set.expected_len(usize::MAX) <= set.max_len(usize::MAX));
        assert!(set.context() <= set.span() && set.run_len() <= set.span());
    }
    for size in [0, 1, 2, 14, 28, 299, usize::MAX / 2, usize::MAX] {
        exercise(&LasVegas::for_span(size, u64::MAX));
        exercise(&Deterministic::with_max_period(size));
        exercise(&Deterministic::for_span(size));
    }
}

#[test]
fn a_small_stack_is_enough() {
    let text = &random(&mut Rng::new(7), 50_000, 4)[..];
    let sizes = || {
        [50, 500, 2000, 10_000].map(|span| {
            let set = LasVegas::for_span(span, 0);
            let randomised = set.positions(text).len().min(set.reseeded().positions(text).len());
            randomised.min(Deterministic::for_span(span).positions(text).len())
        })
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(64 << 10).spawn_scoped(scope, sizes);
        assert!(thread.unwrap().join().unwrap().iter().all(|&size| size > 0));
    });
}
