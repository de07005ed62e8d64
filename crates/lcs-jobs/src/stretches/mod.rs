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

mod copies;
mod output;
mod relay;
mod whole;

pub(crate) use copies::Copies;
pub use output::{Formatter, Listener, Stretch};

use std::ops::Range;

use lcs_formats::setting::STRANDS;
use lcs_input::{Catalog, Cleaner, Corpus, Hit, Portions, RowCensus, Source, Strands, Union};
use lcs_store::{Error, Note, Result, Store, by_width, message};
use lcs_tradeoff::{Coverage, Keep, Statistics};

use self::output::Output;
use self::relay::relay;
use crate::run::{Course, Run, Visit, sources, strand, until_failure};
use crate::setting::{HELD_BY, MIN_LENGTH, WHOLE_DOCUMENTS, WORK_DIR};
use crate::work::{Round, WorkFolder};
use crate::{Job, Phase, Summary};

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

    /// Like [`dedup`](Self::dedup), after some `earlier` data. That counts as if it came first among
    /// the inputs, but is neither listed nor cleaned.
    pub fn dedup_against(
        &self,
        earlier: impl IntoIterator<Item: Into<Source>>,
        inputs: impl IntoIterator<Item: Into<Source>>,
        keep: Keep,
    ) -> Result<Stretches<'_>> {
        Stretches::list(self, Copies::Against(keep), vec![sources(earlier), sources(inputs)])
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
        let mut run = Run::new(job);
        run.options = run.options.join_sides(matches!(copies, Copies::Against(_)));
        if job.held_by > 1 && copies == Copies::InReference {
            return Err(Error::options(message!("{} applies only to deduplication", HELD_BY)));
        } else if job.held_by > 1 && run.options.strands == Strands::Reverse {
            let both = STRANDS.at("both");
            let cause = message!("{} counts the forward strand too; use {}", HELD_BY, both);
            return Err(Error::options(cause));
        }
        let (catalog, folder) = run.during(Phase::Listing, || match (&job.work_dir, job.task) {
            (Some(path), _) => WorkFolder::open(path, &run, copies, sides)
                .map(|(catalog, folder)| (catalog, Some(folder))),
            (None, Some(_)) => Err(Error::options(message!("a task needs a {}", WORK_DIR))),
            (None, None) => Ok((run.options.list(sides)?, None)),
        })?;
        job.shape.check(catalog.scheme())?;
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
        let output = Output::new(listener, self.cleaner.take(), self.copies, &self.run);
        self.search_all(portions, output)
    }

    /// Gives all stretches of a complete work folder to the `cleaner`, unless it is stopped.
    fn mark_all(&self, corpus: Corpus, cleaner: Option<Cleaner>) -> Result<Option<Cleaner>> {
        let mut ignore = |_: &Stretch| Ok::<_, Error>(());
        let mut output = Output::new(&mut ignore, cleaner, self.copies, &self.run);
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
        let (mut documents, mut too_short, mut census) = (0, 0, RowCensus::default());
        let mut largest: Option<Statistics> = None;
        while let Some(corpus) = run.during(Phase::Reading(&self.catalog), || portions.next()) {
            let corpus = corpus?;
            output.listener.reference(corpus.first());
            on_separators.push(corpus.unused_separator());
            census.add(&corpus);
            if portions.is_done() {
                run.note(
                    census
                        .warnings(&self.catalog)?
                        .into_iter()
                        .chain(self.too_few_holders(&corpus)),
                );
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
                    let union = &*union;
                    let give = |give: &mut dyn FnMut(_, _) -> Result<(), L::Error>| {
                        let mut numbered = union.stretches(&corpus).zip(0_usize..);
                        numbered
                            .try_for_each(|((span, ..), index)| give(span, index))
                            .map(|()| true)
                    };
                    output.pass_on(&corpus, give, &|index| {
                        let (_, mut source, is_reversed) = union.stretch(&corpus, index)?;
                        source.location = source.location.on_strand(strand(is_reversed));
                        Some((source, true))
                    })?;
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
        if too_short > 0 && !run.job.whole_documents {
            let unit = self.catalog.scheme().unit();
            run.note([Note::warning(message!(
                "{too_short} of {documents} documents cannot match, having fewer than {min_length} \
                 {unit}s; {} or a lower {} would judge them",
                WHOLE_DOCUMENTS,
                MIN_LENGTH
            ))]);
        }
        let tally = output.cleaner.as_ref().map(Cleaner::tally);
        Ok(Summary { advice: output.advice, tally, ..run.summary(true, output.count, largest) })
    }

    /// Warns if no window can have enough holders.
    fn too_few_holders(&self, corpus: &Corpus) -> Option<Note> {
        let earlier =
            if corpus.reference_batches() > 0 { corpus.first().document_count() } else { 0 };
        let (count, held_by) = (earlier + corpus.last().document_count(), self.run.job.held_by);
        (held_by > count.max(1)).then(|| {
            Note::warning(message!(
                "{} {held_by} is more than the number of documents, which is {count}",
                HELD_BY
            ))
        })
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
        let mut coverage = Coverage::default();
        let mut give = |give: &mut dyn FnMut(Hit) -> _| {
            coverage = self.give_hits(corpus, portion.clone(), give)?;
            Ok(coverage.is_final)
        };
        let given = match union {
            None => output.pass_on(corpus, |pass| give(&mut |hit| pass(hit.span(), hit)), &|hit| {
                corpus.locate_source(hit)
            }),
            Some(union) => {
                let add = &mut |(hit, located): (Hit, Option<_>), _: &[u8]| {
                    let (source, _) = located.ok_or_else(Error::changed)?;
                    // The union compares sources by the windows that they are copies of.
                    let mut spans = [hit.span()].into_iter().chain(hit.later_window());
                    Ok(spans
                        .try_for_each(|span| union.add(corpus, span, &source, hit.is_reversed()))?)
                };
                let locate = &|hit, _: &mut _| (hit, corpus.locate_source(hit));
                relay(self.run.options.threads, give, locate, add).map(drop)
            }
        };
        corpus.set_scattered(false);
        corpus.check_unchanged()?;
        given.map(|()| coverage)
    }

    /// Gives the stretches of windows and those of whole documents, in one order.
    fn give_hits<E: From<Error>>(
        &self,
        corpus: &Corpus,
        portion: Range<f64>,
        give: &mut dyn FnMut(Hit) -> Result<(), E>,
    ) -> Result<Coverage, E> {
        let wholes = match self.run.job.whole_documents {
            true => whole::find(&self.run, self.copies, corpus, portion.start)?,
            false => Some(Store::default()),
        };
        let Some(wholes) = wholes else { return Ok(Coverage::default()) };
        let mut wholes = wholes.items::<Hit>().iter().copied().peekable();
        let mut is_scattered = self.run.is_large(corpus, corpus.first());
        let take = |hit: Hit| {
            // Sources lie anywhere, and the search will not read them from the disk again.
            if std::mem::take(&mut is_scattered) {
                corpus.set_scattered(true);
            }
            while let Some(whole) =
                wholes.next_if(|whole| whole.span().start() < hit.span().start())
            {
                give(whole)?;
            }
            give(hit)
        };
        let coverage = until_failure(take, |visit| self.find(corpus, portion, visit))?;
        wholes.filter(|_| coverage.is_final).try_for_each(give)?;
        Ok(coverage)
    }

    fn find(&self, corpus: &Corpus, portion: Range<f64>, visit: Visit<Hit>) -> Result<Coverage> {
        let visit = &mut self.copies.hits(corpus, self.run.job.shortest(), visit);
        if let Some(folder) = &self.folder {
            return folder.collect(&self.run, corpus, visit);
        }
        self.run.search(corpus, Course::OneLength, portion, |search| {
            by_width!(corpus.symbol_bytes(), S => self.copies.find(&search, &self.copies.sides::<S>(corpus), visit))
        })
    }
}
