//! Records the *hard* regions of a text: those whose probes sampling skipped.
//!
//! Threads mark cells of a fixed length in a bitmap, so the record has a bounded size however many
//! places are hard. Rounding to cells only ever makes a region larger.

use std::ops::Range;
use std::sync::atomic::AtomicUsize;

use bitvec::prelude::{BitVec, Lsb0};
use lcs_runtime::{Charge, Ledger};

use crate::Symbol;
use crate::regions::Regions;

/// One bit for each cell of the text, set by any thread. The cells are as fine as the budget
/// allows.
pub(super) struct HardCells {
    cells: BitVec<AtomicUsize, Lsb0>,
    cell_len: usize,
    text_len: usize,
}

impl HardCells {
    /// There is one cell for this many bytes of the budget. Even if every other cell is marked, the
    /// list of ranges then takes only a 32nd of the budget.
    const BUDGET_BYTES_PER_CELL: usize = 256;

    pub(super) fn new(ledger: &Ledger, text_len: usize, threshold: usize) -> (Self, Charge<'_>) {
        let most_cells = (ledger.available() / Self::BUDGET_BYTES_PER_CELL).max(1);
        let cell_len = text_len.div_ceil(most_cells).max(threshold.div_ceil(4)).max(64);
        let cells = text_len.div_ceil(cell_len);
        // `Vec` allocates room for at least four words.
        let charge =
            ledger.charge(cells.div_ceil(usize::BITS as usize).max(4) * size_of::<usize>());
        (Self { cells: BitVec::repeat(false, cells), cell_len, text_len }, charge)
    }

    pub(super) fn mark(&self, range: Range<usize>) {
        for cell in range.start / self.cell_len..range.end.div_ceil(self.cell_len) {
            self.cells.set_aliased(cell, true);
        }
    }

    /// The marked cells, widened by `margin` on both sides and merged.
    pub(super) fn into_ranges(self, ledger: &Ledger, margin: usize) -> HardRanges<'_> {
        let merged = || {
            let mut widened = self
                .cells
                .iter_ones()
                .map(|cell| {
                    let start = cell * self.cell_len;
                    start.saturating_sub(margin)..self.text_len.min(start + self.cell_len + margin)
                })
                .peekable();
            std::iter::from_fn(move || {
                let mut range = widened.next()?;
                while let Some(next) = widened.next_if(|next| next.start <= range.end) {
                    range.end = next.end;
                }
                Some(range)
            })
        };
        let count = merged().count();
        let _charge = ledger.charge(count * size_of::<Range<usize>>());
        let mut ranges = Vec::with_capacity(count);
        ranges.extend(merged());
        HardRanges { ranges, _charge }
    }
}

pub(super) struct HardRanges<'a> {
    ranges: Vec<Range<usize>>,
    _charge: Charge<'a>,
}

impl HardRanges<'_> {
    pub(super) fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    pub(super) fn regions<'a, S: Symbol>(&'a self, text: &'a [S]) -> Regions<'a, S> {
        Regions::new(text, &self.ranges)
    }
}

#[test]
fn the_ranges_are_charged() {
    let ledger = Ledger::new(1 << 20);
    let (cells, _charge) = HardCells::new(&ledger, 100_000, 1);
    (0..100_000).step_by(1000).for_each(|start| cells.mark(start..start + 1));
    let before = ledger.available();
    let hard = cells.into_ranges(&ledger, 1);
    assert_eq!(hard.ranges.len(), 100);
    assert_eq!(before - ledger.available(), size_of_val(&hard.ranges[..]));
}
