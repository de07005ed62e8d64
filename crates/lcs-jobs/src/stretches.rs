//! Finds the stretches of a catalog one portion at a time.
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

use lcs_input::{Catalog, Cleaner, Corpus, Passage, Portions, Side, Source, Span, Union};
use lcs_store::{Error, Note, Result, by_width, message};
use lcs_tradeoff::{Coverage, Divided, Keep, Statistics};

use crate::run::{Run, Visit, documents, sources, span, strand, until_failure};
use crate::setting::{MIN_LENGTH, WORK_DIR};
use crate::work::WorkFolder;
use crate::{Job, Phase, Summary};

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

/// Where the copy of a window must lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Copies {
    InReference,
    Within(Keep),
}

impl Copies {
    pub(crate) fn divided<'a, S: lcs_tradeoff::Symbol>(
        self,
        [first, last]: &'a [lcs_tradeoff::Documents<S>; 2],
    ) -> Divided<'a, S> {
        match self {
            Self::InReference => Divided::overlap(first, last),
            Self::Within(keep) => Divided::dedup(last, keep),
        }
    }
}

/// Listed inputs, ready for [`for_each`](Self::for_each).
#[derive(Debug)]
pub struct Stretches<'a> {
    run: Run<'a>,
    copies: Copies,
    catalog: Catalog,
    /// Present if the search runs as tasks.
    folder: Option<WorkFolder>,
    cleaner: Option<Cleaner>,
}

impl Job {
    /// Lists `inputs`, to find the stretches that repeat within and between them.
    pub fn dedup(
        &self,
        inputs: impl IntoIterator<Item: Into<Source>>,
        keep: Keep,
    ) -> Result<Stretches<'_>> {
        Stretches::list(self, Copies::Within(keep), vec![sources(inputs)])
    }

    /// Lists both sides, to find the stretches of `inputs` that occur in `reference`.
    pub fn overlap(
        &self,
        reference: impl IntoIterator<Item: Into<Source>>,
        inputs: impl IntoIterator<Item: Into<Source>>,
    ) -> Result<Stretches<'_>> {
        Stretches::list(self, Copies::InReference, vec![sources(reference), sources(inputs)])
    }
}

/// What is counted over all portions.
#[derive(Default)]
struct Totals {
    stretches: u64,
    documents: usize,
    too_short: usize,
    /// The length of the longest stretch so far, and the remark on that one, if any.
    longest: (usize, Option<Note>),
    statistics: Option<Statistics>,
}

impl<'a> Stretches<'a> {
    fn list(job: &'a Job, copies: Copies, sides: Vec<Vec<Source>>) -> Result<Self> {
        let run = Run::new(job);
        let (catalog, folder) = run.during(Phase::Reading, || match (&job.work_dir, job.task) {
            (Some(path), _) => WorkFolder::open(path, &run, copies, sides)
                .map(|(catalog, folder)| (catalog, Some(folder))),
            (None, Some(_)) => Err(Error::options(message!("a task needs a {}", WORK_DIR))),
            (None, None) => Ok((run.options.list(sides)?, None)),
        })?;
        let mut cleaner = None;
        if job.task.is_none() {
            cleaner = job
                .output
                .as_ref()
                .map(|(folder, cleaning)| Cleaner::new(&catalog, folder, *cleaning))
                .transpose()?;
            run.note(
                catalog
                    .notes()
                    .iter()
                    .cloned()
                    .chain(cleaner.iter_mut().flat_map(Cleaner::take_notes)),
            );
        }
        Ok(Self { run, copies, catalog, folder, cleaner })
    }

    /// The inputs.
    pub fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    /// The round and the share of each task that the work folder still lacks, in order. All tasks of a
    /// round must end before the next round begins.
    pub fn pending(&self) -> impl Iterator<Item = (usize, usize)> {
        self.folder.iter().flat_map(WorkFolder::pending)
    }

    /// Searches, passes each stretch to `take` in the order of the documents, and writes any cleaned
    /// files. The first error of `take` stops the job.
    pub fn for_each<E: From<Error>>(
        self,
        mut take: impl FnMut(&Stretch) -> Result<(), E>,
    ) -> Result<Summary, E> {
        self.run(&mut take)
    }

    /// Like [`for_each`](Self::for_each), for a `listener` that wants to know more.
    pub fn run<L: Listener>(mut self, listener: &mut L) -> Result<Summary, L::Error> {
        let mut portions = match (&self.folder, self.run.job.task) {
            (Some(folder), Some(task)) => {
                return Ok(self.run.summary(folder.run_one(&self.run, task)?, 0, None));
            }
            (Some(folder), None) => match folder.complete(&self.run)? {
                Some(corpus) => Portions::from(corpus),
                None => return Ok(self.run.summary(false, 0, None)),
            },
            (None, _) => self.catalog.portions(),
        };
        let mut totals = Totals::default();
        let is_final = self.search_all(&mut portions, &mut totals, listener)?;
        let Totals { stretches, documents, too_short, longest: (_, advice), statistics } = totals;
        if is_final && too_short > 0 {
            let (min_length, unit) = (self.run.job.shortest(), self.catalog.scheme().unit());
            self.run.note([Note::warning(message!(
                "{too_short} of {documents} documents cannot match, having fewer than {min_length} \
                 {unit}s; a lower {} would judge them",
                MIN_LENGTH
            ))]);
        }
        let tally = self.cleaner.as_ref().map(Cleaner::tally).filter(|_| is_final);
        Ok(Summary {
            advice: advice.filter(|_| is_final),
            tally,
            ..self.run.summary(is_final, stretches, statistics)
        })
    }

