//! Narrows the search for the batch and the document that hold a position.
//!
//! The positions are cut into cells of one length, and each cell notes where its first position lies.
//! When there are too many cells, their length doubles. So the table has a bounded size.

use std::ops::Range;

const MOST_CELLS: usize = 1 << 16;

#[derive(Clone, Debug)]
pub(super) struct Directory {
    /// The index of a batch, and that of a document within it.
    cells: Vec<[u32; 2]>,
    /// The logarithm of a cell's length.
    shift: u32,
}

impl Directory {
    pub(super) const fn new() -> Self {
        Self { cells: Vec::new(), shift: 6 }
    }

    /// Adds the next `batch`, which has these `positions` and whose documents have these `ends`.
    pub(super) fn push(&mut self, batch: usize, positions: Range<usize>, ends: &[usize]) {
        while positions.end >> self.shift >= MOST_CELLS {
            let mut is_even = false;
            self.cells.retain(|_| {
                is_even = !is_even;
                is_even
            });
            self.shift += 1;
        }
        let mut document = 0;
        for cell in self.cells.len()..positions.end.div_ceil(1 << self.shift) {
            // Once an index is too large for a cell, no more cells follow.
            let Some(offset) = (cell << self.shift).checked_sub(positions.start) else { return };
            document += ends[document..].iter().take_while(|&&end| end <= offset).count();
            let (Ok(batch), Ok(document)) = (batch.try_into(), document.try_into()) else { return };
            self.cells.push([batch, document]);
        }
    }

    /// What the cell of `position` and the next one note, unless they are missing.
    #[inline(always)]
    pub(super) fn around(&self, position: usize) -> Option<[[usize; 2]; 2]> {
        let pair = self.cells.get(position >> self.shift..)?.first_chunk()?;
        Some(pair.map(|cell| cell.map(|index| index as usize)))
    }
}

#[test]
fn places_are_those_of_a_walk() {
    use super::{Batch, Documents};

    for (seed, longest) in (0..).zip([2, 40, 300, 30_000]) {
        let (rng, symbols) = (&mut test_strings::Rng::new(seed), vec![0_u8; 30 * longest]);
        let mut ends = vec![Vec::new(); 40];
        for ends in &mut ends {
            for _ in 0..=rng.below(30) {
                ends.push(ends.last().unwrap_or(&0) + rng.below(longest) * rng.below(4).min(1));
            }
        }
        let batches = ends
            .iter()
            .map(|ends| Batch::new(&symbols[..ends[ends.len() - 1]]).document_ends(ends));
        let (documents, mut position) = (Documents::from_iter(batches), 0);
        let all = ends.iter().enumerate().flat_map(|(batch, ends)| {
            [0].iter().chain(ends).zip(ends).map(move |(start, end)| (batch, end - start))
        });
        for (document, (batch, len)) in all.enumerate() {
            for start in [0, len / 2, len.saturating_sub(1)].into_iter().filter(|_| len > 0) {
                let place = documents.place(position + start);
                assert_eq!([place.batch, place.document, place.start], [batch, document, start]);
            }
            position += len;
        }
    }
}
