//! The stretches that a cleaner has been given, in temporary tables.

use std::ops::Range;

use lcs_formats::{Cleaning, Cut, DocumentId, Edits};
use lcs_store::{Result, Spool, Store};

use crate::{Options, Passage};

#[derive(Debug)]
pub(super) struct Marks<T> {
    pub(super) cuts: T,
    /// The piece of each cut, if the scheme has pieces.
    pub(super) pieces: T,
}

impl Marks<Spool> {
    pub(super) fn new(options: &Options) -> Self {
        Self { cuts: Spool::new(options), pieces: Spool::new(options) }
    }

    pub(super) fn push(&mut self, stretch: &Passage, source: DocumentId) -> Result<()> {
        let Passage { document_len, len, location: at, .. } = *stretch;
        let Range { start: char_start, end: char_end } = at.characters().unwrap_or_default();
        let (document, start, end) = (id_of(stretch), at.start(), at.end());
        at.field().map_or(Ok(()), |field| self.pieces.push(field.piece()))?;
        self.cuts.push(Cut {
            document,
            source,
            document_len,
            len,
            start,
            end,
            char_start,
            char_end,
        })
    }

    /// All so far, which it then forgets.
    pub(super) fn take(&mut self, options: &Options) -> Result<Marks<Store>> {
        let Self { cuts, pieces } = std::mem::replace(self, Self::new(options));
        Ok(Marks { cuts: cuts.finish()?, pieces: pieces.finish()? })
    }
}

impl Marks<Store> {
    pub(super) fn edits(&self, cleaning: Cleaning, masks: bool, file: usize) -> Edits<'_> {
        Edits::new(cleaning, masks, self.cuts.items(), file).in_pieces(self.pieces.items())
    }
}

pub(super) fn id_of(passage: &Passage) -> DocumentId {
    DocumentId { file: passage.file, number: passage.document }
}
