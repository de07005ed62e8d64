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

mod output;
mod relay;

pub use output::{Formatter, Listener, Stretch};

use std::ops::Range;

use lcs_input::{Catalog, Cleaner, Corpus, Portions, RowCensus, Source, Span, Union};
use lcs_store::{Error, Note, Result, by_width, message};
use lcs_tradeoff::{Coverage, Divided, Keep, Statistics};

use self::output::Output;
use self::relay::relay;
use crate::run::{Course, Run, Visit, documents, sources, span, until_failure};
use crate::setting::{MIN_LENGTH, WORK_DIR};
use crate::work::{Round, WorkFolder};
use crate::{Job, Phase, Summary};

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

impl<'a> Stretches<'a> {
    fn list(job: &'a Job, copies: Copies, sides: Vec<Vec<Source>>) -> Result<Self> {
        let run = Run::new(job);
        let (catalog, folder) = run.during(Phase::Listing, || match (&job.work_dir, job.task) {
            (Some(path), _) => WorkFolder::open(path, &run, copies, sides)
                .map(|(catalog, folder)| (catalog, Some(folder))),
            (None, Some(_)) => Err(Error::options(message!("a task needs a {}", WORK_DIR))),
            (None, None) => Ok((run.options.list(sides)?, None)),
        })?;
        let mut cleaner = None;
        if job.task.is_none_or(|task| task == (Round::SAVE, 0)) {
            if let Some((folder, cleaning)) = &job.output {
                cleaner = Some(Cleaner::new(&catalog, folder, *cleaning)?);
            }
            run.note(catalog.notes().to_vec());
            run.note(cleaner.iter_mut().flat_map(Cleaner::take_notes));
        }
        // An overlap loads only a portion at a time, and a work folder holds what tasks write.
        if folder.is_none() && copies != Copies::InReference {
            run.forecast(&catalog, true);
        }
        Ok(Self { run, copies, catalog, folder, cleaner })
    }

    /// The inputs.
    pub fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    /// The round and the share of each task that the work folder still lacks, in order. All tasks of a
    /// round must end before the next round begins. If the inputs exceed the [cache](Job::cache), the
    /// rounds 7 to 10 are among them, which the command calls 3a, 3b, 4a and 4b.
    pub fn pending(&self) -> impl Iterator<Item = (usize, usize)> {
        let tasks = self.folder.iter().flat_map(|folder| {
            folder.pending(&self.run).chain(folder.pending_cleaning(self.run.job))
        });
        tasks.map(|(Round(round), share)| (round, share))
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
        let portions = match (&self.folder, self.run.job.task) {
            (Some(folder), Some(task)) => {
                folder.check_exists(task)?;
                let is_final = match task.0.cleans() {
                    false => folder.run_one(&self.run, task)?,
                    true => {
                        let cleaner = self.cleaner.take();
                        folder.run_cleaning(&self.run, task, |corpus| {
                            self.mark_all(corpus, cleaner)
                        })?
                    }
                };
                return Ok(self.run.summary(is_final, 0, None));
            }
            (Some(folder), None) => match folder.complete(&self.run)? {
                Some(corpus) => Portions::from(corpus),
                None => return Ok(self.run.summary(false, 0, None)),
            },
            (None, _) => self.catalog.portions(),
        };
        if let Some((folder, cleaner)) = self.folder.as_ref().zip(self.cleaner.as_mut()) {
            folder.accept_receipts(self.run.job, cleaner)?;
        }
        let output = Output::new(listener, self.cleaner.take(), self.copies);
        self.search_all(portions, output)
    }

    /// Gives all stretches of a complete work folder to the `cleaner`, unless it is stopped.
    fn mark_all(&self, corpus: Corpus, cleaner: Option<Cleaner>) -> Result<Option<Cleaner>> {
        let mut ignore = |_: &Stretch| Ok::<_, Error>(());
        let mut output = Output::new(&mut ignore, cleaner, self.copies);
        let coverage = self.search(&corpus, 0.0..1.0, None, &mut output)?;
        Ok(output.cleaner.filter(|_| coverage.is_final))
    }

