//! The stretches of one file, and what becomes of each of its documents.

use std::io;
use std::ops::Range;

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

/// A stretch as `[file, document, document_len, start, end, char_start, char_end]`. Plain numbers
/// can be kept in a temporary file.
pub(super) type Cut = [usize; 7];

pub(super) fn cut_of(passage: &Passage) -> Cut {
    let Passage { file, document, document_len, location: at, .. } = *passage;
    let characters = at.characters().unwrap_or_default();
    [file, document, document_len, at.start(), at.end(), characters.start, characters.end]
}

/// The stretches of one document, in order.
#[derive(Clone, Copy)]
pub(super) struct Stretches<'a>(&'a [Cut]);

impl Stretches<'_> {
    /// The names of the numbers of an annotation. Tokens have only the first two.
    pub(super) const KEYS: [&'static str; 4] = ["start", "end", "char_start", "char_end"];

    pub(super) fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn annotations(self) -> impl Iterator<Item = [usize; 4]> + Clone {
        self.0.iter().map(|&[_, _, _, numbers @ ..]| numbers)
    }

    pub(super) fn ranges(self) -> impl Iterator<Item = Range<usize>> + Clone {
        self.annotations().map(|[start, end, ..]| start..end)
    }

    pub(super) fn covered(self) -> usize {
        self.ranges().map(|range| range.len()).sum()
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
    /// Whether a document keeps its length when it is cut, and so never becomes empty.
    masks: bool,
    cuts: &'a [Cut],
    document: usize,
}

impl<'a> Edits<'a> {
    /// For `file`, out of the `cuts` of all files.
    pub(super) fn new(cleaning: Cleaning, masks: bool, cuts: &'a [Cut], file: usize) -> Self {
        let [start, end] = [file, file + 1].map(|file| cuts.partition_point(|cut| cut[0] < file));
        Self { cleaning, masks, cuts: &cuts[start..end], document: 0 }
    }

    /// What to cut from the next document or to add to it, or `None` if it is dropped.
    pub(super) fn next_document(&mut self) -> Option<Stretches<'a>> {
        let count = self.cuts.iter().take_while(|cut| cut[1] == self.document).count();
        let stretches;
        (stretches, self.cuts) = (Stretches(&self.cuts[..count]), &self.cuts[count..]);
        self.document += 1;
        let Some(&[_, _, len, ..]) = stretches.0.first() else { return Some(stretches) };
        match self.cleaning {
            Cleaning::Cut if stretches.covered() == len && !self.masks => None,
            Cleaning::DropAbove(most) if stretches.covered() as f64 / len as f64 > most => None,
            Cleaning::DropAbove(_) => Some(Stretches(&[])),
            _ => Some(stretches),
        }
    }
}

/// A failure to write. The cleaner adds the name of the output.
pub(super) fn unwritable(cause: io::Error) -> Error {
    Error::new(ErrorKind::Write, format!("cannot write: {}", describe(&cause)))
}
