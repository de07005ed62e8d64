//! Finds the stretches of a catalog one portion at a time, for the command and for a host alike.
//!
//! A portion has all of the smaller side and the next few files of the larger one. What follows a
//! portion's search depends on which side is the larger:
//!
//! - If it is the side whose stretches are sought, each portion has new documents and the whole
//!   reference. Its stretches are final, so they are passed on and its files are cleaned at once.
//! - If it is the reference, each portion has the same documents, and a later one may extend a
//!   stretch. So the stretches wait in a [`Union`] until the last portion has been searched.
//!
//! Either way the [`Listener`] gets each stretch once, in the order of the documents.

use crate::documents::span;
use crate::error::Error;
use crate::failure::until_failure;
use crate::job::{Job, Step};
use crate::wording;
use crate::work::{Lend, Work};
use lcs_input::{Catalog, Cleaner, Corpus, Passage, Portions, Side, Span, Tally, Union};
use lcs_tradeoff::{Coverage, Keep, Statistics, Stretch};

/// A stretch in the terms of its files.
pub(crate) struct Found<'a> {
    pub(crate) span: Span,
    pub(crate) at: Passage<'a>,
    /// Where the copy of its first symbols lies.
    pub(crate) source: Passage<'a>,
    pub(crate) is_reversed: bool,
}

impl Found<'_> {
    pub(crate) fn len(&self) -> usize {
        self.at.location.end() - self.at.location.start()
    }
}

/// A step that may take long and reports no progress.
pub(crate) enum Activity {
    Reading,
    Cleaning,
}

/// Takes the results.
pub(crate) trait Listener {
    type Error: From<Error> + From<lcs_input::Error>;

    /// Runs `work`, and may tell the user what is going on.
    fn during<T>(&mut self, _: Activity, work: impl FnOnce() -> T) -> T {
        work()
    }

    /// Takes what may change the verdict.
    fn warn(&mut self, warning: String);

    /// Announces the documents in which the next sources lie.
    fn reference(&mut self, _: &Side) {}

    /// Announces the documents in which the next stretches lie. None is announced twice.
    fn documents(&mut self, side: &Side);

    /// Takes a stretch of the last side of `corpus`.
    fn stretch(&mut self, corpus: &Corpus, found: &Found) -> Result<(), Self::Error>;

    /// Notes that the announced documents have no more stretches.
    fn complete(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// One search for stretches, over all portions.
pub(crate) struct Finder<'a> {
    pub(crate) job: Job,
    pub(crate) min_length: usize,
    /// The work folder, if the search runs as tasks.
    pub(crate) work: Option<&'a Work>,
    pub(crate) cleaner: Option<Cleaner>,
    pub(crate) lend: Lend<'a>,
}

/// How such a search ended.
#[derive(Default)]
pub(crate) struct Ended {
    pub(crate) is_final: bool,
    /// Those of the portion that took the most memory, if any portion was searched.
    pub(crate) statistics: Option<Statistics>,
    /// What was cleaned.
    pub(crate) tally: Option<Tally>,
}

impl Finder<'_> {
    pub(crate) fn run<L: Listener>(
        mut self,
        catalog: &Catalog,
        listener: &mut L,
    ) -> Result<Ended, L::Error> {
        self.pass_on_warnings(listener);
        let mut portions = match self.work.map(|work| work.complete(self.lend)).transpose()? {
            None => catalog.portions(),
            Some(Some(corpus)) => Portions::from(corpus),
            Some(None) => return Ok(Ended::default()),
        };
        let (mut union, mut statistics) = (None, None::<Statistics>);
        let (mut documents, mut too_short, mut on_separators) = (0, 0, Vec::new());
        while let Some(corpus) = listener.during(Activity::Reading, || portions.next()) {
            let corpus = corpus?;
            listener.reference(corpus.first());
            on_separators.push(corpus.warning());
            if union.is_none() {
                documents += corpus.last().document_count();
                too_short += corpus.count_shorter(self.min_length);
                listener.documents(corpus.last());
                union = portions.divides_reference().then(|| Union::new(&corpus));
            }
            let Coverage { is_final, statistics: own, .. } =
                self.search(&corpus, &portions, union.as_mut(), listener)?;
            if statistics.as_ref().is_none_or(|most| most.peak_bytes < own.peak_bytes) {
                statistics = Some(own);
            }
            if let Some(union) = &mut union {
                union.end_portion(&corpus)?;
                if is_final && !portions.is_done() {
                    continue;
                }
                for (span, source, is_reversed) in union.stretches(&corpus) {
                    self.pass_on(&corpus, span, source, is_reversed, listener)?;
                }
                corpus.check_unchanged()?;
            }
            if !is_final {
                return Ok(Ended { is_final, statistics, tally: None });
            }
            // Cleaning needs the temporary space.
            union = None;
            listener.complete()?;
            if let Some(cleaner) = &mut self.cleaner {
                listener.during(Activity::Cleaning, || cleaner.write(corpus))?;
            }
            self.pass_on_warnings(listener);
        }
        if let Some(note) = on_separators.into_iter().reduce(Option::and).flatten() {
            listener.warn(note.naming(wording::flag));
        }
        if too_short > 0 {
            let (min_length, unit) = (self.min_length, catalog.scheme().unit());
            listener.warn(format!(
                "{too_short} of {documents} documents cannot match, having fewer than {min_length} \
                 {unit}s; a lower --min-length would judge them"
            ));
        }
        Ok(Ended { is_final: true, statistics, tally: self.cleaner.as_ref().map(Cleaner::tally) })
    }

