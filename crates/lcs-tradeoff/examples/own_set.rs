//! Writes a partitioning set from scratch, and plugs it into both the search and the suffix sorter.

use std::ops::Range;

use lcs_tradeoff::Search;
use lcs_tradeoff::anchors::SetAnchors;
use lcs_tradeoff::partitioning_sets::PartitioningSet;
use lcs_tradeoff::sparse_suffix_tree::{Error, Sorter};
use lcs_tradeoff::stringology_core::Text;

/// Selects each position whose symbol differs from the one before. That is few of them in a signal
/// that seldom changes its level.
///
/// A string either has such a change, at the same offset wherever it occurs, or is a run of one
/// symbol. That is the promise the search needs; it anchors the runs itself.
pub(crate) struct Changes {
    span: usize,
}

impl Changes {
    pub(crate) fn for_span(span: usize) -> Self {
        // One symbol shows neither a change nor a run.
        Self { span: span.max(2) }
    }
}

impl PartitioningSet for Changes {
    fn tau(&self) -> usize {
        1
    }

    fn delta(&self) -> usize {
        1
    }

    fn max_period(&self) -> usize {
        1
    }

    fn span(&self) -> usize {
        self.span
    }

    fn run_len(&self) -> usize {
        self.span
    }

    fn context(&self) -> usize {
        1
    }

    fn expected_len(&self, n: usize) -> usize {
        n / 100
    }

    fn max_len(&self, n: usize) -> usize {
        n
    }

    fn for_each_position<T: Text>(&self, text: T, within: Range<usize>, emit: impl FnMut(usize)) {
        let positions = within.start.max(1)..within.end.min(text.len());
        positions.filter(|&at| text.at(at) != text.at(at - 1)).for_each(emit);
    }
}

/// Holds each level for 300 steps.
fn signal(levels: &str) -> Vec<char> {
    levels.chars().flat_map(|level| [level; 300]).collect()
}

fn main() -> Result<(), Error> {
    let (a, b) = (signal("▁▃▅▇▅▃▁▁▂"), signal("▂▂▅▇▅▃▂"));
    let outcome = Search::new().longest_with(&a, &b, &SetAnchors::new(Changes::for_span));
    if let Some(found) = outcome.best {
        let levels: String = a[found.a_range()].iter().step_by(300).collect();
        println!("the signals share {levels}, for {} steps", found.len);
    }

    // So repetitive that comparing its suffixes directly would take quadratic time.
    let pulses = signal(&"▁▇".repeat(200));
    let positions: Vec<usize> = (0..pulses.len()).step_by(20).collect();
    let array = Sorter::deterministic().sort_with(&[&pulses[..]], &positions, Changes::for_span)?;
    println!("sorted {} suffixes; our set was used: {}", positions.len(), array.used_given_set());
    Ok(())
}
