//! Collects the documents of a part as its files are parsed.

use super::index::Index;
use super::layout::Part;
use crate::error::Result;
use crate::store::{Spool, Store};
use crate::{Options, Scheme};

pub(crate) struct Builder {
    pub(crate) scheme: Scheme,
    /// See [`Part::gap`].
    pub(crate) gap: usize,
    pub(crate) has_separators: bool,
    pub(crate) content: Spool,
    /// Whether the part has one file, which may then serve as the content.
    is_alone: bool,
    in_place: Option<Store>,
    /// The index of that file, if reading it gave one.
    index: Option<Index>,
    ends: Spool,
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
            has_separators: false,
            content: spool(),
            is_alone,
            in_place: None,
            index: None,
            ends: spool(),
            ids: spool(),
            id_ends: spool(),
            file_ends: spool(),
        }
    }

    fn width(&self) -> usize {
        self.scheme.integer().width
    }

    fn len(&self) -> usize {
        self.content.len() / self.width()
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

    /// Names the open document. Either all documents of a part have an ID, or none has.
    pub(crate) fn id(&mut self, id: &[u8]) -> Result<()> {
        self.ids.extend(id)?;
        self.id_ends.push(self.ids.len())
    }

    /// Ends the open document, with `filler` in the bytes of its gap.
    pub(crate) fn end_document(&mut self, filler: u8) -> Result<()> {
        self.content.extend(&[filler; 8][..self.gap * self.width()])?;
        self.ends.push(self.len())
    }

    pub(crate) fn end_file(&mut self) -> Result<()> {
        self.file_ends.push(self.ends.len() / size_of::<usize>())
    }

    pub(crate) fn finish(self, options: &Options) -> Result<Part> {
        let width = self.width();
        let content = self.in_place.map_or_else(|| self.content.finish(), Ok)?;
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
            original_ends: ends.clone(),
            ends,
            shifts: Store::default(),
            ids: self.ids.finish()?,
            id_ends: self.id_ends.finish()?,
            file_ends: self.file_ends.finish()?,
            unmatchable: Store::default(),
            reversed: Store::default(),
        })
    }
}
