//! The two rounds that write cleaned files. The first has one task, which saves all stretches in order.
//! In the second, each share writes its own files.
//!
//! One search may be cleaned in several ways, so the names of these results tell the way.

use std::path::{self, PathBuf};

use lcs_input::{Cleaner, Corpus};
use lcs_store::{Error, Result, message};

use super::tasks::missing;
use super::{Round, WorkFolder, manifest};
use crate::run::Run;
use crate::setting::OUTPUT;
use crate::{Job, Phase};

const SAVING_TASK: (Round, usize) = (Round::SAVE, 0);

impl WorkFolder {
    /// Where the result of a task goes, if the job cleans.
    fn cleaning_result(&self, job: &Job, (round, share): (Round, usize)) -> Option<PathBuf> {
        let (folder, cleaning) = job.output.as_ref()?;
        let folder: PathBuf = path::absolute(folder).ok()?.components().collect();
        let way =
            manifest::hash(&format!("{:?}", (folder, cleaning, job.whole_documents, job.shape)));
        Some(self.folder.0.join(format!("round-{round}-share-{share}-{way}")))
    }

    pub(crate) fn pending_cleaning(&self, job: &Job) -> impl Iterator<Item = (Round, usize)> {
        let tasks =
            [SAVING_TASK].into_iter().chain((0..self.shares).map(|share| (Round::WRITE, share)));
        tasks.filter(|&task| self.cleaning_result(job, task).is_some_and(|path| !path.exists()))
    }

    /// Runs one task of these rounds. `mark_all` gives a cleaner with all stretches of the corpus.
    /// Returns false if it was stopped.
    pub(crate) fn run_cleaning(
        &self,
        run: &Run,
        task @ (round, share): (Round, usize),
        mark_all: impl FnOnce(Corpus) -> Result<Option<Cleaner>>,
    ) -> Result<bool> {
        let [saved, own] = [SAVING_TASK, task].map(|task| self.cleaning_result(run.job, task));
        let Some(((folder, cleaning), (saved, own))) = run.job.output.as_ref().zip(saved.zip(own))
        else {
            return Err(Error::options(message!(
                "round {round} writes cleaned files; add {}",
                OUTPUT
            )));
        };
        if round == Round::SAVE && share > 0 || self.folder.holds(&own) {
            return Ok(true);
        }
        if round == Round::WRITE {
            if !self.folder.holds(&saved) {
                return Err(missing(&saved));
            }
            return self.folder.publish(&own, |receipt| {
                let write = || {
                    Cleaner::write_share(
                        &self.catalog,
                        (folder, *cleaning),
                        &saved,
                        (share, self.shares),
                        receipt,
                    )
                };
                run.during(Phase::Cleaning(&self.catalog), write).map(|()| true)
            });
        }
        if let Some((round, _)) = self.pending(run).next() {
            self.require(round)?;
        }
        let Some(mut cleaner) = self.complete(run)?.map(mark_all).transpose()?.flatten() else {
            return Ok(false);
        };
        self.folder.publish(&own, |out| cleaner.save(out).map(|()| true))
    }

    /// Tells `cleaner` which files tasks have written.
    pub(crate) fn accept_receipts(&self, job: &Job, cleaner: &mut Cleaner) -> Result<()> {
        let receipts =
            (0..self.shares).filter_map(|share| self.cleaning_result(job, (Round::WRITE, share)));
        receipts.filter(|receipt| receipt.exists()).try_for_each(|receipt| cleaner.accept(&receipt))
    }
}
