//! Where the final stretches go: to the listener, the cleaner and the totals.

use lcs_input::{Cleaner, Corpus, Passage, Side, Span};
use lcs_store::{Error, Note, Result};

use super::Copies;
use crate::run::strand;

/// A part of a document whose windows all occur elsewhere.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Stretch<'a> {
    /// Where it lies.
    pub at: Passage<'a>,
    /// Where the copy of its first symbols lies. Its location tells the strand.
    pub source: Passage<'a>,
    side: &'a Side,
    span: Span,
}

impl<'a> Stretch<'a> {
    /// Its length, which is never 0.
    #[expect(clippy::len_without_is_empty)]
    #[inline]
    pub fn len(&self) -> usize {
        self.at.location.end() - self.at.location.start()
    }

    /// What it holds.
    pub fn content(&self) -> Result<&'a [u8]> {
        self.side.content(self.span).ok_or_else(Error::changed)
    }
}

/// Takes the stretches, and also learns of the documents that have none.
pub trait Listener {
    /// What stops the job.
    type Error: From<Error>;

    /// Announces the documents in which the next sources lie.
    fn reference(&mut self, _: &Side) {}

    /// Announces the documents in which the next stretches lie. None is announced twice.
    fn documents(&mut self, _: &Side) {}

    /// Takes a stretch.
    fn stretch(&mut self, stretch: &Stretch) -> Result<(), Self::Error>;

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

pub(super) struct Output<'a, L> {
    pub(super) listener: &'a mut L,
    pub(super) cleaner: Option<Cleaner>,
    /// Whether each source is a first copy, which cleaning is meant to keep.
    keeps_sources: bool,
    pub(super) count: u64,
    longest: usize,
    /// The remark on the longest stretch so far.
    pub(super) advice: Option<Note>,
}

impl<'a, L: Listener> Output<'a, L> {
    pub(super) fn new(listener: &'a mut L, cleaner: Option<Cleaner>, copies: Copies) -> Self {
        let keeps_sources = copies == Copies::Within(lcs_tradeoff::Keep::First);
        Self { listener, cleaner, keeps_sources, count: 0, longest: 0, advice: None }
    }

    pub(super) fn pass_on(
        &mut self,
        corpus: &Corpus,
        (mut span, mut source, is_reversed): (Span, Passage, bool),
    ) -> Result<(), L::Error> {
        if let Some(cleaner) = &mut self.cleaner {
            span = cleaner.fit(corpus, span, &mut source);
        }
        source.location = source.location.on_strand(strand(is_reversed));
        let side = corpus.last();
        let at = side.locate(span).ok_or_else(Error::changed)?;
        let stretch = Stretch { at, source, side, span };
        // A short stretch of UTF-8 may hold no whole character.
        if stretch.len() == 0 {
            return Ok(());
        }
        match &mut self.cleaner {
            Some(cleaner) if self.keeps_sources => cleaner.mark_repeat(&at, &source)?,
            Some(cleaner) => cleaner.mark(&at)?,
            None => {}
        }
        self.count += 1;
        if stretch.len() > self.longest {
            (self.longest, self.advice) = (stretch.len(), corpus.advice(span));
        }
        self.listener.stretch(&stretch)
    }
}
