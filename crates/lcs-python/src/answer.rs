//! Asks each question, and collects its rows as columns. `_results.py` names those.

use crate::details::{Details, too_large};
use crate::numbering::{Numbering, range};
use crate::settings::Settings;
use lcs_input::{Side, Strand};
use lcs_jobs::{
    By, Error, Job, Listener, Matches, Note, Passage, Question, Source, Stretch, Stretches,
};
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
    pub(crate) columns: Vec<Vec<i64>>,
    /// For stretches: the length of each document, and how much of it they cover.
    pub(crate) lengths: Vec<i64>,
    pub(crate) covered: Vec<i64>,
    /// The same two in the unit of the search, by which cleaned files judge a document.
    pub(crate) searched: Vec<[usize; 2]>,
    /// Whether cleaned files mask the stretches, in place of cutting them.
    pub(crate) masks: bool,
    pub(crate) details: Details,
    pub(crate) notes: Vec<Note>,
    reference: Numbering,
    documents: Numbering,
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
                Some(first) => job.overlap(first, last)?,
                None => job.dedup(last, settings.keep)?,
            };
            return if let Ask::Stretches = question {
                stretches(listed, settings)
            } else {
                pending(&listed)
            };
        }
    };
    matches(&job.compare(first.unwrap_or_default(), last, between)?, settings)
}

fn is_reversed(at: &Passage) -> usize {
    (at.location.strand() == Some(Strand::Reverse)).into()
}

/// Rows of files are compared in bytes, but Python counts characters.
fn length(at: &Passage, symbols: usize) -> usize {
    at.location.characters().map_or(symbols, |characters| characters.len())
}

fn matches(matches: &Matches, settings: &Settings) -> Result<Answer, Error> {
    let (mut answer, corpus) = (Answer::new(8), matches.corpus());
    answer.details = Details::new(corpus.scheme(), settings.details, &["a_", "b_"]);
    let [in_a, in_b] = [corpus.first(), corpus.last()].map(Numbering::of);
    let summary = matches.for_each(|found| {
        let (a, b, len) =
            (range(&found.a.location), range(&found.b.location), length(&found.b, found.len));
        let (a_document, b_document) = (in_a.number(&found.a), in_b.number(&found.b));
        let content = || matches.content(&found);
        answer.details.push(&[&found.a, &found.b], content)?;
        answer.push(&[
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
    Ok(Answer { notes: summary.notes, ..answer })
}

/// The last column is the length of the substring.
fn common(job: &Job, inputs: Vec<Source>, by: By, settings: &Settings) -> Result<Answer, Error> {
    let holders = job.common(inputs, by, settings.at_least)?;
    let (mut answer, numbering) = (Answer::new(6), Numbering::of(holders.corpus().last()));
    answer.details = Details::new(holders.corpus().scheme(), settings.details, &[""]);
    let summary = holders.for_each(|holder| {
        answer.details.push(&[&holder.at], || Ok(holder.content))?;
        let (at, within) = (&holder.at, range(&holder.at.location));
        let input = if by == By::Document { numbering.number(at) } else { at.file };
        answer.push(&[
            input,
            numbering.number(at),
            within.start,
            within.end,
            is_reversed(at),
            length(at, holder.len),
        ])
    })?;
    Ok(Answer { notes: summary.notes, ..answer })
}

fn stretches(stretches: Stretches, settings: &Settings) -> Result<Answer, Error> {
    let (mut answer, scheme) = (Answer::new(6), stretches.catalog().scheme());
    answer.details = Details::new(scheme, settings.details, &["", "source_"]);
    answer.masks = scheme.format().is_sequence();
    let summary = stretches.run(&mut answer)?;
    Ok(Answer { notes: summary.notes, ..answer })
}

fn pending(stretches: &Stretches) -> Result<Answer, Error> {
    let mut answer = Answer::new(2);
    stretches.pending().try_for_each(|(round, share)| answer.push(&[round, share])).map(|()| answer)
}

impl Answer {
    fn new(columns: usize) -> Self {
        Self { columns: vec![Vec::new(); columns], ..Self::default() }
    }

    /// Fails where a plain `push` would end Python's process.
    fn push(&mut self, row: &[usize]) -> Result<(), Error> {
        for (column, &value) in self.columns.iter_mut().zip(row) {
            column.try_reserve(1).map_err(too_large)?;
            column.push(value as i64);
        }
        Ok(())
    }
}

impl Listener for Answer {
    type Error = Error;

    fn reference(&mut self, side: &Side) {
        self.reference.extend(side, |_| {});
    }

    fn documents(&mut self, side: &Side) {
        self.documents.extend(side, |whole| {
            self.lengths.push(range(&whole.location).len() as i64);
            self.searched.push([whole.document_len, 0]);
        });
        self.covered.resize(self.lengths.len(), 0);
    }

    fn stretch(&mut self, stretch: &Stretch) -> Result<(), Error> {
        let Stretch { at, source, .. } = stretch;
        self.details.push(&[at, source], || stretch.content())?;
        let (document, within) = (self.documents.number(at), range(&at.location));
        self.covered[document] += within.len() as i64;
        self.searched[document][1] += stretch.len();
        let (source_document, source_start) =
            (self.reference.number(source), range(&source.location).start);
        self.push(&[
            document,
            within.start,
            within.end,
            source_document,
            source_start,
            is_reversed(source),
        ])
    }
}
