//! Sorting with a caller's partitioning set, whether or not it keeps its promises.

use std::ops::Range;

use allocation_counter::measure;
use partitioning_sets::{LasVegas, PartitioningSet};
use sparse_suffix_tree::Sorter;
use stringology_core::Text;
use test_strings::{Rng, fibonacci, mixed_runs, mutated, periodic, random};

use crate::common::{check_order, position_count, random_positions};

use example::PlainMinimizers;

#[path = "../../examples/sort_with_own_set.rs"]
#[allow(dead_code, reason = "the example's `main` is not called")]
mod example;

const LEN: usize = 40_000;
const SORTER: Sorter = Sorter::las_vegas(1);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Flaw {
    SelectsNothing,
    SelectsEverything,
    /// Ignores the symbols.
    SelectsAGrid,
    /// Is wrong in so few places that most checks pass.
    DropsAFew,
    AddsAFew,
    SelectsPastTheEnd,
    /// Reports τ, δ, ρ and the run length as 0.
    ClaimsZeros,
}

impl Flaw {
    const ALL: [Self; 7] = [
        Self::SelectsNothing,
        Self::SelectsEverything,
        Self::SelectsAGrid,
        Self::DropsAFew,
        Self::AddsAFew,
        Self::SelectsPastTheEnd,
        Self::ClaimsZeros,
    ];
}

struct Flawed {
    set: LasVegas,
    flaw: Flaw,
}

impl Flawed {
    fn claim(&self, truth: usize) -> usize {
        if self.flaw == Flaw::ClaimsZeros { 0 } else { truth }
    }
}

impl PartitioningSet for Flawed {
    fn tau(&self) -> usize {
        self.claim(self.set.tau())
    }

    fn delta(&self) -> usize {
        self.claim(self.set.delta())
    }

    fn max_period(&self) -> usize {
        self.claim(self.set.max_period())
    }

    fn span(&self) -> usize {
        self.set.span()
    }

    fn run_len(&self) -> usize {
        self.claim(self.set.run_len())
    }

    fn context(&self) -> usize {
        self.set.context()
    }

    fn expected_len(&self, n: usize) -> usize {
        self.set.expected_len(n)
    }

    fn max_len(&self, n: usize) -> usize {
        self.set.max_len(n)
    }

    fn for_each_position<T: Text>(
        &self,
        text: T,
        within: Range<usize>,
        mut emit: impl FnMut(usize),
    ) {
        match self.flaw {
            Flaw::SelectsNothing => {}
            Flaw::SelectsEverything => within.for_each(emit),
            Flaw::SelectsAGrid => within.step_by(self.tau()).for_each(emit),
            flaw => self.set.for_each_position(text, within, |position| match flaw {
                Flaw::DropsAFew if position % 97 == 0 => {}
                Flaw::AddsAFew if position % 97 == 0 => {
                    (position..position + 2).for_each(&mut emit)
                }
                Flaw::SelectsPastTheEnd => emit(usize::MAX - position),
                _ => emit(position),
            }),
        }
    }
}

/// Two copies of `text`, the second cut short, and enough positions to defeat the direct sort.
fn hard_case<'t>(text: &'t [u8], rng: &mut Rng) -> ([&'t [u8]; 2], Vec<usize>) {
    let texts = [text, &text[rng.below(500)..]];
    (texts, random_positions(rng, 6000, position_count(&texts)))
}

fn repetitive_texts(rng: &mut Rng) -> [Vec<u8>; 4] {
    let tandem = periodic(&random(rng, 300, 4), LEN);
    [
        fibonacci(LEN),
        mutated(rng, tandem, 1, 4),
        mutated(rng, vec![1; LEN], 1, 3),
        periodic(&mixed_runs(rng, 1500, 400), LEN),
    ]
}

#[test]
fn a_hand_made_set_does_the_work() {
    let rng = &mut Rng::new(1);
    for text in repetitive_texts(rng) {
        let (texts, positions) = hard_case(&text, rng);
        let array = SORTER.sort_with(&texts, &positions, PlainMinimizers::for_span).unwrap();
        check_order(&array, &texts, &positions, usize::MAX);
        assert!(array.used_given_set());
    }
}

#[test]
fn a_flawed_set_changes_neither_the_result_nor_the_heap() {
    let rng = &mut Rng::new(2);
    for flaw in Flaw::ALL {
        let mut refused = false;
        for text in repetitive_texts(rng) {
            let (texts, positions) = hard_case(&text, rng);
            let set_for_span = |span| Flawed { set: LasVegas::for_span(span, 3), flaw };
            let mut result = None;
            let heap = measure(|| result = SORTER.sort_with(&texts, &positions, set_for_span).ok());
            assert!(heap.bytes_max as usize <= Sorter::heap_bytes(positions.len()), "{flaw:?}");
            let array = result.unwrap();
            check_order(&array, &texts, &positions, usize::MAX);
            refused |= array.used_partitioning_set() && !array.used_given_set();
        }
        assert!(refused, "{flaw:?} was never noticed");
    }
}
