//! Opens a work folder, runs its tasks, and collects their stretches.

use super::flags::WorkFlags;
use super::folder::{
    Folder, INPUTS, LOADING_ROUNDS, LOCK, MANIFEST, ROUNDS, Results, failure, shown,
};
use super::manifest::{self, ARGUMENTS, Question, SHARES};
use crate::error::Error;
use crate::job::{Job, Step};
use crate::searches::Visit;
use lcs_input::{Catalog, Corpus, Source};
use lcs_tradeoff::{Coverage, Search, Stretch, Task};
use std::fmt::Display;
use std::ops::Range;
use std::path::PathBuf;
use std::{fs, io};

/// By default a share has about this many stored bytes, and there are at least so many shares.
const SHARE_BYTES: u64 = 128 << 20;
const FEWEST_SHARES: u64 = 8;

const LEAST_MEBIBYTES: usize = Task::FEWEST_BYTES >> 20;

/// Sets up a search and passes it to its second argument. The first is the range of the overall
/// progress that this search stands for. The command and a host each bring their own.
pub(crate) type Lend<'a> =
    &'a dyn Fn(Range<f64>, &mut dyn FnMut(Search) -> io::Result<Coverage>) -> io::Result<Coverage>;

pub(crate) struct Work {
    pub(crate) catalog: Catalog,
    folder: Folder,
    job: Job,
    shares: usize,
}

impl Work {
    /// Checks that the folder fits, or sets it up. Returns `None` without `--work-dir`.
    ///
    /// Listing millions of files again in each task would be slow. So a single task uses the list that
    /// is saved in the folder, if `sides` are empty or named as they were then. It still checks the
    /// files that it reads, and the run that collects the stretches checks them all.
    pub(crate) fn open(
        flags: &WorkFlags,
        question: &Question,
        sides: &mut Vec<Vec<Source>>,
    ) -> Result<Option<Self>, Error> {
        let Some(folder) = flags.work_dir.clone().map(Folder) else { return Ok(None) };
        if question.search.memory.is_some_and(|bytes| bytes < Task::FEWEST_BYTES as u64) {
            return Err(Error::invalid(format_args!(
                "with --work-dir, --memory must be {LEAST_MEBIBYTES}MiB or more"
            )));
        }
        let (arguments, has_arguments) =
            (manifest::arguments(sides), sides.iter().any(|side| !side.is_empty()));
        let (manifest, mut listed) = (folder.0.join(MANIFEST), None);
        let mut list = || question.options.list(std::mem::take(sides));
        if !manifest.exists() {
            if folder.is_in_use() && !manifest.exists() {
                return Err(refusal(&folder, "it holds other files"));
            }
            let _lock = folder.lock()?;
            if !manifest.exists() {
                set_up(&folder, flags, question, &arguments, listed.insert(list()?))?;
            }
        }
        let found = fs::read(&manifest).map_err(|cause| failure(&manifest, "be read", cause))?;
        let found = String::from_utf8_lossy(&found);
        let own = || {
            manifest::value(&found, SHARES)?
                .parse()
                .ok()
                .filter(|&shares| Task::new(0, 0, shares).is_some())
        };
        let shares = flags.shares.or_else(own).unwrap_or(1);
        if let Some(reason) = manifest::difference(&found, &question.manifest(shares)) {
            return Err(refusal(&folder, reason));
        }
        let (options, inputs) = (question.options, folder.0.join(INPUTS));
        let has_same_arguments =
            !has_arguments || manifest::value(&found, ARGUMENTS) == Some(&arguments);
        let catalog = if flags.task().is_some() && listed.is_none() && has_same_arguments {
            options.reopen(&inputs)?
        } else {
            let catalog = listed.map_or_else(list, Ok)?;
            catalog
                .difference(&inputs)?
                .map_or(Ok(catalog), |reason| Err(refusal(&folder, reason)))?
        };
        Ok(Some(Self { catalog, folder, job: question.job, shares }))
    }

    /// The round and the share of each task that has no result, in order.
    pub(crate) fn pending(&self) -> impl Iterator<Item = (usize, usize)> {
        let tasks = (0..ROUNDS).flat_map(|round| (0..self.shares).map(move |share| (round, share)));
        tasks.filter(|&(round, share)| !self.folder.result(round, share).exists())
    }

    /// Runs one task, unless it has a result. Returns false if it was stopped.
    pub(crate) fn run_one(
        &self,
        (round, share): (usize, usize),
        lend: Lend,
    ) -> Result<bool, Error> {
        if share >= self.shares {
            let shares = self.shares;
            return Err(Error::invalid(format_args!(
                "--share counts from 0, and there are {shares} shares"
            )));
        }
        if self.folder.result(round, share).exists() {
            return Ok(true);
        }
        let mut earlier = round.checked_sub(1).into_iter().flat_map(|round| self.results(round));
        if let Some(path) = earlier.find(|path| !path.exists()) {
            return Err(Error::invalid(format_args!(
                "{} is missing; all tasks of a round must end before the next round begins",
                shown(&path)
            )));
        }
        self.run((round, share), &mut None, lend)
    }

