//! Chooses the parser for a sequence file.

use encoding_rs::UTF_8;

use super::piece::Piece;
use super::{fasta, fastq};
use crate::error::Result;
use crate::{Format, text};

/// Parses `data`. The caller stops at the first error.
pub(crate) fn pieces(
    format: Format,
    data: &[u8],
) -> Box<dyn Iterator<Item = Result<Piece<'_>>> + '_> {
    let start = data.len() - text::without_mark(data, UTF_8).len();
    match format {
        Format::Fastq => Box::new(fastq::Parser::new(data, start)),
        _ => Box::new(fasta::Parser::new(data, start)),
    }
}
