//! Collects the documents of a part as its files are parsed.

use super::index::Index;
use super::layout::Part;
use super::shifts::Shift;
use crate::error::Result;
use crate::store::{CHUNK, Spool, Store};
use crate::{Options, Scheme, Strands};

pub(crate) struct Builder {
    pub(crate) scheme: Scheme,
    /// See [`Part::gap`].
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
    /// The strands of each record that the part holds. Its tables count only one.
    pub(crate) strands: Strands,
    /// If only the reverse strands are searched, they go here, and replace the content at the end.
    reverse_only: Spool,
    /// If both strands are searched, the bytes of the content that are reverse strands.
    reverse_len: usize,
    ids: Spool,
    id_ends: Spool,
    file_ends: Spool,
}

impl Builder {
    pub(crate) fn new(options: &Options, scheme: Scheme, gap: usize, is_alone: bool) -> Self {
        let spool = || Spool::new(options);
        Self {
            scheme,
            gap,
            has_separators: !options.separators.is_empty(),
            content: spool(),
            is_alone,
            in_place: None,
            index: None,
            ends: spool(),
            original_ends: options.ignore_gaps.then(spool),
            shifts: spool(),
            skipped: 0,
            strands: Strands::Forward,
            reverse_only: spool(),
            reverse_len: 0,
            ids: spool(),
            id_ends: spool(),
            file_ends: spool(),
        }
    }

    fn width(&self) -> usize {
        self.scheme.integer().width
    }

    fn len(&self) -> usize {
        (self.content.len() - self.reverse_len) / self.width()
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
        self.shifts.push::<Shift>([at, at, at + self.skipped - len, at + self.skipped])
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

    /// Names the next row with what `write` adds, if the scheme has IDs.
    pub(crate) fn row_id(
        &mut self,
        is_integer: bool,
        write: impl FnOnce(&mut Spool) -> Result<()>,
    ) -> Result<()> {
        if self.scheme.has_ids {
            self.ids.push(u8::from(is_integer))?;
            write(&mut self.ids)?;
            self.id(b"")?;
        }
        Ok(())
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

    /// Adds the reverse strand of the record that has just ended, and began at `start` in the
    /// content. Doing it here spares a second copy of the forward strands.
    pub(crate) fn add_reverse(
        &mut self,
        start: usize,
        barrier: u8,
        reverse: impl Fn(&mut [u8]),
        chunk: &mut Vec<u8>,
    ) -> Result<()> {
        let forward = start..self.content.len() - 1;
        let is_alone = self.strands == Strands::Reverse;
        for from in forward.clone().step_by(4 * CHUNK).rev() {
            self.content.read_back(from..forward.end.min(from + 4 * CHUNK), chunk)?;
            reverse(chunk);
            if is_alone { &mut self.reverse_only } else { &mut self.content }.extend(chunk)?;
        }
        if is_alone {
            return self.reverse_only.push(barrier);
        }
        self.reverse_len += forward.len() + 1;
        self.content.push(barrier)
    }

    pub(crate) fn end_file(&mut self) -> Result<()> {
        // Among rows with IDs, other documents get an empty one.
        while self.scheme.has_ids && self.id_ends.len() < self.ends.len() {
            self.row_id(false, |_| Ok(()))?;
        }
        self.file_ends.push(self.document_count())
    }

    pub(crate) fn finish(self, options: &Options) -> Result<Part> {
        let width = self.width();
        let written =
            if self.strands == Strands::Reverse { self.reverse_only } else { self.content };
        let content = self.in_place.map_or_else(|| written.finish(), Ok)?;
        let index = match self.index {
            None if self.scheme.is_utf8() => Index::of(options, content.bytes())?,
            index => index.unwrap_or_default(),
        };
        let ends = self.ends.finish()?;
        Ok(Part {
            scheme: self.scheme,
            symbols: content.clone(),
            content,
            index,
            width,
            gap: self.gap,
            has_separators: self.has_separators,
            original_ends: self.original_ends.map_or_else(|| Ok(ends.clone()), Spool::finish)?,
            ends,
            shifts: self.shifts.finish()?,
            ids: self.ids.finish()?,
            id_ends: self.id_ends.finish()?,
            file_ends: self.file_ends.finish()?,
            unmatchable: Store::default(),
            reversed: Store::default(),
        })
    }
}
