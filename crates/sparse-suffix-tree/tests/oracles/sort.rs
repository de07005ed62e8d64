//! Sorting against the definition.

use crate::common::{
    SORTERS, checked_sort, position_count, random_positions, related_texts, slices,
};
use sparse_suffix_tree::Error;
use stringology_core::{Reversed, Symbol};
use test_strings::Rng;

#[test]
fn every_suffix_of_every_short_binary_string() {
    for text in test_strings::all_binary(11) {
        let positions: Vec<_> = (0..=text.len()).collect();
        checked_sort(SORTERS[0], &[&text[..]], &positions, usize::MAX);
        checked_sort(SORTERS[1], &[Reversed::new(&text)], &positions, 8);
    }
}

fn check_width<S: Symbol>(widen: impl Fn(u8) -> S) {
    for seed in 0..400 {
        let rng = &mut Rng::new(seed);
        let texts = related_texts(rng, seed as usize, if seed % 8 == 0 { 60 } else { 3 });
        let texts: Vec<Vec<S>> =
            texts.iter().map(|text| text.iter().map(|&byte| widen(byte)).collect()).collect();
        let count = rng.below(600);
        let positions = random_positions(rng, count, position_count(&slices(&texts)));
        let limit = [usize::MAX, rng.below(16), rng.below(200)][rng.below(3)];
        checked_sort(SORTERS[0], &slices(&texts), &positions, limit);
        let reversed: Vec<_> = texts.iter().map(|text| Reversed::new(text)).collect();
        checked_sort(SORTERS[1], &reversed, &positions, limit);
    }
}

#[test]
fn all_widths_in_both_directions() {
    check_width(|byte| byte);
    check_width(|byte| u16::from(byte).rotate_right(1));
    check_width(|byte| u32::from(byte & 1) << 17 | u32::from(byte >> 1));
    check_width(|byte| u64::from(byte).wrapping_neg().rotate_left(u32::from(byte) * 20));
    check_width(u64::from);
    check_width(|byte| ['a', 'é', '€', '🦀'][usize::from(byte % 4)]);
}

#[test]
fn common_prefixes_around_the_reach_of_one_key() {
    let mut text = vec![0u8; (1 << 19) + 40];
    text.push(1);
    let positions: Vec<_> = (0..50).chain([3, 33]).collect();
    checked_sort(SORTERS[0], &[&text[..]], &positions, usize::MAX);
    checked_sort(SORTERS[0], &[&text[..text.len() - 1]], &positions, usize::MAX);
    let wide: Vec<u32> = text[3 << 17..].iter().map(|&byte| u32::from(byte) << 8).collect();
    checked_sort(SORTERS[0], &[&wide[..]], &positions, usize::MAX);
}

#[test]
fn bad_positions_are_refused() {
    let texts: [&[u8]; 2] = [b"ab", b"c"];
    assert!(SORTERS[0].sort(&texts, &[4]).is_ok());
    for bad in [5, usize::MAX] {
        let error = SORTERS[0].sort(&texts, &[0, bad]).unwrap_err();
        assert!(
            matches!(error, Error::PositionOutOfRange { position, end: 5, .. } if position == bad)
        );
    }
    assert!(SORTERS[0].sort(&texts[..0], &[0]).is_err());
    assert!(SORTERS[0].sort(&texts[..0], &[]).unwrap().order().is_empty());
}

#[test]
#[cfg(target_pointer_width = "64")]
fn positions_past_four_gibibytes() {
    let rng = &mut Rng::new(9);
    let text = test_strings::fibonacci(1 << 20);
    let texts = vec![&text[..]; 5000];
    let positions = random_positions(rng, 2000, position_count(&texts));
    let offsets: Vec<_> = positions.iter().map(|position| position % (text.len() + 1)).collect();
    let far = SORTERS[0].depth_limit(5000).sort(&texts, &positions).unwrap();
    let near = checked_sort(SORTERS[0], &texts[..1], &offsets, 5000);
    assert_eq!((far.order(), far.lcps()), (near.order(), near.lcps()));
}
