//! The way back from symbols to records and strands.

use std::ops::Range;

use crate::input::Layout;
use crate::store::Store;
use crate::{Location, Record, Strand, Strands};

/// A row of the table: the total length of the sequences, and of the IDs, up to a record's end.
pub(super) type Ends = [usize; 2];

#[derive(Debug)]
pub(super) struct Records {
    /// Each searched strand of each record, followed by a barrier.
    pub(super) symbols: Store,
    pub(super) ids: Store,
    pub(super) table: Store,
    pub(super) strands: Strands,
}

impl Records {
    fn rows(&self) -> &[Ends] {
        self.table.items()
    }

    /// Where the symbols of record `index` begin, given the length of the records before it.
    fn first_symbol(&self, index: usize, offset: usize) -> usize {
        (offset + index) * if self.strands == Strands::Both { 2 } else { 1 }
    }

    fn index_at(&self, symbol: usize) -> usize {
        let rows = self.rows();
        let (mut low, mut high) = (0, rows.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.first_symbol(middle + 1, rows[middle][0]) <= symbol {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }
}

impl Layout for Records {
    fn symbols(&self) -> &[u8] {
        self.symbols.bytes()
    }

    fn len(&self) -> usize {
        self.rows().last().map_or(0, |&[len, _]| len)
    }

    fn symbol_count(&self) -> usize {
        self.symbols().len()
    }

    fn locate(&self, range: Range<usize>) -> Option<Location<'_>> {
        let record = self.record(self.index_at(range.start))?;
        [Strand::Forward, Strand::Reverse].into_iter().find_map(|strand| {
            let copy = record.symbol_range(strand)?;
            let before = range.start.checked_sub(copy.start)?;
            let after = copy.end.checked_sub(range.end)?;
            let start = if strand == Strand::Forward { before } else { after };
            let place = Location::plain(start..start + range.len());
            Some(Location { record: Some((record, strand)), ..place })
        })
    }

    fn record_count(&self) -> usize {
        self.rows().len()
    }

    fn record(&self, index: usize) -> Option<Record<'_>> {
        let &[end, id_end] = self.rows().get(index)?;
        let [offset, id_start] = index.checked_sub(1).map_or([0, 0], |last| self.rows()[last]);
        let (len, first) = (end - offset, self.first_symbol(index, offset));
        let (forward_start, reverse_start) = match self.strands {
            Strands::Forward => (Some(first), None),
            Strands::Reverse => (None, Some(first)),
            Strands::Both => (Some(first), Some(first + len + 1)),
        };
        let id = &self.ids.bytes()[id_start..id_end];
        Some(Record { index, id, len, offset, forward_start, reverse_start })
    }
}
