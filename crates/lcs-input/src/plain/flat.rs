//! The plain view of one side.

use lcs_formats::Strand;
use lcs_store::{Error, Result};

use super::Plain;
use crate::{Corpus, Span, Symbols};

/// The first side of a [`Corpus`] twice over, so that every common substring is a true repeat. The
/// second text has the strands that are searched, the forward one first.
#[derive(Debug)]
pub struct Flat(Plain);

impl Corpus {
    /// Copies the symbols twice, unless they are one document on one strand.
    ///
    /// # Errors
    ///
    /// If the copies cannot be stored, or no symbol is free to be a barrier.
    #[doc(hidden)]
    pub fn flatten(&self) -> Result<Flat, Error> {
        Plain::new(self, true).map(Flat)
    }
}

impl Flat {
    /// The two texts.
    pub fn symbols(&self) -> Symbols<'_> {
        self.0.symbols()
    }

    /// As [`Plain::places`], and `None` also for what is no match.
    pub fn repeat(
        &self,
        a_start: usize,
        b_start: usize,
        len: usize,
    ) -> Option<([Span; 2], Strand)> {
        self.0.places(a_start, b_start, len).ok()?
    }
}
