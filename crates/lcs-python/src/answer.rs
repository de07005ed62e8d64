//! Asks each question, and collects its rows as columns. `_results.py` names those.

use crate::details::{Details, too_large};
use crate::numbering::{Numbering, range};
use crate::settings::Settings;
use crate::stretches::{self, Scores};
use lcs_input::{Scheme, Strand};
use lcs_jobs::{By, Error, Job, Matches, Note, Passage, Question, Source, Stretches};
use pyo3::pyclass;

#[pyclass(frozen, eq, from_py_object, rename_all = "SCREAMING_SNAKE_CASE")]
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ask {
    Longest,
    Matches,
    Top,
    Repeat,
    AllRepeats,
    CommonToFiles,
    CommonToDocuments,
    Stretches,
    /// Sets up a work folder, and gives the round and the share of each task that remains.
    PendingTasks,
}

#[derive(Default)]
pub(crate) struct Answer {
    pub(crate) table: Table,
    pub(crate) scores: Scores,
    pub(crate) notes: Vec<Note>,
}

#[derive(Default)]
pub(crate) struct Table {
    pub(crate) columns: Vec<Vec<i64>>,
    pub(crate) details: Details,
}

pub(crate) fn ask(
    question: Ask,
    job: Job,
    settings: &Settings,
    mut sides: Vec<Vec<Source>>,
) -> Result<Answer, Error> {
    let (last, first) = (sides.pop().unwrap_or_default(), sides.pop());
    let is_plain = matches!((question, settings.only), (Ask::Longest, _) | (Ask::Matches, None));
    let job = job.read_pairs(is_plain);
    let between = match question {
        Ask::Longest => Question::Longest,
        Ask::Matches => settings.only.map_or(Question::All, Question::Only),
        Ask::Top => Question::Top(settings.count),
        Ask::Repeat => return matches(&job.repeat(last)?, settings),
        Ask::AllRepeats => return matches(&job.all_repeats(last)?, settings),
        Ask::CommonToFiles => return common(&job, last, By::File, settings),
        Ask::CommonToDocuments => return common(&job, last, By::Document, settings),
        Ask::Stretches | Ask::PendingTasks => {
            let listed = match first {
                Some(first) if settings.has_earlier => {
                    job.dedup_against(first, last, settings.keep)?
                }
                Some(first) => job.overlap(first, last)?,
                None => job.dedup(last, settings.keep)?,
            };
            return if let Ask::Stretches = question {
                stretches::collect(listed, settings)
            } else {
                pending(&listed)
            };
        }
    };
    matches(&job.compare(first.unwrap_or_default(), last, between)?, settings)
}

pub(crate) fn is_reversed(at: &Passage) -> usize {
    (at.location.strand() == Some(Strand::Reverse)).into()
}

/// Rows of files are compared in bytes, but Python counts characters.
fn length(scheme: Scheme, at: &Passage, symbols: usize) -> usize {
    at.location
        .characters()
        .filter(|_| !scheme.has_words())
        .map_or(symbols, |characters| characters.len())
}

fn matches(matches: &Matches, settings: &Settings) -> Result<Answer, Error> {
    let (corpus, scheme) = (matches.corpus(), matches.corpus().scheme());
    let mut table = Table::new(8, Details::new(scheme, settings.details, &["a_", "b_"]));
    let [in_a, in_b] = [corpus.first(), corpus.last()].map(Numbering::of);
    let summary = matches.for_each(|found| {
        let (a, b, len) = (
            range(&found.a.location),
            range(&found.b.location),
            length(scheme, &found.b, found.len),
        );
        let (a_document, b_document) = (in_a.number(&found.a), in_b.number(&found.b));
        let content = || matches.content(&found);
        table.details.push(&[&found.a, &found.b], content)?;
        table.push(&[
            a.start,
            b.start,
            len,
            a_document,
            b_document,
            a.end,
            b.end,
            is_reversed(&found.b),
        ])
    })?;
    Ok(Answer { table, notes: summary.notes, ..Answer::default() })
}

/// The last column is the length of the substring.
fn common(job: &Job, inputs: Vec<Source>, by: By, settings: &Settings) -> Result<Answer, Error> {
    let holders = job.common(inputs, by, settings.at_least)?;
    let (numbering, scheme) = (Numbering::of(holders.corpus().last()), holders.corpus().scheme());
    let mut table = Table::new(6, Details::new(scheme, settings.details, &[""]));
    let summary = holders.for_each(|holder| {
        table.details.push(&[&holder.at], || Ok(holder.content))?;
        let (at, within) = (&holder.at, range(&holder.at.location));
        let input = if by == By::Document { numbering.number(at) } else { at.file };
        table.push(&[
            input,
            numbering.number(at),
            within.start,
            within.end,
            is_reversed(at),
            length(scheme, at, holder.len),
        ])
    })?;
    Ok(Answer { table, notes: summary.notes, ..Answer::default() })
}

fn pending(stretches: &Stretches) -> Result<Answer, Error> {
    let mut table = Table::new(2, Details::default());
    stretches.pending().try_for_each(|(round, share)| table.push(&[round, share]))?;
    Ok(Answer { table, ..Answer::default() })
}

impl Table {
    pub(crate) fn new(columns: usize, details: Details) -> Self {
        Self { columns: vec![Vec::new(); columns], details }
    }

    /// Takes a value for each column, and ignores any more. Fails where a plain `push` would end Python's
    /// process.
    pub(crate) fn push(&mut self, row: &[usize]) -> Result<(), Error> {
        for (column, &value) in self.columns.iter_mut().zip(row) {
            column.try_reserve(1).map_err(too_large)?;
            column.push(value as i64);
        }
        Ok(())
    }
}
