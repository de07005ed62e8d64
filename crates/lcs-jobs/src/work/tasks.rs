//! Runs the tasks of a work folder, and collects their stretches.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use lcs_input::{Catalog, Corpus};
use lcs_store::{Error, ErrorKind, Result, by_width, escape_path, message};
use lcs_tradeoff::{Coverage, Stretch, Task};

use super::folder::{Folder, Results, Written};
use super::lanes;
use super::round::{ROUND_NAMES, Round, Way};
use crate::Phase;
use crate::run::{Course, Run, Visit};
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

pub(super) fn missing(path: &Path) -> Error {
    Error::options(format!(
        "{} is missing; all tasks of a round must end before the next round begins",
        escape_path(path)
    ))
}

fn way_for(exceeds_cache: bool) -> Way {
    if exceeds_cache { Way::InSteps } else { Way::Whole }
}

impl WorkFolder {
    /// The round and the share of each task of the search that has no result, in order.
    pub(crate) fn pending(&self, run: &Run) -> impl Iterator<Item = (Round, usize)> {
        let listing = self.folder.listing();
        let preferred = way_for(run.cache(self.catalog.estimate().0).is_some());
        Round::SEARCHING.into_iter().flat_map(move |main| {
            let way = self.folder.way(main).unwrap_or(preferred);
            let is_done = self.lacking(main, &listing).is_empty();
            let rounds = main.steps(way).iter().copied().chain([main]).filter(|_| !is_done);
            let tasks =
                |round| self.lacking(round, &listing).into_iter().map(move |at| (round, at));
            Vec::from_iter(rounds.flat_map(tasks))
        })
    }

    /// The shares of `round` that have no result.
    fn lacking(&self, round: Round, listing: &HashSet<PathBuf>) -> Vec<usize> {
        let lacks = |path: PathBuf| !listing.contains(&path) && !path.exists();
        (0..self.shares).filter(|&share| lacks(self.folder.result(round, share))).collect()
    }

    /// Fails unless all tasks of `round` have ended.
    pub(super) fn require(&self, round: Round) -> Result<()> {
        let lacking = self.lacking(round, &self.folder.listing());
        lacking.first().map_or(Ok(()), |&share| Err(missing(&self.folder.result(round, share))))
    }

    pub(crate) fn check_exists(&self, (round, share): (Round, usize)) -> Result<()> {
        if round.0 >= ROUND_NAMES.len() {
            return Err(Error::options(format!("there is no round {}", round.0)));
        } else if share >= self.shares {
            let shares = self.shares;
            let cause = message!("{} counts from 0, and each round has {shares} shares", SHARE);
            return Err(Error::options(cause));
        }
        Ok(())
    }

    /// Runs one task of the search, unless it has a result. Returns false if it was stopped.
    pub(crate) fn run_one(&self, run: &Run, (round, share): (Round, usize)) -> Result<bool> {
        if self.folder.result(round, share).exists() {
            return Ok(true);
        }
        // A script cannot know that this folder needs more than it asks for. So each task catches up,
        // from its own share on, and those that run side by side divide that work.
        let from_own = || (0..self.shares).map(|step| (share + step) % self.shares);
        let main = round.main();
        for earlier in Round::SEARCHING.into_iter().take_while(|&earlier| earlier != main) {
            let outdated = from_own().filter(|&share| self.folder.is_outdated(earlier, share));
            if !self.run_shares(run, (earlier, Way::Whole), outdated.collect(), None)? {
                return Ok(false);
            }
        }
        main.previous(Way::Whole).map_or(Ok(()), |before| self.require(before))?;
        let way = self.folder.choose_way(main, way_for(round != main))?;
        if round == main {
            return self.run_shares(run, (round, way), vec![share], None);
        } else if way == Way::Whole {
            return Ok(true);
        }
        round.previous(way).map_or(Ok(()), |before| self.require(before))?;
        self.run_tasks(run, (round, way), vec![share], None)
    }

