//! Where the final stretches go: to the listener, the cleaner and the totals.

use lcs_input::{Cleaner, Corpus, Passage, Side, Span};
use lcs_store::{Error, Note, Result};

use super::Copies;
use super::relay::relay;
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

/// Writes a stretch as its [`Listener`] will need it, or else nothing. Several threads call it.
pub type Formatter = Box<dyn Fn(&Stretch, &mut Vec<u8>) + Send + Sync>;

impl<'a> Stretch<'a> {
    #[inline]
    fn locate(corpus: &'a Corpus, span: Span, source: Passage<'a>) -> Result<Self> {
        let side = corpus.last();
        Ok(Self { at: side.locate(span).ok_or_else(Error::changed)?, source, side, span })
    }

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

    /// A way to word the stretches on other threads.
    fn formatter(&self) -> Option<Formatter> {
        None
    }

    /// Takes a stretch, with what that has written for it.
    fn formatted(&mut self, stretch: &Stretch, _: &[u8]) -> Result<(), Self::Error> {
        self.stretch(stretch)
    }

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

    /// Passes on the stretches that `give` gives. On up to so many `threads`, `find` turns each into
    /// its span, its source and whether that is reversed.
    pub(super) fn pass_on<'c, T: Send, R>(
        &mut self,
        (corpus, threads): (&'c Corpus, usize),
        give: impl FnOnce(&mut dyn FnMut(T) -> Result<(), L::Error>) -> Result<R, L::Error>,
        find: &(dyn Fn(T) -> Result<(Span, Passage<'c>, bool)> + Sync),
    ) -> Result<R, L::Error> {
        let formatter = self.listener.formatter();
        let step = |found, words: &mut Vec<u8>| {
            let (span, mut source, is_reversed) = find(found)?;
            source.location = source.location.on_strand(strand(is_reversed));
            let stretch = Stretch::locate(corpus, span, source)?;
            formatter.iter().for_each(|format| format(&stretch, words));
            Ok(stretch)
        };
        relay(threads, give, &step, &mut |stretch: Result<_>, words| {
            self.take(corpus, stretch?, words)
        })
    }

    fn take<'c>(
        &mut self,
        corpus: &'c Corpus,
        mut stretch: Stretch<'c>,
        mut words: &[u8],
    ) -> Result<(), L::Error> {
        if let Some(cleaner) = &mut self.cleaner {
            let span = cleaner.fit(corpus, stretch.span, &mut stretch.source);
            if span != stretch.span {
                (stretch, words) = (Stretch::locate(corpus, span, stretch.source)?, &[]);
            }
        }
        // A short stretch of UTF-8 may hold no whole character.
        if stretch.len() == 0 {
            return Ok(());
        }
        match &mut self.cleaner {
            Some(cleaner) if self.keeps_sources => {
                cleaner.mark_repeat(&stretch.at, &stretch.source)?
            }
            Some(cleaner) => cleaner.mark(&stretch.at)?,
            None => {}
        }
        self.count += 1;
        if stretch.len() > self.longest {
            (self.longest, self.advice) = (stretch.len(), corpus.advice(stretch.span));
        }
        self.listener.formatted(&stretch, words)
    }
}
