//! Where the final stretches go: to the listener, the cleaner and the scores.

use bytemuck::Pod;
use lcs_input::{Cleaner, Corpus, Region, Shaper, Span, Union};
use lcs_store::{Error, Note, Result};
use lcs_tradeoff::Keep;

use super::listener::Origin;
use super::relay::relay;
use super::scores::Scores;
use super::{Copies, Listener, Stretch, Totals};
use crate::run::Run;

pub(super) struct Output<'a, L> {
    pub(super) listener: &'a mut L,
    pub(super) cleaner: Option<Cleaner>,
    run: &'a Run<'a>,
    copies: Copies,
    pub(super) count: u64,
    pub(super) totals: Totals,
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
        run: &'a Run,
    ) -> Self {
        Self {
            listener,
            cleaner,
            run,
            copies,
            count: 0,
            totals: Totals::default(),
            longest: 0,
            advice: None,
        }
    }

    /// Shapes and passes on the stretches of `corpus` that `give` gives, which returns whether those were
    /// all. Each comes with a value that leads to its `origin`.
    pub(super) fn pass_on<'c, T: Pod + Send>(
        &mut self,
        (corpus, longest): (&'c Corpus, Option<&'c Union>),
        give: impl FnOnce(&mut dyn FnMut(Span, T) -> Result<(), L::Error>) -> Result<bool, L::Error>,
        origin: &(dyn Fn(T) -> Origin<'c> + Sync),
    ) -> Result<(), L::Error> {
        let (side, formatter) = (corpus.last(), self.listener.formatter());
        let shaper = Shaper::new(corpus, self.run.job.shape);
        let shaped = |pass: &mut dyn FnMut((Extent, T)) -> _| {
            let Some(mut shaper) = shaper else {
                return give(&mut |span, source| pass((Extent::Found(span), source)));
            };
            let pass = &mut |region, source| pass((Extent::Shaped(region), source));
            // What a stopped search holds back might have changed with the next stretch.
            let are_all = give(&mut |span, source| shaper.add(span, source, pass))?;
            if are_all { shaper.finish(pass).map(|()| true) } else { Ok(false) }
        };
        let step = |(extent, source), words: &mut Vec<u8>| {
            let region = match extent {
                Extent::Found(span) => side.region(span)?,
                Extent::Shaped(region) => region,
            };
            let stretch = Stretch::locate(region, origin(source))?;
            formatter.iter().for_each(|format| format(&stretch, words));
            Some(stretch)
        };
        let mut scores =
            Scores::new((self.run, self.copies), (corpus, longest), self.listener.wants_details());
        let are_all =
            relay(self.run.options.threads, shaped, &step, &mut |stretch: Option<_>, words| {
                self.take(corpus, &mut scores, stretch.ok_or_else(Error::changed)?, words)
            })?;
        self.totals += scores.finish(are_all, self.listener)?;
        Ok(())
    }

    fn take<'c>(
        &mut self,
        corpus: &Corpus,
        scores: &mut Scores<'c>,
        mut stretch: Stretch<'c>,
        mut words: &[u8],
    ) -> Result<(), L::Error> {
        if let Some(cleaner) = &mut self.cleaner {
            let region = cleaner.fit(stretch.side(), stretch.region, &mut stretch.source);
            if region != stretch.region {
                (stretch.region, stretch.at, words) =
                    (region, stretch.side().locate_region(region), &[]);
            }
        }
        // A short stretch of UTF-8 may hold no whole character.
        if stretch.len() == 0 {
            return Ok(());
        }
        // Cleaning is meant to keep a first copy among its own files.
        let keeps_source =
            matches!(self.copies, Copies::Within(Keep::First) | Copies::Against(Keep::First));
        match &mut self.cleaner {
            Some(cleaner) if keeps_source && !stretch.is_source_in_reference => {
                cleaner.mark_repeat(&stretch.at, &stretch.source)?
            }
            Some(cleaner) => cleaner.mark(&stretch.at)?,
            None => {}
        }
        self.count += 1;
        if stretch.len() > self.longest {
            (self.longest, self.advice) = (stretch.len(), corpus.advice_on(stretch.content()?));
        }
        scores.add(&stretch, self.listener)?;
        self.listener.formatted(&stretch, words)
    }
}
