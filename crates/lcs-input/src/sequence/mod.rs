//! Files of sequence records.

mod census;
mod fasta;
mod fastq;
mod letters;
mod parse;
mod piece;
mod read;

pub(crate) use census::Census;
pub(crate) use letters::{BARRIERS, is_allowed, reverse_complement};
pub(crate) use parse::pieces;
pub(crate) use piece::Piece;
pub(crate) use read::read;
