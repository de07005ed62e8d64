//! The stretches of one file, and what becomes of each of its documents.

use std::io::{self, Write};
use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use crate::fields::{Fields, PieceId};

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
    /// Lists them in a new field `lcs_stretches` of each row.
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

/// A stretch in plain numbers, which can be kept in a temporary file. In a row with several pieces,
/// the length is that of the row, and the positions count within the piece.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
#[allow(missing_docs)]
pub struct Cut {
    pub document: DocumentId,
    /// Where the copy lies that is meant to stay, if that is known.
    pub source: DocumentId,
    pub document_len: usize,
    /// In the unit of that length, which may not be that of the positions.
    pub len: usize,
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
    pub(crate) fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn ranges(self) -> impl Iterator<Item = Range<usize>> + Clone {
        self.0.iter().map(|cut| cut.start..cut.end)
    }

    pub(crate) fn covered(self) -> usize {
        self.0.iter().map(|cut| cut.len).sum()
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
    pub(crate) fn kept(self, len: usize) -> impl Iterator<Item = Range<usize>> {
        let starts = [0].into_iter().chain(self.ranges().map(|range| range.end));
        starts
            .zip(self.ranges().map(|range| range.start).chain([len]))
            .map(move |(start, end)| start.min(len)..end.min(len))
    }
}

/// One of the things that an annotation tells of each stretch.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Key {
    /// The name of its piece.
    Field,
    Start,
    End,
    CharStart,
    CharEnd,
}

impl Key {
    pub(crate) fn all(fields: Fields, of_tokens: bool) -> &'static [Self] {
        let all = &[Self::Field, Self::Start, Self::End, Self::CharStart, Self::CharEnd];
        &all[usize::from(!fields.has_pieces())..if of_tokens { 3 } else { 5 }]
    }

    pub(crate) fn name(self) -> &'static str {
        ["field", "start", "end", "char_start", "char_end"][self as usize]
    }

    /// `None` for the key that is no number.
    pub(crate) fn number(self, cut: &Cut) -> Option<usize> {
        [None, Some(cut.start), Some(cut.end), Some(cut.char_start), Some(cut.char_end)]
            [self as usize]
    }
}

/// The stretches of one row, and the pieces in which they lie.
#[derive(Clone, Copy, Default)]
pub(crate) struct RowCuts<'a> {
    pub(crate) cuts: &'a [Cut],
    /// One for each cut, or none if a row is one piece.
    pieces: &'a [PieceId],
}

impl<'a> RowCuts<'a> {
    pub(crate) fn is_empty(self) -> bool {
        self.cuts.is_empty()
    }

    pub(crate) fn of(self, piece: PieceId) -> Stretches<'a> {
        if self.pieces.is_empty() {
            return Stretches(self.cuts);
        }
        let start = self.pieces.partition_point(|&other| other < piece);
        Stretches(&self.cuts[start..self.pieces.partition_point(|&other| other <= piece)])
    }

    /// The name of the piece of each cut, if a row may have several.
    pub(crate) fn names(self, fields: Fields) -> impl Iterator<Item = String> {
        self.pieces.iter().map(move |&piece| fields.name_of(piece).to_string())
    }

    /// Writes the annotation as a JSON list.
    pub(crate) fn write_json(
        self,
        fields: Fields,
        keys: &[Key],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut names = self.names(fields);
        out.write_all(b"[")?;
        for (index, cut) in self.cuts.iter().enumerate() {
            let mut before = if index == 0 { "{" } else { ", {" };
            for key in keys {
                write!(out, "{}\"{}\": ", std::mem::replace(&mut before, ", "), key.name())?;
                match key.number(cut) {
                    Some(number) => write!(out, "{number}")?,
                    None => write_json_string(&names.next().unwrap_or_default(), out)?,
                }
            }
            out.write_all(b"}")?;
        }
        out.write_all(b"]")
    }
}

/// Writes only ASCII, which the file's encoding is sure to have.
fn write_json_string(text: &str, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(b"\"")?;
    for unit in text.encode_utf16() {
        match u8::try_from(unit) {
            Ok(plain @ b' '..=b'~') if !b"\"\\".contains(&plain) => out.write_all(&[plain])?,
            _ => write!(out, "\\u{unit:04x}")?,
        }
    }
    out.write_all(b"\"")
}

/// Tells a format's writer what to do with each document of one file, in order.
#[derive(Clone, Debug)]
pub struct Edits<'a> {
    pub(crate) cleaning: Cleaning,
    masks: bool,
    /// Those of all files, of which `unread` are still to come in this one.
    cuts: &'a [Cut],
    pieces: &'a [PieceId],
    unread: Range<usize>,
    document: usize,
}

impl<'a> Edits<'a> {
    /// For `file`, out of the `cuts` of all files.
    pub fn new(cleaning: Cleaning, masks: bool, cuts: &'a [Cut], file: usize) -> Self {
        let [start, end] =
            [file, file + 1].map(|file| cuts.partition_point(|cut| cut.document.file < file));
        Self { cleaning, masks, cuts, pieces: &[], unread: start..end, document: 0 }
    }

    /// Says in which piece each of those cuts lies, if the scheme has pieces.
    #[doc(hidden)]
    #[must_use]
    pub fn in_pieces(self, pieces: &'a [PieceId]) -> Self {
        Self { pieces, ..self }
    }

    /// What to cut from the next document, or `None` if it is dropped.
    pub(crate) fn next_document(&mut self) -> Option<Stretches<'a>> {
        self.next_row().map(|row| Stretches(row.cuts))
    }

    /// What to cut from the next row or to add to it, or `None` if it is dropped.
    pub(crate) fn next_row(&mut self) -> Option<RowCuts<'a>> {
        let unread = self.cuts[self.unread.clone()].iter();
        let count = unread.take_while(|cut| cut.document.number == self.document).count();
        let own = self.unread.start..self.unread.start + count;
        (self.unread.start, self.document) = (own.end, self.document + 1);
        let (cuts, pieces) = (&self.cuts[own.clone()], self.pieces.get(own).unwrap_or_default());
        match Stretches(cuts).fate(self.cleaning, self.masks) {
            Fate::Edited => Some(RowCuts { cuts, pieces }),
            Fate::Dropped => None,
            Fate::Whole => Some(RowCuts::default()),
        }
    }
}
