//! The stretches of one file, and what becomes of each of its documents.

use std::io;
use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use crate::Passage;
use crate::error::{Error, ErrorKind, describe};

/// The field that [`Cleaning::Annotate`] adds.
pub(super) const ANNOTATION: &str = "lcs_stretches";

/// What a [`Cleaner`](crate::Cleaner) does with the stretches.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Cleaning {
    /// Removes them, and the documents of which nothing is left. In sequences they become N or X.
    #[default]
    Cut,
    /// Drops the documents of which they cover more than this fraction.
    DropAbove(f64),
    /// Lists them in a new field `lcs_stretches` of each JSONL or Parquet row.
    Annotate,
}

/// A document, by the place of its file and its own place there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub(super) struct DocumentId {
    pub(super) file: usize,
    pub(super) number: usize,
}

impl DocumentId {
    const UNKNOWN: Self = Self { file: usize::MAX, number: 0 };

    pub(super) fn of(passage: &Passage) -> Self {
        Self { file: passage.file, number: passage.document }
    }
}

/// A stretch in plain numbers, which can be kept in a temporary file.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Cut {
    pub(super) document: DocumentId,
    /// Where the copy lies that is meant to stay.
    pub(super) source: DocumentId,
    document_len: usize,
    start: usize,
    end: usize,
    char_start: usize,
    char_end: usize,
}

impl Cut {
    pub(super) fn new(stretch: &Passage, source: Option<&Passage>) -> Self {
        let characters = stretch.location.characters().unwrap_or_default();
        Self {
            document: DocumentId::of(stretch),
            source: source.map_or(DocumentId::UNKNOWN, DocumentId::of),
            document_len: stretch.document_len,
            start: stretch.location.start(),
            end: stretch.location.end(),
            char_start: characters.start,
            char_end: characters.end,
        }
    }
}

/// What becomes of a document that has stretches.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    Edited,
    Dropped,
    Whole,
}

/// The stretches of one document, in order.
#[derive(Clone, Copy)]
pub(super) struct Stretches<'a>(pub(super) &'a [Cut]);

impl Stretches<'_> {
    /// The names of the numbers of an annotation. Tokens have only the first two.
    pub(super) const KEYS: [&'static str; 4] = ["start", "end", "char_start", "char_end"];

    pub(super) fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn annotations(self) -> impl Iterator<Item = [usize; 4]> + Clone {
        self.0.iter().map(|cut| [cut.start, cut.end, cut.char_start, cut.char_end])
    }

    pub(super) fn ranges(self) -> impl Iterator<Item = Range<usize>> + Clone {
        self.0.iter().map(|cut| cut.start..cut.end)
    }

    pub(super) fn covered(self) -> usize {
        self.ranges().map(|range| range.len()).sum()
    }

    /// The fraction of their document that they cover.
    pub(super) fn fraction(self) -> f64 {
        self.0.first().map_or(0.0, |cut| self.covered() as f64 / cut.document_len as f64)
    }

    /// With `masks`, a document keeps its length when it is cut, and so never becomes empty.
    pub(super) fn fate(self, cleaning: Cleaning, masks: bool) -> Fate {
        match (self.0.first(), cleaning) {
            (None, _) => Fate::Whole,
            (Some(cut), Cleaning::Cut) if self.covered() == cut.document_len && !masks => {
                Fate::Dropped
            }
            (_, Cleaning::DropAbove(most)) if self.fraction() > most => Fate::Dropped,
            (_, Cleaning::DropAbove(_)) => Fate::Whole,
            _ => Fate::Edited,
        }
    }

    /// What they leave of a document of `len` items.
    pub(super) fn kept(self, len: usize) -> impl Iterator<Item = Range<usize>> {
        let starts = [0].into_iter().chain(self.ranges().map(|range| range.end));
        starts
            .zip(self.ranges().map(|range| range.start).chain([len]))
            .map(move |(start, end)| start.min(len)..end.min(len))
    }
}

/// Tells a format's writer what to do with each document of one file, in order.
#[derive(Clone)]
pub(super) struct Edits<'a> {
    pub(super) cleaning: Cleaning,
    masks: bool,
    cuts: &'a [Cut],
    document: usize,
}

impl<'a> Edits<'a> {
    /// For `file`, out of the `cuts` of all files.
    pub(super) fn new(cleaning: Cleaning, masks: bool, cuts: &'a [Cut], file: usize) -> Self {
        let [start, end] =
            [file, file + 1].map(|file| cuts.partition_point(|cut| cut.document.file < file));
        Self { cleaning, masks, cuts: &cuts[start..end], document: 0 }
    }

    /// What to cut from the next document or to add to it, or `None` if it is dropped.
    pub(super) fn next_document(&mut self) -> Option<Stretches<'a>> {
        let count = self.cuts.iter().take_while(|cut| cut.document.number == self.document).count();
        let stretches;
        (stretches, self.cuts) = (Stretches(&self.cuts[..count]), &self.cuts[count..]);
        self.document += 1;
        match stretches.fate(self.cleaning, self.masks) {
            Fate::Edited => Some(stretches),
            Fate::Dropped => None,
            Fate::Whole => Some(Stretches(&[])),
        }
    }
}

/// A failure to write. The cleaner adds the name of the output.
pub(super) fn unwritable(cause: io::Error) -> Error {
    Error::new(ErrorKind::Write, format!("cannot write: {}", describe(&cause)))
}
