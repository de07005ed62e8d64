//! Where the final stretches go: to the listener, the cleaner and the totals.

use bytemuck::Pod;
use lcs_input::{Cleaner, Corpus, Passage, Region, Shape, Shaper, Side, Span};
use lcs_store::{Error, Note, Result};
use lcs_tradeoff::Keep;

use super::Copies;
use super::relay::relay;
use crate::run::Run;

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
    side: &'a Side,
    region: Region,
}

/// Writes a stretch as its [`Listener`] will need it, or else nothing. Several threads call it.
pub type Formatter = Box<dyn Fn(&Stretch, &mut Vec<u8>) + Send + Sync>;

impl<'a> Stretch<'a> {
    /// Its length, which is never 0.
    #[expect(clippy::len_without_is_empty)]
    #[inline]
    pub fn len(&self) -> usize {
        self.at.location.end() - self.at.location.start()
    }

    /// What it holds.
    pub fn content(&self) -> Result<&'a [u8]> {
        self.side.region_content(self.region).ok_or_else(Error::changed)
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
    shape: Shape,
    threads: usize,
    pub(super) count: u64,
    longest: usize,
    /// The remark on the longest stretch so far.
    pub(super) advice: Option<Note>,
}

/// Shaping needs the regions at once. Without it, other threads find them.
enum Extent {
    Found(Span),
    Shaped(Region),
}

impl<'a, L: Listener> Output<'a, L> {
    pub(super) fn new(
        listener: &'a mut L,
        cleaner: Option<Cleaner>,
        copies: Copies,
        run: &Run,
    ) -> Self {
        let keeps_sources =
            matches!(copies, Copies::Within(Keep::First) | Copies::Against(Keep::First));
        let (shape, threads) = (run.job.shape, run.options.threads);
        Self {
            listener,
            cleaner,
            keeps_sources,
            shape,
            threads,
            count: 0,
            longest: 0,
            advice: None,
        }
    }

    /// Shapes and passes on the stretches that `give` gives, which returns whether those were all.
    /// On any thread, `locate` finds the source of each, and tells whether that is in the reference.
    pub(super) fn pass_on<'c, T: Pod + Send>(
        &mut self,
        corpus: &'c Corpus,
        give: impl FnOnce(&mut dyn FnMut(Span, T) -> Result<(), L::Error>) -> Result<bool, L::Error>,
        locate: &(dyn Fn(T) -> Option<(Passage<'c>, bool)> + Sync),
    ) -> Result<(), L::Error> {
        let (side, formatter) = (corpus.last(), self.listener.formatter());
        let shaper = Shaper::new(corpus, self.shape);
        let shaped = |pass: &mut dyn FnMut((Extent, T)) -> _| {
            let Some(mut shaper) = shaper else {
                return give(&mut |span, source| pass((Extent::Found(span), source))).map(drop);
            };
            let pass = &mut |region, source| pass((Extent::Shaped(region), source));
            // What a stopped search holds back might have changed with the next stretch.
            let is_final = give(&mut |span, source| shaper.add(span, source, pass))?;
            if is_final { shaper.finish(pass) } else { Ok(()) }
        };
        let step = |(extent, source), words: &mut Vec<u8>| {
            let region = match extent {
                Extent::Found(span) => side.region(span)?,
                Extent::Shaped(region) => region,
            };
            let (at, (source, is_source_in_reference)) =
                (side.locate_region(region), locate(source)?);
            let stretch = Stretch { at, source, is_source_in_reference, side, region };
            formatter.iter().for_each(|format| format(&stretch, words));
            Some(stretch)
        };
        relay(self.threads, shaped, &step, &mut |stretch: Option<_>, words| {
            self.take(corpus, stretch.ok_or_else(Error::changed)?, words)
        })
    }

    fn take(
        &mut self,
        corpus: &Corpus,
        mut stretch: Stretch,
        mut words: &[u8],
    ) -> Result<(), L::Error> {
        if let Some(cleaner) = &mut self.cleaner {
            let region = cleaner.fit(stretch.side, stretch.region, &mut stretch.source);
            if region != stretch.region {
                (stretch.region, stretch.at, words) =
                    (region, stretch.side.locate_region(region), &[]);
            }
        }
        // A short stretch of UTF-8 may hold no whole character.
        if stretch.len() == 0 {
            return Ok(());
        }
        match &mut self.cleaner {
            Some(cleaner) if self.keeps_sources && !stretch.is_source_in_reference => {
                cleaner.mark_repeat(&stretch.at, &stretch.source)?
            }
            Some(cleaner) => cleaner.mark(&stretch.at)?,
            None => {}
        }
        self.count += 1;
        if stretch.len() > self.longest {
            (self.longest, self.advice) = (stretch.len(), corpus.advice_on(stretch.content()?));
        }
        self.listener.formatted(&stretch, words)
    }
}
