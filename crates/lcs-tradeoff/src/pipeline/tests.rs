//! Plans for inputs and budgets that are too large to search in a test.

#![cfg(target_pointer_width = "64")]

use sparse_suffix_tree::Sorter;

use super::{Capacity, EARLY_ROUNDS, Pipeline};
use crate::Search;
use crate::anchors::{AnchorSelector, DeterministicAnchors};

#[test]
fn an_instance_grows_with_the_budget() {
    for bytes in [1 << 20, 1 << 30, 1 << 37] {
        assert!(Capacity::of(bytes).is_some_and(|capacity| capacity.solved > bytes / 128));
    }
}

#[test]
fn a_deterministic_descent_is_soon_at_the_papers_first_threshold() {
    // Never read, so it takes no memory.
    let text = vec![0u8; 1 << 32];
    let pipeline = Pipeline::new(&DeterministicAnchors, Sorter::deterministic());
    let _ = Search::new().run(&text, &text, |job| {
        let mut upper = text.len();
        for _ in 0..EARLY_ROUNDS {
            let round = pipeline.next_round(job, upper);
            assert!(round.is_capped());
            job.begin_round(round.threshold)?;
            upper = round.threshold - 1;
        }
        let round = pipeline.next_round(job, upper);
        let anchors = AnchorSelector::<u8>::expected_len(
            &DeterministicAnchors,
            2 * text.len(),
            round.threshold,
        );
        let room = Capacity::of(job.ledger.available()).unwrap().held;
        assert!(round.cap == upper && (room / 5..room).contains(&anchors), "{round:?}");
        Ok(())
    });
}