    fn search_all<L: Listener>(
        &self,
        mut portions: Portions,
        mut output: Output<L>,
    ) -> Result<Summary, L::Error> {
        let (run, min_length) = (&self.run, self.run.job.shortest());
        let (mut union, mut on_separators) = (None, Vec::new());
        let (mut documents, mut too_short) = (0, 0);
        let mut census = RowCensus::default();
        let mut largest: Option<Statistics> = None;
        while let Some(corpus) = run.during(Phase::Reading(&self.catalog), || portions.next()) {
            let corpus = corpus?;
            output.listener.reference(corpus.first());
            on_separators.push(corpus.unused_separator());
            census.add(&corpus);
            if portions.is_done() {
                run.note(census.warnings(&self.catalog)?);
            }
            if union.is_none() {
                documents += corpus.last().document_count();
                too_short += corpus.count_shorter(min_length);
                output.listener.documents(corpus.last());
                union = portions.divides_reference().then(|| Union::new(&corpus));
            }
            let Coverage { is_final, statistics, .. } =
                self.search(&corpus, portions.share(), union.as_mut(), &mut output)?;
            let is_complete = !is_final || union.is_none() || portions.is_done();
            if let Some(union) = &mut union {
                union.end_portion(&corpus)?;
                if is_complete {
                    let give =
                        |give: &mut dyn FnMut(_) -> _| union.stretches(&corpus).try_for_each(give);
                    output.pass_on((&corpus, run.options.threads), give, &Ok)?;
                }
                corpus.check_unchanged()?;
            }
            if largest.as_ref().is_none_or(|most| most.peak_bytes < statistics.peak_bytes) {
                largest = Some(statistics);
            }
            if !is_final {
                return Ok(run.summary(false, output.count, largest));
            }
            if is_complete {
                // Cleaning needs the temporary space.
                union = None;
                output.listener.complete()?;
                if let Some(cleaner) = &mut output.cleaner {
                    run.during(Phase::Cleaning(&self.catalog), || cleaner.write(corpus))?;
                    run.note(cleaner.take_notes());
                }
            }
        }
        run.note(on_separators.into_iter().reduce(Option::and).flatten());
        if too_short > 0 {
            let unit = self.catalog.scheme().unit();
            run.note([Note::warning(message!(
                "{too_short} of {documents} documents cannot match, having fewer than {min_length} \
                 {unit}s; a lower {} would judge them",
                MIN_LENGTH
            ))]);
        }
        let tally = output.cleaner.as_ref().map(Cleaner::tally);
        Ok(Summary { advice: output.advice, tally, ..run.summary(true, output.count, largest) })
    }

    /// Searches `corpus`, which is this `portion` of all. Its stretches go to the `union` if there is
    /// one, and otherwise to the `output`.
    fn search<L: Listener>(
        &self,
        corpus: &Corpus,
        portion: Range<f64>,
        union: Option<&mut Union>,
        output: &mut Output<L>,
    ) -> Result<Coverage, L::Error> {
        let (min_length, threads) = (self.run.job.shortest(), self.run.options.threads);
        let mut is_scattered = self.run.is_large(corpus, corpus.first());
        let give = |give: &mut dyn FnMut(_) -> _| {
            let take = |found| {
                // Sources lie anywhere, and the search will not read them from the disk again.
                if std::mem::take(&mut is_scattered) {
                    corpus.set_scattered(true);
                }
                give(found)
            };
            until_failure(take, |visit| self.find(corpus, portion, visit))
        };
        let copied = |found: lcs_tradeoff::Stretch| {
            Span::new(found.at.batch, found.at.offset + found.skipped, min_length)
        };
        let locate = |found: lcs_tradeoff::Stretch| {
            let source = corpus.locate_copy(copied(found), span(found.source, min_length));
            Ok((span(found.at, found.len), source.ok_or_else(Error::changed)?, found.is_reversed))
        };
        let coverage = match union {
            None => output.pass_on((corpus, threads), give, &locate),
            Some(union) => relay(
                threads,
                give,
                &|found, _| (found, locate(found)),
                &mut |(found, located), _| {
                    let (whole, source, is_reversed) = located?;
                    union.add(corpus, whole, &source, is_reversed)?;
                    // The union compares sources by the windows that they are copies of.
                    if found.skipped > 0 {
                        union.add(corpus, copied(found), &source, is_reversed)?;
                    }
                    Ok(())
                },
            ),
        };
        corpus.set_scattered(false);
        corpus.check_unchanged()?;
        coverage
    }

    fn find(
        &self,
        corpus: &Corpus,
        portion: Range<f64>,
        visit: Visit<lcs_tradeoff::Stretch>,
    ) -> Result<Coverage> {
        if let Some(folder) = &self.folder {
            return folder.collect(&self.run, corpus, visit);
        }
        self.run.search(corpus, Course::OneLength, portion, |search| {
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
