//! Opens a work folder, runs its tasks, and collects their stretches.

use super::flags::WorkFlags;
use super::folder::{
    Folder, INPUTS, LOADING_ROUNDS, LOCK, MANIFEST, ROUNDS, Results, failure, shown,
};
use super::manifest::{self, ARGUMENTS, LISTING, Question, SHARES};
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
        if !folder.holds(&manifest) {
            if folder.is_in_use() && !folder.holds(&manifest) {
                return Err(refusal(&folder, "it holds other files"));
            }
            let _lock = folder.lock()?;
            if !folder.holds(&manifest) {
                let catalog = listed.insert(question.options.list(std::mem::take(sides))?);
                set_up(&folder, flags, question, &arguments, catalog)?;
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
        let lists_every_path = manifest::value(&found, LISTING).is_none();
        let options = question.options.clone().keep_every_path(lists_every_path);
        let inputs = folder.0.join(INPUTS);
        let has_same_arguments =
            !has_arguments || manifest::value(&found, ARGUMENTS) == Some(&arguments);
        let catalog = if flags.task().is_some() && listed.is_none() && has_same_arguments {
            options.reopen(&inputs)?
        } else {
            let catalog = listed.map_or_else(|| options.list(std::mem::take(sides)), Ok)?;
            catalog
                .difference(&inputs)?
                .map_or(Ok(catalog), |reason| Err(refusal(&folder, reason)))?
        };
        Ok(Some(Self { catalog, folder, job: question.job, shares }))
    }

    /// The round and the share of each task that has no result, in order.
    pub(crate) fn pending(&self) -> impl Iterator<Item = (usize, usize)> {
        let tasks = (0..ROUNDS).flat_map(|round| (0..self.shares).map(move |share| (round, share)));
        let done = self.folder.listing();
        // Another process may finish a task in the meantime.
        tasks.filter(move |&(round, share)| {
            let path = self.folder.result(round, share);
            !done.contains(&path) && !path.exists()
        })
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
        let done = self.folder.listing();
        if done.contains(&self.folder.result(round, share)) {
            return Ok(true);
        }
        let mut earlier = round.checked_sub(1).into_iter().flat_map(|round| self.results(round));
        if let Some(path) = earlier.find(|path| !done.contains(path) && !path.exists()) {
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
        self.folder.publish(&path, |out| {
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
        + &format!("{ARGUMENTS} {arguments}\n{LISTING} data\n");
    // Without locks, another process may be setting the folder up too, and may already depend on its
    // list. So the first list stays, even that of an attempt which was killed before its manifest.
    let inputs = folder.0.join(INPUTS);
    folder.publish(&inputs, |out| Ok(catalog.save(out).map(|()| true)?))?;
    catalog.difference(&inputs)?.map_or(Ok(()), |reason| Err(refusal(folder, reason)))?;
    folder.publish(&folder.0.join(MANIFEST), |out| {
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
