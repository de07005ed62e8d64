//! Overlap and deduplication.
//!
//! The inputs are searched in `portions`, each of which gives `hits`. The `output` shapes and locates
//! those, and passes them to the cleaner, the `scores` and the `listener`.

mod common_windows;
mod copies;
mod hits;
mod listener;
mod output;
mod portions;
mod relay;
mod rule;
mod scores;

pub(crate) use copies::Copies;
pub use listener::{Covered, Formatter, Listener, Stretch, Totals};

use lcs_formats::setting::STRANDS;
use lcs_input::{Catalog, Cleaner, Corpus, Portions, Source, Strands};
use lcs_store::{Error, Message, Note, Result, message};
use lcs_tradeoff::Keep;

use self::output::Output;
use self::portions::Pending;
use crate::run::{Run, sources};
use crate::setting::{HELD_BY, IGNORE_COMMON, WORK_DIR};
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
        let options = run.options.join_sides(matches!(copies, Copies::Against(_)));
        run.options = options.reverse_both_sides(job.ignore_common.is_some());
        misfit(&run, copies).map_or(Ok(()), |cause| Err(Error::options(cause)))?;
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
            run.note((job.finds_longest && job.ignore_common.is_some()).then(|| {
                Note::warning(message!(
                    "a longest passage may be a template that {} sets aside; the stretches name \
                     the sources of the rest",
                    IGNORE_COMMON
                ))
            }));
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
        let coverage =
            self.search((&corpus, 0.0..1.0), (&mut Pending::default(), true), None, &mut output)?;
        Ok(output.cleaner.filter(|_| coverage.is_final))
    }
}

/// Why the settings do not suit a search for these `copies`, if they do not.
fn misfit(Run { job, options, .. }: &Run, copies: Copies) -> Option<Message> {
    let is_overlap = copies == Copies::InReference;
    Some(match (job.held_by > 1, job.ignore_common) {
        (true, _) if is_overlap => message!("{} applies only to deduplication", HELD_BY),
        (true, _) if options.strands == Strands::Reverse => {
            message!("{} counts the forward strand too; use {}", HELD_BY, STRANDS.at("both"))
        }
        (_, Some(_)) if !is_overlap => message!("{} applies only to an overlap", IGNORE_COMMON),
        (_, Some(0)) => message!("{} 0 would ignore every window; use 1 or more", IGNORE_COMMON),
        (_, Some(_)) if job.work_dir.is_some() => {
            message!("{} cannot run as tasks; leave out {}", IGNORE_COMMON, WORK_DIR)
        }
        _ => return None,
    })
}
