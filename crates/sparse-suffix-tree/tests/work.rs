//! The time bounds, in counted operations. The count is global, so this file has one test.

use sparse_suffix_tree::{LceIndex, Sorter};
use stringology_core::Counted;
use test_strings::{Rng, fibonacci, mutated, periodic, random};

#[test]
fn work_is_near_linear_on_repetitive_texts() {
    const LEN: usize = 1 << 18;
    const TAU: usize = 64;
    let rng = &mut Rng::new(5);
    let tandem = periodic(&random(rng, 3000, 4), LEN);
    for text in [vec![0; LEN], fibonacci(LEN), mutated(rng, tandem, 3, 5)] {
        let text: Vec<_> = text.into_iter().map(Counted).collect();
        let positions: Vec<_> = (0..LEN).step_by(8).collect();
        for sorter in [Sorter::las_vegas(1), Sorter::deterministic()] {
            // Reading the suffixes would take up to 16,000 operations a symbol.
            Counted::take_operations();
            sorter.sort(&[&text[..]], &positions).unwrap();
            let per_symbol = Counted::take_operations() / LEN;
            assert!((1..2000).contains(&per_symbol), "{per_symbol}, {sorter:?}");

            let index = LceIndex::new(&[&text[..]], TAU, sorter);
            for shift in [1, 3000, 10_946] {
                Counted::take_operations();
                index.common_prefix(5, 5 + shift);
                assert!(Counted::take_operations() < 100 * TAU, "{sorter:?}");
            }
        }
    }
}
