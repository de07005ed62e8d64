//! A corpus as two plain texts, for the searches that know no documents.
//!
//! Each text has a *barrier*, a symbol that the other one lacks, between its documents and in place of
//! whatever must not match. No common substring can hold one, so each lies within a document on both
//! sides. A corpus with one side gives both texts, and their matches are its repeats:
//!
//! ```text
//! documents     abca  bc
//! first text    abca#bc
//! second text   abca$bc
//! ```
//!
//! [`Pair`] is this view of two files.

mod barriers;
mod input;
mod pair;
mod text;

pub use input::Input;
pub use pair::{Batches, Pair};

use lcs_formats::{Strand, Strands};
use lcs_store::{Error, Result};

use self::text::{Layout, Text};
use crate::{Catalog, Corpus, Span};

/// The symbols of the first and the second input. Only their equality has a meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbols<'a> {
    /// Bytes, sequences and most text.
    U8(&'a [u8], &'a [u8]),
    /// 16-bit tokens, and texts that share many characters.
    U16(&'a [u16], &'a [u16]),
    /// 32-bit tokens, and whatever outgrows 16 bits.
    U32(&'a [u32], &'a [u32]),
    /// 32-bit tokens that leave no ID free to stand for the separator.
    U64(&'a [u64], &'a [u64]),
}

/// Two texts, and the way back from them to their corpus.
#[derive(Debug)]
pub struct Plain {
    texts: [Text; 2],
    width: usize,
    /// Whether both texts are of one side.
    is_within: bool,
}

impl Catalog {
    /// Reads all files, for a search of their plain view alone. The corpus has no batches to search.
    #[doc(hidden)]
    pub fn load_plain(&self) -> Result<(Corpus, Plain), Error> {
        let corpus = self.load_unmasked()?;
        let plain = Plain::new(&corpus, corpus.sides.len() == 1)?;
        Ok((corpus, plain))
    }
}

impl Corpus {
    /// The first side twice over. It is copied unless it is one document on one strand.
    #[doc(hidden)]
    pub fn flatten(&self) -> Result<Plain, Error> {
        Plain::new(self, true)
    }
}

impl Plain {
    fn new(corpus: &Corpus, is_within: bool) -> Result<Self> {
        let options = &corpus.catalog.reader.options;
        let layout = match options.strands {
            Strands::Forward => Layout::Forward,
            Strands::Reverse => Layout::Reverse,
            Strands::Both if is_within => Layout::ReverseLast,
            Strands::Both => Layout::Alternating,
        };
        let second = if is_within { corpus.first() } else { corpus.last() };
        let mut texts = [Text::new(corpus.first(), Layout::Forward), Text::new(second, layout)];
        let width = barriers::place(options, &mut texts, is_within)?;
        Ok(Self { texts, width, is_within })
    }

    /// The two texts.
    pub fn symbols(&self) -> Symbols<'_> {
        let [a, b] = self.texts.each_ref().map(|text| &text.symbols);
        match self.width {
            1 => Symbols::U8(a.items(), b.items()),
            2 => Symbols::U16(a.items(), b.items()),
            4 => Symbols::U32(a.items(), b.items()),
            _ => Symbols::U64(a.items(), b.items()),
        }
    }

    /// The two places in the corpus of a match between the texts, and the strand of the second place.
    ///
    /// Within one side, a search finds each repeat twice, once in each order, and also matches every
    /// place with itself. This is `Ok(None)` for those extra matches, so that each repeat is given once.
    #[inline]
    pub fn places(
        &self,
        a_start: usize,
        b_start: usize,
        len: usize,
    ) -> Result<Option<([Span; 2], Strand)>> {
        let [a, b] = &self.texts;
        let ((a, _), (b, strand)) =
            a.span(a_start, len).zip(b.span(b_start, len)).ok_or_else(Error::changed)?;
        let is_extra =
            self.is_within && (a.start() > b.start() || a == b && strand == Strand::Forward);
        Ok((!is_extra).then_some(([a, b], strand)))
    }

    /// As [`places`](Self::places), and `None` also for what is no match.
    pub fn repeat(&self, a: usize, b: usize, len: usize) -> Option<([Span; 2], Strand)> {
        self.places(a, b, len).ok()?
    }
}
