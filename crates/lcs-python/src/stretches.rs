//! Collects the stretches of a search, the scores of its documents, and its report.

use crate::answer::{Answer, Table, is_reversed};
use crate::details::Details;
use crate::numbering::{Numbering, range};
use crate::settings::Settings;
use crate::waiting::keyword;
use lcs_input::Side;
use lcs_jobs::{Covered, Error, Listener, Passage, Stretch, Stretches, Totals};
use lcs_report::Report;
use std::path::Path;

#[derive(Default)]
pub(crate) struct Scores {
    /// The length of each document and the fraction of it that is covered, as Python counts text.
    pub(crate) lengths: Vec<i64>,
    pub(crate) fractions: Vec<f64>,
    /// The fractions in the unit of the search, by which cleaned files judge a document.
    pub(crate) judged: Vec<f64>,
    /// Whether cleaned files mask the stretches, in place of cutting them.
    pub(crate) masks: bool,
    pub(crate) longest: Table,
    pub(crate) page: String,
}

struct Collector {
    /// Those of the reference and of the inputs.
    numberings: [Numbering; 2],
    table: Table,
    scores: Scores,
    counts_words: bool,
    /// What the stretches of the open document cover, as Python counts.
    covered: usize,
    report: Report,
}

pub(crate) fn collect(stretches: Stretches, settings: &Settings) -> Result<Answer, Error> {
    let scheme = stretches.catalog().scheme();
    // Only with earlier data does a last column tell on which side the source lies.
    let table = || {
        Table::new(
            6 + usize::from(settings.has_earlier),
            Details::new(scheme, settings.details, &["", "source_"]),
        )
    };
    let mut collector = Collector {
        numberings: Default::default(),
        table: table(),
        scores: Scores {
            masks: scheme.format().is_sequence(),
            longest: table(),
            ..Scores::default()
        },
        counts_words: scheme.has_words(),
        covered: 0,
        report: Report::new(&stretches, &settings.call),
    };
    let summary = stretches.run(&mut collector)?;
    let Collector { table, scores, report, .. } = collector;
    let scores = Scores { page: report.page(&summary, |note| note.worded(keyword)), ..scores };
    Ok(Answer { table, scores, notes: summary.notes })
}

fn add_row(
    table: &mut Table,
    [reference, inputs]: &[Numbering; 2],
    stretch: &Stretch,
) -> Result<(), Error> {
    let Stretch { at, source, is_source_in_reference, .. } = stretch;
    let (within, of_source) =
        (range(&at.location), if *is_source_in_reference { reference } else { inputs });
    table.details.push(&[at, source], || stretch.content())?;
    table.push(&[
        inputs.number(at),
        within.start,
        within.end,
        of_source.number(source),
        range(&source.location).start,
        is_reversed(source),
        (*is_source_in_reference).into(),
    ])
}

impl Listener for Collector {
    type Error = Error;

    fn reference(&mut self, side: &Side) {
        self.numberings[0].extend(side, |_| {});
    }

    fn documents(&mut self, side: &Side) {
        let Scores { lengths, fractions, judged, .. } = &mut self.scores;
        self.numberings[1].extend(side, |whole| lengths.push(range(&whole.location).len() as i64));
        [fractions, judged].into_iter().for_each(|column| column.resize(lengths.len(), 0.0));
    }

    fn stretch(&mut self, stretch: &Stretch) -> Result<(), Error> {
        self.covered += range(&stretch.at.location).len();
        add_row(&mut self.table, &self.numberings, stretch)
    }

    fn document(&mut self, found: &Covered) -> Result<(), Error> {
        let (number, scores) =
            (self.numberings[1].number(&found.stretches[0].at), &mut self.scores);
        let as_counted = std::mem::take(&mut self.covered) as f64 / scores.lengths[number] as f64;
        scores.judged[number] = found.fraction();
        scores.fractions[number] = if self.counts_words { found.fraction() } else { as_counted };
        found
            .longest
            .map_or(Ok(()), |longest| add_row(&mut scores.longest, &self.numberings, &longest))?;
        self.report.document(found)
    }

    fn file(&mut self, path: &Path, totals: Totals) -> Result<(), Error> {
        self.report.file(path, totals)
    }

    fn wants_details(&self) -> bool {
        true
    }

    fn repeated(&mut self, at: &Passage, content: &[u8], count: usize) {
        self.report.repeated(at, content, count);
    }
}
