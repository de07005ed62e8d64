//! Files of sequence records.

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
