//! Overlap and deduplication. A row is `document`, `start`, `end`, `source_document`, `source_start`
//! and `reverse`.

use super::call::{Answer, Call};
use super::documents::{Numbering, range};
use crate::error::Error;
use crate::job::Job;
use crate::portions::{Finder, Found, Listener};
use crate::work::{Question, Work};
use lcs_input::{Corpus, Side, Source};
use lcs_tradeoff::Keep;

struct Table {
    /// While the search runs, its `fractions` hold covered lengths. They are divided at the end.
    answer: Answer,
    reference: Numbering,
    documents: Numbering,
}

impl Listener for Table {
    type Error = Error;

    fn warn(&mut self, warning: String) {
        self.answer.warnings.push(warning);
    }

    fn reference(&mut self, side: &Side) {
        self.reference.extend(side, |_| {});
    }

    fn documents(&mut self, side: &Side) {
        let Answer { lengths, fractions, .. } = &mut self.answer;
        self.documents.extend(side, |whole| lengths.push(range(&whole.location).len() as i64));
        fractions.resize(lengths.len(), 0.0);
    }

    fn stretch(&mut self, _: &Corpus, found: &Found) -> Result<(), Error> {
        let Found { at, source, is_reversed, .. } = found;
        let (document, within) = (self.documents.number(at), range(&at.location));
        self.answer.fractions[document] += within.len() as f64;
        self.answer.push(&[
            document,
            within.start,
            within.end,
            self.reference.number(source),
            range(&source.location).start,
            (*is_reversed).into(),
        ])
    }
}

impl Call<'_> {
    /// The stretches of the second side that occur in the first, or those that repeat within one side.
    pub fn stretches(&self, mut sides: Vec<Vec<Source>>) -> Result<Answer, Error> {
        let (job, work) = (self.job(sides.len()), self.work(&mut sides)?);
        let catalog =
            work.as_ref().map_or_else(|| self.list(sides), |work| Ok(work.catalog.clone()))?;
        let finder = Finder {
            job,
            min_length: self.settings.min_length(),
            work: work.as_ref(),
            cleaner: self.settings.cleaning.cleaner(&catalog)?,
            lend: &|share, run| self.search(share, run),
        };
        let mut table = Table {
            answer: Answer::new(6, catalog.notes()),
            reference: Numbering::default(),
            documents: Numbering::default(),
        };
        finder.run(&catalog, &mut table)?;
        let Answer { fractions, lengths, .. } = &mut table.answer;
        fractions
            .iter_mut()
            .zip(lengths)
            .for_each(|(covered, len)| *covered /= (*len).max(1) as f64);
        Ok(table.answer)
    }

    /// Runs the task of `--round` and `--share`, for which the sides may be empty. Without those flags
    /// it sets up `--work-dir`, and gives the `round` and the `share` of each task that remains.
    pub fn tasks(&self, mut sides: Vec<Vec<Source>>) -> Result<Answer, Error> {
        let work =
            self.work(&mut sides)?.ok_or_else(|| Error::invalid("tasks need a --work-dir"))?;
        let mut answer = Answer::new(2, &[]);
        match self.settings.work.task() {
            Some(task) => _ = work.run_one(task, &|share, run| self.search(share, run))?,
            None => {
                // A fault in these flags should not wait for the last task.
                self.settings.cleaning.cleaner(&work.catalog)?;
                work.pending().try_for_each(|(round, share)| answer.push(&[round, share]))?;
            }
        }
        Ok(answer)
    }

    fn work(&self, sides: &mut Vec<Vec<Source>>) -> Result<Option<Work>, Error> {
        let Self { settings, options, .. } = self;
        let (job, min_length) = (self.job(sides.len()), settings.min_length());
        Work::open(
            &settings.work,
            &Question { job, min_length, search: &settings.search, options },
            sides,
        )
    }

    fn job(&self, sides: usize) -> Job {
        match (sides, &self.settings.keep[..]) {
            (2, _) => Job::Overlap,
            (_, "first") => Job::Dedup(Keep::First),
            _ => Job::Dedup(Keep::None),
        }
    }
}
