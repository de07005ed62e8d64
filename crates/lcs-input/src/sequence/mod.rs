//! Files of sequence records: FASTA, FASTQ and GenBank.
//!
//! Each parser turns its format into [`Piece`]s, which are headers and chunks of sequence lines. All
//! that follows is common to them: `letters` makes symbols of the lines, and `read` makes documents.

mod census;
mod fasta;
mod fastq;
mod genbank;
mod letters;
mod parse;
mod piece;
mod read;

pub(crate) use census::Census;
pub(crate) use letters::{BARRIERS, is_allowed, reverse_complement};
#[cfg(feature = "clean")]
pub(crate) use parse::pieces;
pub(crate) use parse::{is_plausible, strict_pieces, untidy_format};
pub(crate) use piece::Piece;
pub(crate) use read::{read, read_pieces};
