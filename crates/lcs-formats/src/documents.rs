//! What every format is read into: documents laid end to end, with tables that tell them apart.

use bytemuck::{Pod, Zeroable};
use lcs_store::{Result, Spool, Store};

use crate::fields::PieceId;
use crate::text::Index;
use crate::{Scheme, Settings};

/// Some symbols, and what they replace in the original. Between two shifts, each symbol stands for
/// one item of the original.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
#[allow(missing_docs)]
pub struct Shift {
    pub start: usize,
    pub end: usize,
    pub original_start: usize,
    pub original_end: usize,
}

/// The documents of some files. Each table is a store of `usize`, unless it says otherwise.
///
/// Where a row has several pieces, each piece is a document here.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// How they were read.
    pub scheme: Scheme,
    /// 1 if each document is followed by a symbol that must not match, and otherwise 0. A file
    /// that is used in place lacks the last such gap, although the tables count it.
    pub gap: usize,
    /// The bytes, UTF-8, letters or little-endian tokens of the documents.
    pub content: Store,
    /// Finds characters and lines, if the content is UTF-8.
    pub index: Index,
    /// Whether the gaps are separators that the files themselves hold.
    pub has_separators: bool,
    /// Where each document and its gap end, in symbols.
    pub ends: Store,
    /// Those ends in the scheme's unit, before any option changed the content.
    pub original_ends: Store,
    /// A [`Shift`] wherever an option changed a length.
    pub shifts: Store,
    /// The bytes of the IDs of the records or rows, end to end.
    pub ids: Store,
    /// Where each ID ends.
    pub id_ends: Store,
    /// The number of documents up to the end of each file.
    pub file_ends: Store,
    /// The number of documents up to the end of each row, if the scheme has pieces. Each row has at
    /// least one.
    pub row_ends: Store,
    /// Which piece of its row each document is, if the scheme has pieces.
    #[doc(hidden)]
    pub pieces: Store,
    /// The index of each row that was skipped as malformed.
    pub bad_rows: Store,
    /// What is wrong with the first of those, as escaped text.
    pub first_flaw: Store,
}

/// Collects documents as their files are parsed.
#[derive(Debug)]
pub struct Documents {
    pub(crate) scheme: Scheme,
    pub(crate) gap: usize,
    pub(crate) has_separators: bool,
    pub(crate) content: Spool,
    /// Whether the part has one file, which may serve as the content.
    is_alone: bool,
    in_place: Option<Store>,
    /// The index of that file, if reading it gave one.
    index: Option<Index>,
    ends: Spool,
    /// Present if symbols may be skipped.
    original_ends: Option<Spool>,
    shifts: Spool,
    skipped: usize,
    pub(crate) ids: Spool,
    id_ends: Spool,
    file_ends: Spool,
    /// How many rows have ended, and how many documents and bytes of IDs they have.
    ended_rows: usize,
    ended_documents: usize,
    ended_ids: usize,
    row_ends: Spool,
    pieces: Spool,
    pub(crate) skips_bad_rows: bool,
    bad_rows: Spool,
    first_flaw: Spool,
}

impl Documents {
    /// `gap` is as in [`Parsed`]. A file that `is_alone` may serve in place.
    pub fn new(settings: &Settings, scheme: Scheme, gap: usize, is_alone: bool) -> Self {
        let spool = || Spool::new(settings);
        Self {
            scheme,
            gap,
            has_separators: !settings.separators.is_empty(),
            content: spool(),
            is_alone,
            in_place: None,
            index: None,
            ends: spool(),
            original_ends: settings.ignore_gaps.then(spool),
            shifts: spool(),
            skipped: 0,
            ids: spool(),
            id_ends: spool(),
            file_ends: spool(),
            ended_rows: 0,
            ended_documents: 0,
            ended_ids: 0,
            row_ends: spool(),
            pieces: spool(),
            skips_bad_rows: settings.skip_bad_rows,
            bad_rows: spool(),
            first_flaw: spool(),
        }
    }

    fn width(&self) -> usize {
        self.scheme.integer().width
    }

    fn len(&self) -> usize {
        self.content.len() / self.width()
    }

    /// About the temporary space that is taken so far.
    #[cfg(feature = "parquet")]
    pub(crate) fn size(&self) -> usize {
        self.content.len() + self.ends.len() + self.ids.len()
    }

    fn document_count(&self) -> usize {
        self.ends.len() / size_of::<usize>()
    }

