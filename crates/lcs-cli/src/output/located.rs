//! A match in the terms of its files.

use crate::escape::{self, Escaped};
use crate::failure::Failure;
use lcs_input::{Input, Location, Pair, Strand};
use lcs_tradeoff::Match;
use std::ops::Range;
use std::path::Path;

/// One side of a match, in the units of the format.
pub(crate) struct Site<'a> {
    pub(crate) location: Location<'a>,
    /// Given where the inputs are not just A and B.
    pub(crate) file: Option<&'a Path>,
}

impl Site<'_> {
    pub(super) fn path(&self) -> Option<&[u8]> {
        self.file.map(|path| path.as_os_str().as_encoded_bytes())
    }
}

pub(crate) struct Located<'a> {
    pub(crate) a: Site<'a>,
    pub(crate) b: Site<'a>,
    /// The symbols that match. A side is longer or shorter if a flag forgives differences.
    pub(crate) len: usize,
    /// The match as A has it, if a list shows that.
    pub(crate) text: Option<&'a [u8]>,
}

impl<'a> Located<'a> {
    pub(crate) fn new(pair: &'a Pair, found: Match, with_text: bool) -> Result<Self, Failure> {
        // A match leaves its record or document only if the mapped symbols were overwritten.
        let changed =
            |input: &Input| Failure::new(format_args!("{}: changed during the run", input.name()));
        let site = |input: &'a Input, start| {
            let location = input.locate(start, found.len).ok_or_else(|| changed(input))?;
            Ok::<_, Failure>(Site { location, file: None })
        };
        let text = || pair.a().content(found.a_start, found.len).ok_or_else(|| changed(pair.a()));
        let (a, b) = (site(pair.a(), found.a_start)?, site(pair.b(), found.b_start)?);
        Ok(Self { a, b, len: found.len, text: with_text.then(text).transpose()? })
    }

    pub(crate) fn is_reverse(&self) -> bool {
        self.b.location.strand() == Some(Strand::Reverse)
    }
}

/// One side of a match as the tools for genomes have it.
pub(super) struct InSequence<'a> {
    pub(super) id: Escaped<'a>,
    pub(super) sequence_len: usize,
    pub(super) range: Range<usize>,
}

/// Finds `side` in its record. A file without records stands for one, through all its documents.
pub(super) fn in_sequence<'a>(input: &'a Input, side: &Location<'a>) -> InSequence<'a> {
    let (id, sequence_len, start) = match side.record() {
        Some(record) => (escape::word(record.id()), record.len(), side.start()),
        None => (name_as_word(input), input.len(), side.offset()),
    };
    InSequence { id, sequence_len, range: start..start + side.end() - side.start() }
}

/// The ID of a file without records.
pub(super) fn name_as_word(input: &Input) -> Escaped<'_> {
    escape::word(input.name().as_bytes()).keeping_backslashes()
}
