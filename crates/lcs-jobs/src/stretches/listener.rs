//! What a search for stretches tells its caller.

use std::ops::AddAssign;
use std::path::Path;

use lcs_input::{Context, Corpus, Hit, Passage, Region, Side, Union};
use lcs_store::{Error, Result};

/// A part of a document whose windows all occur elsewhere.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Stretch<'a> {
    /// Where it lies.
    pub at: Passage<'a>,
    /// Where the copy of its first window lies, as it was found. Its location tells the strand.
    pub source: Passage<'a>,
    /// Whether that is in the reference or the earlier data, and not among the inputs.
    pub is_source_in_reference: bool,
    pub(super) region: Region,
    origin: Origin<'a>,
}

/// The way to the source of a stretch.
#[derive(Clone, Copy, Debug)]
pub(super) enum Origin<'a> {
    Found(&'a Corpus, Hit),
    /// At this index of a union.
    Kept(&'a Corpus, &'a Union, usize),
}

impl<'a> Stretch<'a> {
    #[inline]
    pub(super) fn locate(region: Region, origin: Origin<'a>) -> Option<Self> {
        let (corpus, (source, is_source_in_reference)) = match origin {
            Origin::Found(corpus, hit) => (corpus, corpus.locate_source(hit)?),
            Origin::Kept(corpus, union, index) => (corpus, union.source(corpus, index)?),
        };
        Some(Self {
            at: corpus.last().locate_region(region),
            source,
            is_source_in_reference,
            region,
            origin,
        })
    }

    pub(super) fn side(&self) -> &'a Side {
        let (Origin::Found(corpus, _) | Origin::Kept(corpus, ..)) = self.origin;
        corpus.last()
    }

    /// Its [length](lcs_input::Scheme::length_unit), which is never 0.
    #[expect(clippy::len_without_is_empty)]
    #[inline]
    pub fn len(&self) -> usize {
        self.at.len
    }

    /// What it holds.
    pub fn content(&self) -> Result<&'a [u8]> {
        self.side().region_content(self.region).ok_or_else(Error::changed)
    }

    /// What surrounds it, and what surrounds its source. That may be empty unless the listener
    /// [wants details](Listener::wants_details).
    #[doc(hidden)]
    pub fn contexts(&self) -> Result<[Context<'a>; 2]> {
        let source = match self.origin {
            Origin::Found(corpus, hit) => corpus.source_context(hit),
            Origin::Kept(_, union, index) => union.context(index),
        };
        self.side().context(self.region).zip(source).map(Into::into).ok_or_else(Error::changed)
    }
}

/// A document that has stretches.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Covered<'a> {
    /// Its first stretch, which tells its place and its length. A listener that
    /// [wants details](Listener::wants_details) also gets a few more.
    pub stretches: &'a [Stretch<'a>],
    /// How many it has.
    pub count: usize,
    /// The sum of their lengths.
    pub covered: usize,
    /// If the job [asks](crate::Job::longest): the longest passage that one other document holds in one
    /// piece, where a copy counts. Its source is that of all of it.
    pub longest: Option<Stretch<'a>>,
}

impl Covered<'_> {
    /// The part of the document that lies in stretches.
    pub fn fraction(&self) -> f64 {
        self.covered as f64 / self.stretches[0].at.document_len as f64
    }
}

/// How much of one file, or of all, lies in stretches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// All documents.
    pub documents: usize,
    /// Those that are not empty, but too short to be judged.
    pub too_short: usize,
    /// Those that have a stretch.
    pub touched: usize,
    /// Those of which the stretches cover more than one half.
    pub over_half: usize,
    /// The sum of the documents' lengths.
    pub len: usize,
    /// That of the stretches.
    pub covered: usize,
}

impl Totals {
    /// The part of the length that lies in stretches.
    pub fn fraction(&self) -> f64 {
        self.covered as f64 / self.len.max(1) as f64
    }
}

impl AddAssign for Totals {
    fn add_assign(&mut self, other: Self) {
        self.documents += other.documents;
        self.too_short += other.too_short;
        self.touched += other.touched;
        self.over_half += other.over_half;
        self.len += other.len;
        self.covered += other.covered;
    }
}

/// Writes a stretch as its [`Listener`] will need it, or else nothing. Several threads call it.
pub type Formatter = Box<dyn Fn(&Stretch, &mut Vec<u8>) + Send + Sync>;

/// Takes the stretches, and what follows from them for each document and file.
pub trait Listener {
    /// What stops the job.
    type Error: From<Error>;

    /// Announces the documents in which the next sources lie.
    fn reference(&mut self, _: &Side) {}

    /// Announces the documents in which the next stretches lie. None is announced twice.
    fn documents(&mut self, _: &Side) {}

    /// Takes a stretch.
    fn stretch(&mut self, stretch: &Stretch) -> Result<(), Self::Error>;

    /// A way to word the stretches on other threads.
    fn formatter(&self) -> Option<Formatter> {
        None
    }

    /// Takes a stretch, with what that has written for it.
    fn formatted(&mut self, stretch: &Stretch, _: &[u8]) -> Result<(), Self::Error> {
        self.stretch(stretch)
    }

    /// Takes a document, after its last stretch.
    fn document(&mut self, _: &Covered) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Takes each file, after its last document, even if it has no stretch.
    fn file(&mut self, _: &Path, _: Totals) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Whether to keep what a report shows, which takes some time and temporary space.
    fn wants_details(&self) -> bool {
        false
    }

    /// If it wants details of a deduplication: takes the few sources that most stretches have, most first.
    /// Each comes as the shortest of those stretches, its content, and their number.
    fn repeated(&mut self, _: &Passage, _: &[u8], _: usize) {}

    /// Notes that the announced documents have no more stretches.
    fn complete(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

impl<E: From<Error>, F: FnMut(&Stretch) -> Result<(), E>> Listener for F {
    type Error = E;

    fn stretch(&mut self, stretch: &Stretch) -> Result<(), E> {
        self(stretch)
    }
}