    /// Runs all tasks that have no result, and maps the inputs. Returns `None` if it was stopped.
    pub(crate) fn complete(&self, lend: Lend) -> Result<Option<Corpus>, Error> {
        let mut corpus = None;
        for task in self.pending() {
            if !self.run(task, &mut corpus, lend)? {
                return Ok(None);
            }
        }
        self.folder.tidy();
        corpus.map_or_else(|| self.map(), Ok).map(Some)
    }

    /// Passes on the stretches of a [complete](Self::complete) folder.
    pub(crate) fn collect(
        &self,
        search: Search,
        corpus: &Corpus,
        visit: Visit<Stretch>,
    ) -> io::Result<Coverage> {
        let step = Step::Collect(self.shares, &Results(self.results(ROUNDS - 1)), visit);
        self.job.run(search, corpus, step).map_err(|error| self.explain(error, ROUNDS - 1))
    }

    fn results(&self, round: usize) -> Vec<PathBuf> {
        (0..self.shares).map(|share| self.folder.result(round, share)).collect()
    }

    fn map(&self) -> Result<Corpus, Error> {
        Ok(self.catalog.map_shares(&self.results(0), &self.results(1))?)
    }

    fn run(
        &self,
        (round, share): (usize, usize),
        corpus: &mut Option<Corpus>,
        lend: Lend,
    ) -> Result<bool, Error> {
        let (path, shares) = (self.folder.result(round, share), self.shares);
        let task =
            round.checked_sub(LOADING_ROUNDS).and_then(|round| Task::new(round, share, shares));
        self.folder.publish(&path, task.is_none(), |out| {
            let Some(task) = task else {
                match round {
                    0 => self.catalog.decode_share(share, shares, out)?,
                    _ => self.catalog.encode_share(share, &self.results(0), out)?,
                }
                return Ok(true);
            };
            let corpus = match corpus {
                Some(corpus) => corpus,
                None => corpus.insert(self.map()?),
            };
            let previous = Results(self.results(round - 1));
            let done = |share| {
                ((round - LOADING_ROUNDS) * shares + share) as f64 / (Task::ROUNDS * shares) as f64
            };
            let coverage = lend(done(share)..done(share + 1), &mut |search| {
                self.job.run(search, corpus, Step::Run(task, &previous, out))
            });
            corpus.check_unchanged()?;
            Ok(coverage.map_err(|error| self.explain(error, round - 1))?.is_final)
        })
    }

    /// Adds advice to the error of a search that read the results of `round`.
    fn explain(&self, error: io::Error, round: usize) -> io::Error {
        let message = match error.kind() {
            io::ErrorKind::InvalidData => {
                format!(
                    "{}: {error}; remove the files round-{round}-* and run again",
                    shown(&self.folder.0)
                )
            }
            // `open` has refused a `--memory` that is too small, so a limit is the cause.
            io::ErrorKind::OutOfMemory => format!(
                "out of memory; with --work-dir, the system's limits must leave a budget of \
                 {LEAST_MEBIBYTES}MiB or more"
            ),
            _ => return error,
        };
        io::Error::new(error.kind(), message)
    }
}

fn set_up(
    folder: &Folder,
    flags: &WorkFlags,
    question: &Question,
    arguments: &str,
    catalog: &Catalog,
) -> Result<(), Error> {
    if catalog.contains(&folder.0.join(LOCK)) {
        let _ = fs::remove_file(folder.0.join(LOCK));
        return Err(refusal(folder, "it lies among the inputs"));
    }
    let by_size =
        (catalog.stored_bytes() / SHARE_BYTES).clamp(FEWEST_SHARES, Task::MOST_SHARES as u64);
    let manifest = question.manifest(flags.shares.unwrap_or(by_size.next_power_of_two() as usize))
        + &format!("{ARGUMENTS} {arguments}\n");
    // An earlier attempt may have been killed between the two files.
    let _ = fs::remove_file(folder.0.join(INPUTS));
    folder.publish(&folder.0.join(INPUTS), true, |out| Ok(catalog.save(out).map(|()| true)?))?;
    folder.publish(&folder.0.join(MANIFEST), true, |out| {
        Ok(out.write_all(manifest.as_bytes()).map(|()| true)?)
    })?;
    Ok(())
}

fn refusal(folder: &Folder, reason: impl Display) -> Error {
    Error::invalid(format_args!(
        "{}: cannot be the --work-dir: {reason}; choose an empty folder",
        shown(&folder.0)
    ))
}
