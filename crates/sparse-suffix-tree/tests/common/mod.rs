//! Naive oracles and seeded inputs.

#![allow(dead_code, reason = "each test file uses a part")]

use sparse_suffix_tree::{Sorter, SparseSuffixArray};
use stringology_core::Text;
use test_strings::Rng;

pub(crate) const SORTERS: [Sorter; 2] = [Sorter::las_vegas(7), Sorter::deterministic()];

pub(crate) fn symbols<T: Text>(text: T) -> Vec<T::Symbol> {
    (0..text.len()).map(|index| text.at(index)).collect()
}

/// Copies of the texts, in reading order.
pub(crate) struct Oracle<S>(Vec<Vec<S>>);

impl<S: Ord> Oracle<S> {
    pub(crate) fn new<T: Text<Symbol = S>>(texts: &[T]) -> Self {
        Self(texts.iter().map(|&text| symbols(text)).collect())
    }

    pub(crate) fn suffix(&self, mut position: usize) -> &[S] {
        for text in &self.0 {
            if position <= text.len() {
                return &text[position..];
            }
            position -= text.len() + 1;
        }
        panic!("no such position");
    }
}

pub(crate) fn lcp<S: Eq>(a: &[S], b: &[S]) -> usize {
    let blocks = a.chunks_exact(64).zip(b.chunks_exact(64)).take_while(|(x, y)| x == y).count();
    let equal = 64 * blocks;
    equal + a[equal..].iter().zip(&b[equal..]).take_while(|(x, y)| x == y).count()
}

pub(crate) fn position_count<T: Text>(texts: &[T]) -> usize {
    texts.iter().map(|text| text.len() + 1).sum()
}

pub(crate) fn random_positions(rng: &mut Rng, count: usize, end: usize) -> Vec<usize> {
    (0..count).map(|_| rng.below(end)).collect()
}

/// One to `most` texts: equal copies, edited copies and suffixes of one string.
pub(crate) fn related_texts(rng: &mut Rng, len: usize, most: usize) -> Vec<Vec<u8>> {
    let source = test_strings::any(rng, len);
    let copy = |rng: &mut Rng| {
        let (start, edits) = (rng.below(2) * rng.below(len + 1), rng.below(2) * rng.below(4));
        test_strings::mutated(rng, source[start..].to_vec(), edits, 3)
    };
    (0..=rng.below(most)).map(|_| copy(rng)).collect()
}

pub(crate) fn slices<S>(texts: &[Vec<S>]) -> Vec<&[S]> {
    texts.iter().map(Vec::as_slice).collect()
}

/// Sorts, and checks the result against the definition.
pub(crate) fn checked_sort<T: Text>(
    sorter: Sorter,
    texts: &[T],
    positions: &[usize],
    limit: usize,
) -> SparseSuffixArray {
    let array = sorter.depth_limit(limit).sort(texts, positions).unwrap();
    check_order(&array, texts, positions, limit);
    array
}

/// Checks a result against the definition.
pub(crate) fn check_order<T: Text>(
    array: &SparseSuffixArray,
    texts: &[T],
    positions: &[usize],
    limit: usize,
) {
    let mut indexes = array.order().to_vec();
    indexes.sort_unstable();
    assert!(indexes.into_iter().eq(0..positions.len() as u32));
    assert_eq!(array.lcps().len(), positions.len());
    let oracle = Oracle::new(texts);
    let mut previous: &[T::Symbol] = &[];
    for (rank, &index) in array.order().iter().enumerate() {
        let suffix = oracle.suffix(positions[index as usize]);
        let suffix = &suffix[..suffix.len().min(limit)];
        let common = lcp(previous, suffix);
        assert_eq!(array.lcps()[rank], common, "rank {rank}");
        assert!(previous.get(common) <= suffix.get(common), "rank {rank}");
        previous = suffix;
    }
}
