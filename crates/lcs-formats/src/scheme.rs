//! What all inputs of one search have in common.

use crate::{Alphabet, Format};

/// What the symbols stand for. Files of different formats can be compared if this is the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Kind {
    Bytes,
    Text,
    Sequences(Alphabet),
    Tokens(Integer),
    /// The UTF-8 bytes of a field in each row.
    Rows,
}

/// The type of token IDs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Integer {
    /// In bytes.
    pub width: usize,
    pub(crate) is_signed: bool,
}

impl Integer {
    /// Why no type holds the IDs of all files.
    pub(crate) const CLASH: &str =
        "has IDs from 2^63 on, which cannot be compared with signed ones";

    /// The narrowest type that holds the values of both. For `u64` and a signed type it is `i64`,
    /// in which a large ID is an error: see [`CLASH`](Self::CLASH).
    pub(crate) fn common(self, other: Self) -> Self {
        let is_signed = self.is_signed || other.is_signed;
        let needs = |one: Self| if one.is_signed == is_signed { one.width } else { 2 * one.width };
        Self { width: needs(self).max(needs(other)).min(8), is_signed }
    }

    pub(crate) fn unsigned(width: usize) -> Self {
        Self { width, is_signed: false }
    }

    /// The value of little-endian `bytes`.
    pub(crate) fn value(self, bytes: &[u8]) -> i128 {
        let is_negative = self.is_signed && bytes.last().is_some_and(|&high| high >= 0x80);
        bytes.iter().rfold(-i128::from(is_negative), |value, &byte| value << 8 | i128::from(byte))
    }

    pub(crate) fn fits(self, id: u32) -> bool {
        self.holds(id.into())
    }

    pub(crate) fn holds(self, id: i128) -> bool {
        let beyond = id >> (8 * self.width - usize::from(self.is_signed));
        beyond == 0 || beyond == -1 && self.is_signed
    }
}

/// How the inputs are read, and so what a location in them tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scheme {
    pub(crate) format: Format,
    #[doc(hidden)]
    pub kind: Kind,
    pub(crate) has_documents: bool,
    pub(crate) has_ids: bool,
    pub(crate) has_pieces: bool,
    pub(crate) has_words: bool,
}

impl Scheme {
    /// The format in use; that of the first file if they differ, as FASTA and FASTQ may.
    pub fn format(self) -> Format {
        self.format
    }

    /// The alphabet of sequences. Never [`Alphabet::Auto`].
    pub fn alphabet(self) -> Option<Alphabet> {
        match self.kind {
            Kind::Sequences(alphabet) => Some(alphabet),
            _ => None,
        }
    }

    /// What positions count, and lengths unless [words](Self::has_words) are the symbols: `byte`,
    /// `character`, `base`, `residue` or `token`. The plural of each adds an `s`.
    pub fn unit(self) -> &'static str {
        match self.kind {
            Kind::Bytes | Kind::Rows => "byte",
            Kind::Text => "character",
            Kind::Sequences(Alphabet::Protein) => "residue",
            Kind::Sequences(_) => "base",
            Kind::Tokens(_) => "token",
        }
    }

    /// Whether each symbol is a word. Lengths then count words, and positions stay in the original.
    pub fn has_words(self) -> bool {
        self.has_words
    }

    /// What lengths count: `word`, or else the [unit](Self::unit) of positions.
    pub fn length_unit(self) -> &'static str {
        if self.has_words { "word" } else { self.unit() }
    }

    /// Whether files are divided into numbered documents. Records do not count as such.
    pub fn has_documents(self) -> bool {
        self.has_documents
    }

    /// Whether documents have the ID of their row.
    pub fn has_ids(self) -> bool {
        self.has_ids
    }

    /// Whether a row may have several pieces, because several fields are read or one reaches into
    /// a list. A location then names its piece, and counts within it.
    pub fn has_pieces(self) -> bool {
        self.has_pieces
    }

    /// Whether a location has a line and a column.
    pub fn has_lines(self) -> bool {
        self.kind == Kind::Text
    }

    /// The IDs in `content` that was taken from the inputs, if they are tokens.
    pub fn token_ids(self, content: &[u8]) -> Option<impl Iterator<Item = i128>> {
        let Kind::Tokens(integer) = self.kind else { return None };
        Some(content.chunks(integer.width).map(move |bytes| integer.value(bytes)))
    }

    #[doc(hidden)]
    pub fn is_utf8(self) -> bool {
        matches!(self.kind, Kind::Text | Kind::Rows)
    }

    /// The type of the content, before any characters are numbered.
    #[doc(hidden)]
    pub fn integer(self) -> Integer {
        match self.kind {
            Kind::Tokens(integer) => integer,
            _ => Integer::unsigned(1),
        }
    }
}