    /// Returns false if it was stopped.
    fn search_all<L: Listener>(
        &mut self,
        portions: &mut Portions,
        totals: &mut Totals,
        listener: &mut L,
    ) -> Result<bool, L::Error> {
        let (mut union, mut on_separators) = (None, Vec::new());
        while let Some(corpus) = self.run.during(Phase::Reading, || portions.next()) {
            let corpus = corpus?;
            listener.reference(corpus.first());
            on_separators.push(corpus.unused_separator());
            if union.is_none() {
                totals.documents += corpus.last().document_count();
                totals.too_short += corpus.count_shorter(self.run.job.shortest());
                listener.documents(corpus.last());
                union = portions.divides_reference().then(|| Union::new(&corpus));
            }
            let mut output = Output {
                corpus: &corpus,
                cleaner: self.cleaner.take(),
                copies: self.copies,
                totals,
                listener,
            };
            let Coverage { is_final, statistics, .. } =
                self.search(portions, union.as_mut(), &mut output)?;
            let is_complete = !is_final || union.is_none() || portions.is_done();
            if let Some(union) = &mut union {
                union.end_portion(&corpus)?;
                for (span, source, is_reversed) in
                    union.stretches(&corpus).take_while(|_| is_complete)
                {
                    output.pass_on(span, source, is_reversed)?;
                }
                corpus.check_unchanged()?;
            }
            self.cleaner = output.cleaner;
            if totals.statistics.as_ref().is_none_or(|most| most.peak_bytes < statistics.peak_bytes)
            {
                totals.statistics = Some(statistics);
            }
            if !is_final {
                return Ok(false);
            }
            if is_complete {
                // Cleaning needs the temporary space.
                union = None;
                listener.complete()?;
                self.clean(corpus)?;
            }
        }
        self.run.note(on_separators.into_iter().reduce(Option::and).flatten());
        Ok(true)
    }

    fn clean(&mut self, corpus: Corpus) -> Result<()> {
        let Some(cleaner) = &mut self.cleaner else { return Ok(()) };
        self.run.during(Phase::Cleaning, || cleaner.write(corpus))?;
        self.run.note(cleaner.take_notes());
        Ok(())
    }

    /// Searches the corpus that `portions` has just given. Its stretches go to the `union` if there is
    /// one, and otherwise to the `output`.
    fn search<L: Listener>(
        &self,
        portions: &Portions,
        mut union: Option<&mut Union>,
        output: &mut Output<L>,
    ) -> Result<Coverage, L::Error> {
        let (corpus, min_length) = (output.corpus, self.run.job.shortest());
        let take = |lcs_tradeoff::Stretch { at, len, source, is_reversed, skipped, .. }| {
            let (whole, copied) =
                (span(at, len), Span::new(at.batch, at.offset + skipped, min_length));
            let source =
                corpus.locate_copy(copied, span(source, min_length)).ok_or_else(Error::changed)?;
            let Some(union) = &mut union else { return output.pass_on(whole, source, is_reversed) };
            union.add(corpus, whole, &source, is_reversed)?;
            // The union compares sources by the windows that they are copies of.
            if skipped > 0 {
                union.add(corpus, copied, &source, is_reversed)?;
            }
            Ok(())
        };
        let coverage = until_failure(take, |visit| self.find(corpus, portions, visit));
        corpus.check_unchanged()?;
        coverage
    }

    fn find(
        &self,
        corpus: &Corpus,
        portions: &Portions,
        visit: Visit<lcs_tradeoff::Stretch>,
    ) -> Result<Coverage> {
        if let Some(folder) = &self.folder {
            return folder.collect(&self.run, corpus, visit);
        }
        self.run.search(None, portions.share(), |search| {
            let search = search.utf8(corpus.splits_characters());
            by_width!(corpus.symbol_bytes(), S => {
                let last = &documents::<S>(corpus.last());
                match self.copies {
                    Copies::InReference => search.overlap(&documents(corpus.first()), last, visit),
                    Copies::Within(keep) => search.dedup(last, keep, visit),
                }
            })
        })
    }
}

/// Where the final stretches of one portion go.
struct Output<'a, L> {
    corpus: &'a Corpus,
    cleaner: Option<Cleaner>,
    copies: Copies,
    totals: &'a mut Totals,
    listener: &'a mut L,
}

impl<L: Listener> Output<'_, L> {
    fn pass_on(
        &mut self,
        span: Span,
        mut source: Passage,
        is_reversed: bool,
    ) -> Result<(), L::Error> {
        let (corpus, side) = (self.corpus, self.corpus.last());
        let span =
            self.cleaner.as_mut().map_or(span, |cleaner| cleaner.fit(corpus, span, &mut source));
        source.location = source.location.on_strand(strand(is_reversed));
        let stretch =
            Stretch { at: side.locate(span).ok_or_else(Error::changed)?, source, side, span };
        // A short stretch of UTF-8 may hold no whole character.
        if stretch.len() == 0 {
            return Ok(());
        }
        self.cleaner.iter_mut().try_for_each(|cleaner| match self.copies {
            Copies::Within(Keep::First) => cleaner.mark_repeat(&stretch.at, &source),
            _ => cleaner.mark(&stretch.at),
        })?;
        self.totals.stretches += 1;
        if stretch.len() > self.totals.longest.0 {
            self.totals.longest = (stretch.len(), corpus.advice(span));
        }
        self.listener.stretch(&stretch)
    }
}
