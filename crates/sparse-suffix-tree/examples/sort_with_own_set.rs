//! Writes a partitioning set from scratch, and sorts suffixes with it.

use std::ops::Range;

use partitioning_sets::PartitioningSet;
use sparse_suffix_tree::{Error, Sorter};
use stringology_core::{Symbol, Text, shortest_period};

/// Minimizers that skip runs, written for clarity and not for speed.
///
/// A *gram* is a substring of `k` symbols. It is *periodic* if it has a period of at most `k / 4`.
/// Selected are the first and the last of each series of periodic grams, and the gram with the
/// least hash among any `k` consecutive ones of which none is periodic.
pub(crate) struct PlainMinimizers {
    k: usize,
}

impl PlainMinimizers {
    pub(crate) fn for_span(span: usize) -> Self {
        Self { k: (span / 2).max(4) }
    }

    /// The hash of a gram, or `None` if it is periodic.
    fn hash(&self, gram: impl Text) -> Option<u64> {
        let periodic = shortest_period(gram).is_some_and(|period| period <= self.max_period());
        let mix = |hash: u64, index| {
            (hash.rotate_left(23) ^ gram.at(index).to_u64()).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        (!periodic).then(|| (0..self.k).fold(1, mix))
    }
}

impl PartitioningSet for PlainMinimizers {
    fn tau(&self) -> usize {
        2 * self.k
    }

    fn delta(&self) -> usize {
        2 * self.k
    }

    fn max_period(&self) -> usize {
        self.k / 4
    }

    fn span(&self) -> usize {
        2 * self.k
    }

    fn run_len(&self) -> usize {
        self.k
    }

    fn context(&self) -> usize {
        self.k
    }

    fn expected_len(&self, n: usize) -> usize {
        2 * n / self.k
    }

    fn max_len(&self, n: usize) -> usize {
        16 * n / self.k + 4
    }

    fn for_each_position<T: Text>(&self, text: T, within: Range<usize>, emit: impl FnMut(usize)) {
        let offset = within.start.saturating_sub(self.delta());
        let text = text.fragment(offset..within.end.saturating_add(self.delta()));
        let hashes: Vec<Option<u64>> = (0..(text.len() + 1).saturating_sub(self.k))
            .map(|start| self.hash(text.fragment(start..start + self.k)))
            .collect();

        let periodic = |start: usize| hashes.get(start) == Some(&None);
        let mut selected: Vec<bool> = (0..hashes.len())
            .map(|at| periodic(at) && !(at > 0 && periodic(at - 1) && periodic(at + 1)))
            .collect();
        // `None` is less than any hash, so it wins each window that has a periodic gram.
        for (start, window) in hashes.windows(self.k).enumerate() {
            if let Some((index, Some(_))) = window.iter().enumerate().min_by_key(|pair| pair.1) {
                selected[start + index] = true;
            }
        }
        let positions = (0..selected.len()).filter(|&at| selected[at]).map(|at| offset + at);
        positions.filter(|position| within.contains(position)).for_each(emit);
    }
}

fn main() -> Result<(), Error> {
    // So repetitive that comparing the suffixes directly would take quadratic time.
    let line = "All work and no play makes Jack a dull boy. ";
    let text = line.repeat(2000);
    let words: Vec<usize> = text.match_indices(' ').map(|(space, _)| space + 1).collect();

    let sorter = Sorter::las_vegas(0);
    let array = sorter.sort_with(&[text.as_bytes()], &words, PlainMinimizers::for_span)?;
    println!("sorted {} suffixes; our set was used: {}", words.len(), array.used_given_set());
    println!("the longest repeat has {} bytes", array.lcps().iter().max().unwrap_or(&0));
    Ok(())
}
