//! What all inputs of one search have in common.

use crate::{Alphabet, Format};

/// What the symbols stand for. Files of different formats can be compared if this is the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Bytes,
    Text,
    Sequences(Alphabet),
    Tokens(Integer),
}

/// The type of token IDs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Integer {
    pub(crate) width: usize,
    pub(crate) is_signed: bool,
}

impl Integer {
    pub(crate) fn unsigned(width: usize) -> Self {
        Self { width, is_signed: false }
    }

    /// The value of little-endian `bytes`.
    pub(crate) fn value(self, bytes: &[u8]) -> i128 {
        let is_negative = self.is_signed && bytes.last().is_some_and(|&high| high >= 0x80);
        bytes.iter().rfold(-i128::from(is_negative), |value, &byte| value << 8 | i128::from(byte))
    }

    pub(crate) fn fits(self, id: u32) -> bool {
        u128::from(id) >> (8 * self.width - usize::from(self.is_signed)) == 0
    }
}

/// How the inputs are read, and so what a [`Location`](crate::Location) in them tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scheme {
    pub(crate) format: Format,
    pub(crate) kind: Kind,
    pub(crate) has_documents: bool,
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

    /// What lengths and positions count: `byte`, `character`, `base`, `residue` or `token`. The
    /// plural of each adds an `s`.
    pub fn unit(self) -> &'static str {
        match self.kind {
            Kind::Bytes => "byte",
            Kind::Text => "character",
            Kind::Sequences(Alphabet::Protein) => "residue",
            Kind::Sequences(_) => "base",
            Kind::Tokens(_) => "token",
        }
    }

    /// Whether files are divided into numbered documents. Records do not count as such.
    pub fn has_documents(self) -> bool {
        self.has_documents
    }

    /// The IDs in `content` that was taken from the inputs, if they are tokens.
    pub fn token_ids(self, content: &[u8]) -> Option<impl Iterator<Item = i128>> {
        let Kind::Tokens(integer) = self.kind else { return None };
        Some(content.chunks(integer.width).map(move |bytes| integer.value(bytes)))
    }

    pub(crate) fn is_utf8(self) -> bool {
        self.kind == Kind::Text
    }

    /// The type of the content, before any characters are numbered.
    pub(crate) fn integer(self) -> Integer {
        match self.kind {
            Kind::Tokens(integer) => integer,
            _ => Integer::unsigned(1),
        }
    }
}