    /// Runs all tasks that have no result, and maps the inputs. Returns `None` if it was stopped.
    pub(crate) fn complete(&self, run: &Run) -> Result<Option<Corpus>> {
        let (mut corpus, listing) = (None, self.folder.listing());
        for round in Round::SEARCHING {
            if round == Round::SELECT {
                corpus = Some(self.map()?);
            }
            let way = way_for(corpus.as_ref().is_some_and(|corpus| run.exceeds(corpus)));
            if !self.run_shares(
                run,
                (round, way),
                self.lacking(round, &listing),
                corpus.as_ref(),
            )? {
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
        let last = &Results::new(self.results(Round::CONFIRM));
        let coverage = run.search(corpus, Course::OneLength, 0.0..1.0, |search| {
            by_width!(corpus.symbol_bytes(), S => {
                let sides = self.copies.sides::<S>(corpus);
                search.collect_tasks(&self.copies.divided(&sides), self.shares, last, visit)
            })
        });
        coverage.map_err(|error| self.explain(error, Round::CONFIRM))
    }

    fn results(&self, round: Round) -> Vec<PathBuf> {
        (0..self.shares).map(|share| self.folder.result(round, share)).collect()
    }

    fn map(&self) -> Result<Corpus> {
        self.catalog.map_shares(&self.results(Round::DECODE), &self.results(Round::ENCODE))
    }

    /// Runs some `shares` of a round, after any steps that it still needs. It goes the `preferred` way,
    /// unless another is chosen.
    fn run_shares(
        &self,
        run: &Run,
        (round, preferred): (Round, Way),
        shares: Vec<usize>,
        corpus: Option<&Corpus>,
    ) -> Result<bool> {
        let Some(&first) = shares.first() else { return Ok(true) };
        let way = self.folder.choose_way(round, preferred)?;
        for &step in round.steps(way) {
            let mut lacking = self.lacking(step, &self.folder.listing());
            lacking.sort_by_key(|&share| share < first);
            if !self.run_tasks(run, (step, way), lacking, corpus)? {
                return Ok(false);
            }
        }
        self.run_tasks(run, (round, way), shares, corpus)
    }

    fn run_tasks(
        &self,
        run: &Run,
        (round, way): (Round, Way),
        own: Vec<usize>,
        corpus: Option<&Corpus>,
    ) -> Result<bool> {
        let (catalog, shares, before) = (&self.catalog, self.shares, round.previous(way));
        let needs_map = corpus.is_none() && !round.loads() && !own.is_empty();
        let mapped = needs_map.then(|| self.map()).transpose()?;
        let corpus = corpus.or(mapped.as_ref());
        let paths = before.map(|before| self.results(before)).unwrap_or_default();
        let previous = &Results::new(paths.clone());
        let may_pair = match corpus {
            Some(corpus) => !run.exceeds(corpus),
            None => catalog.may_decode_twice_as_many(),
        };
        lanes::run_all(run, own, may_pair, &|run, share| {
            let path = self.folder.result(round, share);
            // Another process may have finished it in the meantime.
            if path.exists() {
                return Ok(Some(Written::default()));
            }
            self.folder.write(&path, |out| {
                let Some((corpus, task)) = corpus.zip(round.task(way, share, shares)) else {
                    let loaded = run.during(Phase::Reading(catalog), || match round {
                        Round::DECODE => catalog.decode_share(share, shares, out),
                        _ => catalog.encode_share(share, &paths, out),
                    });
                    return loaded.map(|()| true);
                };
                let done = |share| round.fraction_before(way, share, shares);
                let coverage =
                    run.search(corpus, Course::OneLength, done(share)..done(share + 1), |search| {
                        by_width!(corpus.symbol_bytes(), S => {
                            let sides = self.copies.sides::<S>(corpus);
                            search.run_task(&self.copies.divided(&sides), task, previous, out)
                        })
                    });
                corpus.check_unchanged()?;
                Ok(coverage.map_err(|error| self.explain(error, before.unwrap_or(round)))?.is_final)
            })
        })
    }

    /// Adds advice to the error of a search that read the results of `round`.
    fn explain(&self, error: Error, round: Round) -> Error {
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
