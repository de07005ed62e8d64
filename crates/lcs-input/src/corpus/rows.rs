//! Rows that have several pieces. A search sees each piece as a document, and everything else sees the
//! row.

use lcs_store::{Result, Spool, Store};

use super::loaded::Corpus;
use super::side::{Side, searched_count};

#[doc(hidden)]
impl Side {
    /// For each row of the batch with this index, how many of the batch's documents lie up to its end.
    /// It is empty if each document is a row of its own.
    pub fn row_ends(&self, batch: usize) -> &[usize] {
        self.placed_parts.get(batch).map_or(&[], |placed| placed.part.row_ends.items())
    }

    /// Each piece of each row, as a whole, with its content. A row without a value has one that is
    /// empty and has no name.
    pub fn pieces(&self) -> impl Iterator<Item = (super::Passage<'_>, &[u8])> {
        self.placed_parts.iter().flat_map(move |placed| {
            (0..placed.part.document_count()).map(move |piece| {
                let whole = self.passage(placed, &placed.part.whole(piece..piece + 1));
                (whole, placed.part.content_of_all(piece..piece + 1))
            })
        })
    }
}

#[doc(hidden)]
impl Corpus {
    /// Like [`Side::file_ends`] of the last side, but for each row, as a store of `usize`. `None` if
    /// each document is a row of its own.
    pub fn row_ends(&self) -> Result<Option<Store>> {
        if !self.scheme().has_pieces() {
            return Ok(None);
        }
        let (mut ends, mut before) = (Spool::new(&self.catalog.reader.options), 0);
        for part in self.last().parts() {
            let count = searched_count(part);
            part.rows().try_for_each(|row| ends.push(before + row.end.min(count)))?;
            before += count;
        }
        ends.finish().map(Some)
    }
}