    fn pass_on_warnings(&mut self, listener: &mut impl Listener) {
        let notes = self.cleaner.iter_mut().flat_map(Cleaner::take_notes);
        notes.for_each(|note| listener.warn(note.naming(wording::flag)));
    }

    /// Searches `corpus`, which `portions` has just given. Its stretches go to the `union` if there
    /// is one, and otherwise to the listener.
    fn search<L: Listener>(
        &mut self,
        corpus: &Corpus,
        portions: &Portions,
        mut union: Option<&mut Union>,
        listener: &mut L,
    ) -> Result<Coverage, L::Error> {
        let Self { job, min_length, work, lend, .. } = *self;
        let take = &mut |Stretch { at, len, source, is_reversed, skipped, .. }| {
            let (whole, copied) =
                (span(at, len), Span::new(at.batch, at.offset + skipped, min_length));
            let source =
                corpus.locate_copy(copied, span(source, min_length)).ok_or_else(Error::changed)?;
            let Some(union) = &mut union else {
                return self.pass_on(corpus, whole, source, is_reversed, listener);
            };
            union.add(corpus, whole, &source, is_reversed)?;
            // The union compares sources by the windows that they are copies of.
            if skipped > 0 {
                union.add(corpus, copied, &source, is_reversed)?;
            }
            Ok(())
        };
        let coverage = until_failure(take, |visit| {
            lend(portions.share(), &mut |search| match work {
                Some(work) => work.collect(search, corpus, visit),
                None => job.run(search, corpus, Step::Find(visit)),
            })
        })?;
        corpus.check_unchanged()?;
        Ok(coverage.map_err(Error::from)?)
    }

    fn pass_on<L: Listener>(
        &mut self,
        corpus: &Corpus,
        span: Span,
        mut source: Passage,
        is_reversed: bool,
        listener: &mut L,
    ) -> Result<(), L::Error> {
        let span =
            self.cleaner.as_mut().map_or(span, |cleaner| cleaner.fit(corpus, span, &mut source));
        let at = corpus.last().locate(span).ok_or_else(Error::changed)?;
        let found = Found { span, at, source, is_reversed };
        // A short stretch of UTF-8 may hold no whole character.
        if found.len() == 0 {
            return Ok(());
        }
        self.cleaner.iter_mut().try_for_each(|cleaner| match self.job {
            Job::Dedup(Keep::First) => cleaner.mark_repeat(&found.at, &found.source),
            _ => cleaner.mark(&found.at),
        })?;
        listener.stretch(corpus, &found)
    }
}
