//! A match in the terms of its files.

use crate::failure::Failure;
use lcs_input::{Input, Location, Pair, Strand};
use lcs_tradeoff::Match;
use std::ops::Range;

/// Both sides of a match, in the units of the format.
pub(crate) struct Located<'a> {
    pub(crate) a: Location<'a>,
    pub(crate) b: Location<'a>,
    len: usize,
}

impl<'a> Located<'a> {
    pub(crate) fn new(pair: &'a Pair, found: Match) -> Result<Self, Failure> {
        // A match leaves its record or document only if the mapped symbols were overwritten.
        let locate = |input: &'a Input, start| {
            let changed = || Failure::new(format_args!("{}: changed during the run", input.name()));
            input.locate(start, found.len).ok_or_else(changed)
        };
        Ok(Self {
            a: locate(pair.a(), found.a_start)?,
            b: locate(pair.b(), found.b_start)?,
            len: found.len,
        })
    }

    /// The symbols that match. A side is longer or shorter if a flag forgives differences.
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn is_reverse(&self) -> bool {
        self.b.strand() == Some(Strand::Reverse)
    }
}

/// One side of a match as the tools for genomes have it.
pub(super) struct InSequence<'a> {
    pub(super) id: &'a [u8],
    pub(super) sequence_len: usize,
    pub(super) range: Range<usize>,
}

/// Finds `side` in its record. A file without records stands for one, through all its documents.
pub(super) fn in_sequence<'a>(input: &'a Input, side: &Location<'a>) -> InSequence<'a> {
    let (id, sequence_len, start) = match side.record() {
        Some(record) => (record.id(), record.len(), side.start()),
        None => (input.name().as_bytes(), input.len(), side.offset()),
    };
    InSequence { id, sequence_len, range: start..start + side.end() - side.start() }
}
