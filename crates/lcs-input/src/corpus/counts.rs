//! What each file of a side holds.

use std::ops::Range;
use std::path::Path;

use lcs_store::between;

use super::short_rows::{is_matchable, is_short};
use super::side::Side;
use crate::part::Part;

/// The documents of one file.
#[derive(Clone, Copy, Debug)]
pub struct FileCounts<'a> {
    /// Its place on its side.
    pub file: usize,
    /// Its path.
    pub path: &'a Path,
    /// How many there are.
    pub documents: usize,
    /// Those that are not empty, but too short for a window.
    pub too_short: usize,
    /// The sum of their lengths.
    pub len: usize,
}

#[doc(hidden)]
impl Side {
    /// Counts each file in turn, for windows of this length. If it `compares_wholes`, a short row is
    /// judged unless it holds a symbol that matches nothing.
    pub fn file_counts(
        &self,
        window: usize,
        compares_wholes: bool,
    ) -> impl Iterator<Item = FileCounts<'_>> {
        self.pieces_by_file().map(move |(file, parts)| {
            let path = self.files.path(file);
            let mut counts = FileCounts { file, path, documents: 0, too_short: 0, len: 0 };
            for (part, pieces) in parts {
                let rows = part.row_of(pieces.start)..part.row_of(pieces.end);
                counts.documents += rows.len();
                let short = rows.filter(|&row| is_short(part, row, window));
                counts.too_short +=
                    short.filter(|&row| !(compares_wholes && is_matchable(part, row))).count();
                counts.len += part.len_of(pieces);
            }
            counts
        })
    }

    /// Each file, with the parts that hold some of it and the range of its pieces in each.
    pub(super) fn pieces_by_file(
        &self,
    ) -> impl Iterator<Item = (usize, impl Iterator<Item = (&Part, Range<usize>)>)> {
        let groups = self.placed_parts.chunk_by(|placed, next| placed.files == next.files);
        groups.flat_map(|group| {
            group[0].files.clone().enumerate().map(move |(index, file)| {
                let parts = group.iter().map(|placed| &placed.part);
                (file, parts.map(move |part| (part, between(part.file_ends.items(), index))))
            })
        })
    }
}
