//! The paths that rest on a partitioning set: the bounded sort, and LCE queries.

use crate::common::{
    Oracle, SORTERS, checked_sort, lcp, position_count, random_positions, related_texts, slices,
};
use sparse_suffix_tree::{LceIndex, Sorter};
use stringology_core::{Reversed, Text};
use test_strings::{Rng, fibonacci, mixed_runs, mutated, periodic, random, thue_morse};

#[test]
fn repetitive_texts_run_over_the_meter_and_sort_right() {
    const LEN: usize = 24_000;
    let rng = &mut Rng::new(1);
    let tandem = periodic(&random(rng, 700, 4), LEN);
    let shapes = [
        vec![0; LEN],
        fibonacci(LEN),
        thue_morse(LEN),
        mutated(rng, periodic(&[1, 2, 1], LEN), 3, 4),
        mutated(rng, tandem, 2, 5),
        periodic(&mixed_runs(rng, 5000, 1500), LEN),
    ];
    for text in shapes {
        let texts = [&text[..], &[], &text[100..], &text[..LEN - 7]];
        let positions = random_positions(rng, 40_000, position_count(&texts));
        let wide: Vec<u32> = text.iter().map(|&byte| u32::from(byte) << 9).collect();
        let reversed = [&wide[..], &[], &wide[100..], &wide[..LEN - 7]].map(Reversed::new);
        for sorter in SORTERS {
            assert!(checked_sort(sorter, &texts, &positions, usize::MAX).used_partitioning_set());
            assert!(checked_sort(sorter, &reversed, &positions, 9000).used_partitioning_set());
        }
    }
}

#[test]
fn a_random_text_stays_under_the_meter() {
    let text = random(&mut Rng::new(2), 20_000, 2);
    let positions = Vec::from_iter(0..text.len());
    assert!(
        !checked_sort(SORTERS[0], &[&text[..]], &positions, usize::MAX).used_partitioning_set()
    );
}

fn check_queries<T: Text>(rng: &mut Rng, texts: &[T], tau: usize, sorter: Sorter) {
    let (index, oracle) = (LceIndex::new(texts, tau, sorter), Oracle::new(texts));
    // Random pairs rarely match for long. Suffixes that sort close together do.
    let positions = Vec::from_iter(0..position_count(texts));
    let array = sorter.sort(texts, &positions).unwrap();
    for _ in 0..400 {
        let rank = rng.below(positions.len());
        let farthest = [3, 30, 3000][rng.below(3)];
        let near = (rank + rng.below(farthest)) % positions.len();
        let [i, j] = [rank, near].map(|rank| array.order()[rank] as usize);
        let expected = lcp(oracle.suffix(i), oracle.suffix(j));
        assert_eq!(index.common_prefix(i, j), expected, "{i}, {j}, tau {tau}, {sorter:?}");
    }
}

#[test]
fn lce_queries_match_a_scan() {
    for seed in 0..400 {
        let rng = &mut Rng::new(seed);
        let texts = related_texts(rng, 10 * seed as usize, 3);
        let sorter = [Sorter::las_vegas(seed), Sorter::deterministic()][rng.below(2)];
        let tau = [0, 2, 5, 16, 50][rng.below(5)];
        check_queries(rng, &slices(&texts), tau, sorter);
        let wide: Vec<Vec<u16>> = texts
            .iter()
            .map(|text| text.iter().map(|&byte| u16::from(byte) << 7).collect())
            .collect();
        let reversed: Vec<_> = wide.iter().map(|text| Reversed::new(text)).collect();
        check_queries(rng, &reversed, tau, sorter);
    }
}

#[test]
fn lce_accepts_extreme_arguments() {
    let texts = [&[7u8; 5000][..]];
    for sorter in SORTERS {
        let widest = LceIndex::within_bytes(&texts, usize::MAX, sorter).unwrap();
        for index in [widest, LceIndex::new(&texts, usize::MAX, sorter)] {
            assert_eq!(index.common_prefix(0, 1), 4999);
            assert_eq!(index.common_prefix(9, 9), 4991);
            assert_eq!(index.common_prefix(0, 5000), 0);
            assert_eq!(index.common_prefix(usize::MAX, 0), 0);
        }
        assert!(LceIndex::within_bytes(&texts, 0, sorter).is_none());
        assert_eq!(LceIndex::new(&texts[..0], 1, sorter).common_prefix(0, 0), 0);
    }
}
