//! What `lcs-input` has read, in the types that `lcs-tradeoff` searches.

use crate::flags::InputFlags;
use crate::wording;
use lcs_input::{Options, Side, Span, Strand, TempFile, Word};
use lcs_tradeoff::{Batch, Documents, Place, Scratch, Strands, Symbol};
use std::io;

/// The documents of `side`. `S` must have the width of its corpus.
pub(crate) fn documents<S: Symbol + Word>(side: &Side) -> Documents<'_, S> {
    let batches = side.batches().expect("the caller chose the type by the width");
    batches.map(batch).collect()
}

pub(crate) fn batch<S>(read: lcs_input::Batch<'_, S>) -> Batch<'_, S> {
    let batch =
        Batch::new(read.symbols).document_ends(read.document_ends).unmatchable(read.unmatchable);
    read.reversed.into_iter().fold(batch, Batch::reversed)
}

pub(crate) fn span(at: Place, len: usize) -> Span {
    Span::new(at.batch, at.offset, len)
}

pub(crate) fn strand(is_reversed: bool) -> Strand {
    if is_reversed { Strand::Reverse } else { Strand::Forward }
}

pub(crate) fn strands(flags: &InputFlags) -> Strands {
    match flags.strand.unwrap_or_default() {
        lcs_input::Strands::Forward => Strands::Forward,
        lcs_input::Strands::Reverse => Strands::Reverse,
        lcs_input::Strands::Both => Strands::Both,
    }
}

/// Scratch space in `--temp-dir`.
pub(crate) struct TempScratch(TempFile);

impl TempScratch {
    pub(crate) fn new(options: &Options) -> Self {
        Self(TempFile::new(options))
    }
}

impl Scratch for TempScratch {
    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        self.0.write_at(offset, bytes).map_err(worded)
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.0.read_at(offset, buffer).map_err(worded)
    }
}

fn worded(error: lcs_input::Error) -> io::Error {
    io::Error::other(error.naming(wording::flag))
}