    /// Notes that `len` items of the original were skipped, at `ahead` symbols past the end of the
    /// content that is written so far.
    pub(crate) fn skip(&mut self, ahead: usize, len: usize) -> Result<()> {
        let at = self.len() + ahead;
        self.skipped += len;
        let original_end = at + self.skipped;
        self.shifts.push(Shift {
            start: at,
            end: at,
            original_start: original_end - len,
            original_end,
        })
    }

    /// Takes all of a file's content, without a copy if it can. Documents end after each of
    /// `inner_ends` items, gaps included, and where the content does.
    pub(crate) fn whole(
        &mut self,
        content: Store,
        index: Option<Index>,
        inner_ends: impl IntoIterator<Item = usize>,
    ) -> Result<()> {
        let start = self.len();
        inner_ends.into_iter().try_for_each(|end| self.ends.push(start + end))?;
        if !self.is_alone {
            self.content.extend(content.bytes())?;
            return self.end_document(0);
        }
        self.ends.push(content.len() / self.width() + self.gap)?;
        (self.in_place, self.index) = (Some(content), index);
        Ok(())
    }

    /// Ends the open document, as this piece of the open row.
    pub(crate) fn end_piece(&mut self, piece: PieceId) -> Result<()> {
        self.name_piece(piece)?;
        self.end_document(b'\n')
    }

    /// Names the first document that has no name yet.
    pub(crate) fn name_piece(&mut self, piece: PieceId) -> Result<()> {
        if self.scheme.has_pieces { self.pieces.push(piece) } else { Ok(()) }
    }

    /// Ends the open row. One without a piece is an empty document.
    pub(crate) fn end_row(&mut self) -> Result<()> {
        if self.document_count() == self.ended_documents {
            self.end_piece(PieceId::NONE)?;
        }
        self.end_row_of(self.document_count() - self.ended_documents)
    }

    /// Makes a row of the next `count` documents.
    pub(crate) fn end_row_of(&mut self, count: usize) -> Result<()> {
        self.ended_rows += 1;
        self.ended_documents += count;
        if self.scheme.has_ids {
            // An ID begins with a byte that tells whether it is an integer, even if it is empty.
            if self.ids.len() == self.ended_ids {
                self.ids.push(0u8)?;
            }
            self.id(b"")?;
            self.ended_ids = self.ids.len();
        }
        if self.scheme.has_pieces { self.row_ends.push(self.ended_documents) } else { Ok(()) }
    }

    /// Counts the open row as skipped. Only the first is asked for its `flaw`.
    pub(crate) fn note_bad_row(&mut self, flaw: impl FnOnce() -> String) -> Result<()> {
        if self.bad_rows.len() == 0 {
            self.first_flaw.extend(flaw().as_bytes())?;
        }
        self.bad_rows.push(self.ended_rows)
    }

    /// Names the open record.
    pub(crate) fn id(&mut self, id: &[u8]) -> Result<()> {
        self.ids.extend(id)?;
        self.id_ends.push(self.ids.len())
    }

    /// Ends the open document, with `filler` in the bytes of its gap.
    pub(crate) fn end_document(&mut self, filler: u8) -> Result<()> {
        self.content.extend(&[filler; 8][..self.gap * self.width()])?;
        let end = self.len();
        self.original_ends.iter_mut().try_for_each(|ends| ends.push(end + self.skipped))?;
        self.ends.push(end)
    }

    pub(crate) fn end_file(&mut self) -> Result<()> {
        // Among rows, each other document is a row of its own.
        while self.ended_documents < self.document_count() {
            self.name_piece(PieceId::NONE)?;
            self.end_row_of(1)?;
        }
        self.file_ends.push(self.document_count())
    }

    /// What was read.
    pub fn finish(self, settings: &Settings) -> Result<Parsed> {
        let content = self.in_place.map_or_else(|| self.content.finish(), Ok)?;
        let index = match self.index {
            None if self.scheme.is_utf8() => Index::of(settings, content.bytes())?,
            index => index.unwrap_or_default(),
        };
        let ends = self.ends.finish()?;
        Ok(Parsed {
            scheme: self.scheme,
            gap: self.gap,
            content,
            index,
            has_separators: self.has_separators,
            original_ends: self.original_ends.map_or_else(|| Ok(ends.clone()), Spool::finish)?,
            ends,
            shifts: self.shifts.finish()?,
            ids: self.ids.finish()?,
            id_ends: self.id_ends.finish()?,
            file_ends: self.file_ends.finish()?,
            row_ends: self.row_ends.finish()?,
            pieces: self.pieces.finish()?,
            bad_rows: self.bad_rows.finish()?,
            first_flaw: self.first_flaw.finish()?,
        })
    }
}
