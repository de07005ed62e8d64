//! Overlap and deduplication. A row is `document`, `start`, `end`, `source_document`, `source_start`
//! and `reverse`.

use super::call::{Answer, Call};
use super::documents::{Numbering, range};
use crate::documents::span;
use crate::error::Error;
use crate::failure::until_failure;
use crate::job::{Job, Step};
use crate::work::{Question, Work};
use lcs_input::{Cleaner, Corpus, Passage, Portions, Source, Span, Union};
use lcs_tradeoff::{Keep, Stretch};

struct Table {
    answer: Answer,
    numberings: [Numbering; 2],
    cleaner: Option<Cleaner>,
}

impl Table {
    fn push(
        &mut self,
        corpus: &Corpus,
        span: Span,
        source: &Passage,
        is_reversed: bool,
    ) -> Result<(), Error> {
        let at = corpus.last().locate(span).ok_or_else(Error::changed)?;
        let (document, within) = (self.numberings[1].number(&at), range(&at.location));
        // A short stretch may hold no whole character.
        if within.is_empty() {
            return Ok(());
        }
        self.cleaner.iter_mut().try_for_each(|cleaner| cleaner.mark(&at))?;
        self.answer.fractions[document] += within.len() as f64;
        let (source, source_start) =
            (self.numberings[0].number(source), range(&source.location).start);
        self.answer.push(&[
            document,
            within.start,
            within.end,
            source,
            source_start,
            is_reversed.into(),
        ])
    }
}

impl Call<'_> {
    /// The stretches of the second side that occur in the first, or those that repeat within one side.
    pub fn stretches(&self, mut sides: Vec<Vec<Source>>) -> Result<Answer, Error> {
        let (job, work) = (self.job(sides.len()), self.work(&mut sides)?);
        let catalog =
            work.as_ref().map_or_else(|| self.list(sides), |work| Ok(work.catalog.clone()))?;
        let cleaner = self.settings.cleaning.cleaner(&catalog)?;
        let answer = Answer::new(6, catalog.notes());
        let mut table = Table { answer, numberings: Default::default(), cleaner };
        let mut portions =
            match work.as_ref().map(|work| work.complete(&|share, run| self.search(share, run))) {
                None => catalog.portions(),
                Some(corpus) => match corpus? {
                    Some(corpus) => Portions::from(corpus),
                    None => return Ok(table.answer),
                },
            };
        let mut union = None;
        while let Some(corpus) = portions.next().transpose()? {
            let Table { answer, numberings: [first, last], .. } = &mut table;
            first.extend(corpus.first(), |_| {});
            last.extend(corpus.last(), |whole| {
                answer.lengths.push(range(&whole.location).len() as i64)
            });
            answer.fractions.resize(answer.lengths.len(), 0.0);
            if portions.divides_reference() {
                union.get_or_insert_with(|| Union::new(&corpus));
            }
            let mut take = |Stretch { at, len, source, is_reversed, .. }| {
                let source = span(source, self.settings.min_length());
                let source = corpus.first().locate(source).ok_or_else(Error::changed)?;
                let span = span(at, len);
                match &mut union {
                    Some(union) => Ok(union.add(&corpus, span, &source, is_reversed)?),
                    None => table.push(&corpus, span, &source, is_reversed),
                }
            };
            self.search(portions.share(), |search| {
                until_failure(&mut take, |visit| match &work {
                    Some(work) => work.collect(search, &corpus, visit),
                    None => job.run(search, &corpus, Step::Find(visit)),
                })
            })??;
            if self.watch.is_cancelled() {
                break;
            }
            corpus.check_unchanged()?;
            if let Some(union) = &mut union {
                union.end_portion(&corpus)?;
                if !portions.is_done() {
                    continue;
                }
                for (span, source, is_reversed) in union.stretches(&corpus) {
                    table.push(&corpus, span, &source, is_reversed)?;
                }
            }
            table.cleaner.as_mut().map(|cleaner| cleaner.write(corpus)).transpose()?;
        }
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
