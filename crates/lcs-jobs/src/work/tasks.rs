//! Runs the tasks of a work folder, and collects their stretches.

use std::path::PathBuf;

use lcs_input::{Catalog, Corpus};
use lcs_store::{Error, ErrorKind, Result, by_width, escape_path, message};
use lcs_tradeoff::{Coverage, Stretch, Task};

use super::folder::{Folder, Results};
use super::{LOADING_ROUNDS, ROUNDS};
use crate::Phase;
use crate::run::{Course, Run, Visit, documents};
use crate::setting::{SHARE, WORK_DIR};
use crate::stretches::Copies;

pub(super) const LEAST_MEBIBYTES: usize = Task::FEWEST_BYTES >> 20;

#[derive(Debug)]
pub(crate) struct WorkFolder {
    pub(super) catalog: Catalog,
    pub(super) folder: Folder,
    pub(super) copies: Copies,
    pub(super) shares: usize,
}

impl WorkFolder {
    /// The round and the share of each task that has no result, in order.
    pub(crate) fn pending(&self) -> impl Iterator<Item = (usize, usize)> {
        let tasks = (0..ROUNDS).flat_map(|round| (0..self.shares).map(move |share| (round, share)));
        let done = self.folder.listing();
        tasks.filter(move |&(round, share)| {
            let path = self.folder.result(round, share);
            !done.contains(&path) && !path.exists()
        })
    }

    /// Runs one task, unless it has a result. Returns false if it was stopped.
    pub(crate) fn run_one(&self, run: &Run, (round, share): (usize, usize)) -> Result<bool> {
        if share >= self.shares || round >= ROUNDS {
            let cause = message!(
                "{} counts from 0, and there are {} shares in each of {ROUNDS} rounds",
                SHARE,
                self.shares
            );
            return Err(Error::options(cause));
        }
        let done = self.folder.listing();
        if done.contains(&self.folder.result(round, share)) {
            return Ok(true);
        }
        // Each task starts at its own share, so that those which run side by side divide this work.
        let shares = || (0..self.shares).map(|step| (share + step) % self.shares);
        for task in
            (LOADING_ROUNDS..round).flat_map(|round| shares().map(move |share| (round, share)))
        {
            if self.folder.is_outdated(task.0, task.1) && !self.run(run, task, None)? {
                return Ok(false);
            }
        }
        let mut earlier = round.checked_sub(1).into_iter().flat_map(|round| self.results(round));
        if let Some(path) = earlier.find(|path| !done.contains(path) && !path.exists()) {
            return Err(Error::options(format!(
                "{} is missing; all tasks of a round must end before the next round begins",
                escape_path(&path)
            )));
        }
        self.run(run, (round, share), None)
    }

    /// Runs all tasks that have no result, and maps the inputs. Returns `None` if it was stopped.
    pub(crate) fn complete(&self, run: &Run) -> Result<Option<Corpus>> {
        let mut corpus = None;
        for round in 0..ROUNDS {
            if round == LOADING_ROUNDS {
                corpus = Some(self.map()?);
            }
            let may_pair = match &corpus {
                Some(corpus) => !run.exceeds(corpus),
                None => self.catalog.may_decode_twice_as_many(),
            };
            let tasks = self.pending().skip_while(|task| task.0 < round);
            let tasks = tasks.take_while(|task| task.0 == round);
            // Another process may finish a task in the meantime.
            let work = |run: &Run, (round, share)| {
                let is_done = self.folder.result(round, share).exists();
                Ok(is_done || self.run(run, (round, share), corpus.as_ref())?)
            };
            if !run.each(tasks, may_pair, &work)? {
                return Ok(None);
            }
        }
        self.folder.tidy();
        Ok(corpus)
    }

    /// Passes on the stretches of a [complete](Self::complete) folder.
    pub(crate) fn collect(
        &self,
        run: &Run,
        corpus: &Corpus,
        visit: Visit<Stretch>,
    ) -> Result<Coverage> {
        let last = &Results::new(self.results(ROUNDS - 1));
        let coverage = run.search(corpus, Course::OneLength, 0.0..1.0, |search| {
            by_width!(corpus.symbol_bytes(), S => {
                let sides = [corpus.first(), corpus.last()].map(documents::<S>);
                search.utf8(corpus.splits_characters()).collect_tasks(&self.copies.divided(&sides), self.shares, last, visit)
            })
        });
        coverage.map_err(|error| self.explain(error, ROUNDS - 1))
    }

    fn results(&self, round: usize) -> Vec<PathBuf> {
        (0..self.shares).map(|share| self.folder.result(round, share)).collect()
    }

    fn map(&self) -> Result<Corpus> {
        self.catalog.map_shares(&self.results(0), &self.results(1))
    }

    fn run(
        &self,
        run: &Run,
        (round, share): (usize, usize),
        corpus: Option<&Corpus>,
    ) -> Result<bool> {
        let shares = self.shares;
        let task =
            round.checked_sub(LOADING_ROUNDS).and_then(|round| Task::new(round, share, shares));
        self.folder.publish(&self.folder.result(round, share), |out| {
            let Some(task) = task else {
                let loaded = run.during(Phase::Reading(&self.catalog), || match round {
                    0 => self.catalog.decode_share(share, shares, out),
                    _ => self.catalog.encode_share(share, &self.results(0), out),
                });
                return loaded.map(|()| true);
            };
            let corpus = match corpus {
                Some(corpus) => corpus,
                None => &self.map()?,
            };
            let previous = &Results::new(self.results(round - 1));
            let done = |share| ((round - LOADING_ROUNDS) * shares + share) as f64 / (Task::ROUNDS * shares) as f64;
            let coverage = run.search(corpus, Course::OneLength, done(share)..done(share + 1), |search| {
                by_width!(corpus.symbol_bytes(), S => {
                    let sides = [corpus.first(), corpus.last()].map(documents::<S>);
                    search.utf8(corpus.splits_characters()).run_task(&self.copies.divided(&sides), task, previous, out)
                })
            });
            corpus.check_unchanged()?;
            Ok(coverage.map_err(|error| self.explain(error, round - 1))?.is_final)
        })
    }

    /// Adds advice to the error of a search that read the results of `round`.
    fn explain(&self, error: Error, round: usize) -> Error {
        match error.kind() {
            kind @ ErrorKind::Malformed => {
                Error::new(kind, format!("{error}; remove the files round-{round}-* and run again"))
                    .at(&self.folder.0)
            }
            // `open` has refused a budget that is too small, so a limit is the cause.
            kind @ ErrorKind::Memory => Error::new(
                kind,
                message!(
                    "out of memory; with {}, the system's limits must leave a budget of {LEAST_MEBIBYTES}MiB or more",
                    WORK_DIR
                ),
            ),
            _ => error,
        }
    }
}
