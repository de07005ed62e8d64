//! The stretches of one file, and what becomes of each of its documents.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

/// The field that [`Cleaning::Annotate`] adds.
pub const ANNOTATION: &str = "lcs_stretches";

/// What cleaning does with the stretches.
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

/// One document among many files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub struct DocumentId {
    /// The place of its file, from 0.
    pub file: usize,
    /// Its own place there.
    pub number: usize,
}

/// A stretch in plain numbers, which can be kept in a temporary file.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
#[allow(missing_docs)]
pub struct Cut {
    pub document: DocumentId,
    /// Where the copy lies that is meant to stay, if that is known.
    pub source: DocumentId,
    pub document_len: usize,
    pub start: usize,
    pub end: usize,
    pub char_start: usize,
    pub char_end: usize,
}

/// What becomes of a document that has stretches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    /// It is cut, masked or annotated.
    Edited,
    /// It is left out.
    Dropped,
    /// It stays as it is.
    Whole,
}

/// The stretches of one document, in order.
#[derive(Clone, Copy, Debug)]
pub struct Stretches<'a>(pub &'a [Cut]);

impl Stretches<'_> {
    /// The names of the numbers of an annotation. Tokens have only the first two.
    pub(crate) const KEYS: [&'static str; 4] = ["start", "end", "char_start", "char_end"];

    pub(crate) fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn annotations(self) -> impl Iterator<Item = [usize; 4]> + Clone {
        self.0.iter().map(|cut| [cut.start, cut.end, cut.char_start, cut.char_end])
    }

    pub(crate) fn ranges(self) -> impl Iterator<Item = Range<usize>> + Clone {
        self.0.iter().map(|cut| cut.start..cut.end)
    }

    pub(crate) fn covered(self) -> usize {
        self.ranges().map(|range| range.len()).sum()
    }

    /// The fraction of their document that they cover.
    pub fn fraction(self) -> f64 {
        self.0.first().map_or(0.0, |cut| self.covered() as f64 / cut.document_len as f64)
    }

    /// With `masks`, a document keeps its length when it is cut, and so never becomes empty.
    pub fn fate(self, cleaning: Cleaning, masks: bool) -> Fate {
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
    #[cfg(feature = "parquet")]
    pub(crate) fn kept(self, len: usize) -> impl Iterator<Item = Range<usize>> {
        let starts = [0].into_iter().chain(self.ranges().map(|range| range.end));
        starts
            .zip(self.ranges().map(|range| range.start).chain([len]))
            .map(move |(start, end)| start.min(len)..end.min(len))
    }
}

/// Tells a format's writer what to do with each document of one file, in order.
#[derive(Clone, Debug)]
pub struct Edits<'a> {
    pub(crate) cleaning: Cleaning,
    masks: bool,
    cuts: &'a [Cut],
    document: usize,
}

impl<'a> Edits<'a> {
    /// For `file`, out of the `cuts` of all files.
    pub fn new(cleaning: Cleaning, masks: bool, cuts: &'a [Cut], file: usize) -> Self {
        let [start, end] =
            [file, file + 1].map(|file| cuts.partition_point(|cut| cut.document.file < file));
        Self { cleaning, masks, cuts: &cuts[start..end], document: 0 }
    }

    /// What to cut from the next document or to add to it, or `None` if it is dropped.
    pub(crate) fn next_document(&mut self) -> Option<Stretches<'a>> {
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
