//! Notices, over all portions of a catalog, the rows that were skipped and the fields that no row has.

use lcs_formats::internal::PieceId;
use lcs_formats::setting::{FIELDS, SKIP_BAD_ROWS};
use lcs_store::{Error, ErrorKind, Note, Result, escape, escape_path, message};

use super::loaded::Corpus;
use super::side::{PlacedPart, Side};
use crate::Catalog;

/// What the rows of each side were like.
#[derive(Debug, Default)]
pub struct RowCensus([Counts; 2]);

#[derive(Debug, Default)]
struct Counts {
    /// The files before this one are counted.
    files: usize,
    rows: usize,
    bad_rows: usize,
    /// The file, the place and the flaw of the first bad row.
    first_flaw: String,
    /// The files that have only bad rows, and the name of the first.
    bad_files: usize,
    first_bad_file: String,
    /// For each field, whether some row has a value in it.
    is_used: Vec<bool>,
}

impl RowCensus {
    /// Counts the files of `corpus` that no earlier portion had.
    pub fn add(&mut self, corpus: &Corpus) {
        for (counts, side) in self.0.iter_mut().zip(&corpus.sides) {
            let first_new = std::mem::replace(&mut counts.files, side.files().end);
            let new = side.placed_parts.iter().filter(|placed| placed.files.start >= first_new);
            counts.is_used.resize(side.fields.len(), false);
            new.for_each(|placed| counts.add(side, placed));
            counts.add_bad_files(side, first_new);
        }
    }

    /// The warnings, once all of `catalog` is counted.
    ///
    /// # Errors
    ///
    /// If all rows of a side are bad. Then the options are wrong, and finding nothing would mislead.
    pub fn warnings(&self, catalog: &Catalog) -> Result<Vec<Note>> {
        let mut warnings = Vec::new();
        for (side, counts) in self.0.iter().enumerate() {
            let Counts { rows, bad_rows, first_flaw, bad_files, first_bad_file, is_used, .. } =
                counts;
            if *bad_rows > 0 && bad_rows == rows {
                let message = message!("{first_flaw}; {} would skip every row", SKIP_BAD_ROWS);
                return Err(Error::new(ErrorKind::Malformed, message));
            }
            if *bad_rows > 0 {
                warnings.push(message!(
                    "skipped {bad_rows} of {rows} rows as malformed; the first is in {first_flaw}"
                ));
            }
            if *bad_files > 0 {
                warnings.push(message!(
                    "every row was skipped in {bad_files} of the files, so those were not compared; \
                     the first is {first_bad_file}, which may need another {}",
                    FIELDS
                ));
            }
            let paths = catalog.reader.options.field_paths(side).zip(is_used);
            let unused = paths.filter(|&(_, is_used)| !is_used);
            warnings.extend(unused.filter(|_| is_used.contains(&true)).map(|(path, _)| {
                message!(
                    "{} \"{}\" has no effect: no row has a value there",
                    FIELDS,
                    escape(path.as_bytes())
                )
            }));
        }
        warnings.dedup();
        Ok(warnings.into_iter().map(Note::warning).collect())
    }
}

impl Counts {
    fn add_bad_files(&mut self, side: &Side, first_new: usize) {
        for (file, parts) in side.pieces_by_file().filter(|&(file, _)| file >= first_new) {
            let (mut all, mut bad) = (0, 0);
            for (part, pieces) in parts {
                let [start, end] = [pieces.start, pieces.end].map(|piece| part.row_of(piece));
                let bad_before =
                    |row| part.bad_rows.items::<usize>().partition_point(|&bad| bad < row);
                (all, bad) = (all + end - start, bad + bad_before(end) - bad_before(start));
            }
            self.bad_files += usize::from(bad > 0 && bad == all);
            if self.bad_files > 0 && self.first_bad_file.is_empty() {
                self.first_bad_file = escape_path(side.files.path(file));
            }
        }
    }

    fn add(&mut self, side: &Side, PlacedPart { part, files, .. }: &PlacedPart) {
        let bad_rows: &[usize] = part.bad_rows.items();
        if let (0, Some(&first)) = (self.bad_rows, bad_rows.first()) {
            let path = side.files.path(files.start + part.file_of(part.row(first).start).0);
            let flaw = String::from_utf8_lossy(part.first_flaw.bytes());
            self.first_flaw = format!("{}: {flaw}", escape_path(path));
        }
        self.rows += part.row_count();
        self.bad_rows += bad_rows.len();
        let mut unused = self.is_used.iter().filter(|&is_used| !is_used).count();
        for piece in part.pieces.items::<PieceId>() {
            if let Some(is_used @ false) = self.is_used.get_mut(piece.field as usize) {
                (*is_used, unused) = (true, unused - 1);
            }
            if unused == 0 {
                break;
            }
        }
    }
}
