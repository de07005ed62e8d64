//! One run of either command, from the sources to the last row.

use super::args::StretchFlags;
use super::report::Report;
use super::rows::Found;
use super::searcher::Searcher;
use crate::documents::span;
use crate::failure::{Failure, until_failure};
use crate::flags::SideFlags;
use crate::job::{Job, Step};
use crate::session::{Ending, Session};
use crate::work::{Question, Work};
use crate::{progress, terminal};
use lcs_input::{Corpus, Note, Passage, Portions, Source, Span, Union};
use lcs_tradeoff::{Coverage, Statistics, Stretch};
use std::io::{self, IsTerminal};
use std::ops::Range;
use std::time::{Duration, Instant};

/// Lists the stretches of the last of `sides`, which goes by `name`.
pub(super) fn run(
    job: Job,
    mut sides: Vec<Vec<Source>>,
    name: &str,
    flags: &StretchFlags,
    side_flags: &SideFlags,
) -> Result<Ending, Failure> {
    flags.check()?;
    let is_watched = io::stderr().is_terminal();
    let session =
        Session::start(&flags.search, (&flags.input, side_flags), "an input", is_watched)?;
    let (min_length, options) = (flags.min_length.get(), &session.options);
    let question = Question { job, min_length, search: &flags.search, options };
    let work = progress::while_reading(|| Work::open(&flags.work, &question, &mut sides))?;
    let for_tasks =
        |work: &Work| Searcher::new(flags, &session, [work.catalog.stored_bytes() as usize; 2]);
    if let Some((work, task)) = work.as_ref().zip(flags.work.task()) {
        let searcher = for_tasks(work);
        return Ok(Ending::new(work.run_one(task, &|share, run| searcher.lend(share, run))?, true));
    }
    let catalog = match &work {
        Some(work) => work.catalog.clone(),
        None => progress::while_reading(|| options.list(sides))?,
    };
    session.remark(catalog.notes());
    let report = Report::start(flags, &catalog)?;
    let loading = session.start.elapsed();
    let mut run = Run {
        job,
        work: work.as_ref(),
        flags,
        session: &session,
        report,
        union: None,
        advice: (0, None),
        statistics: None,
        loading,
    };
    let portions = work.as_ref().map_or(Ok(Some(catalog.portions())), |work| {
        let searcher = for_tasks(work);
        Ok(work.complete(&|share, run| searcher.lend(share, run))?.map(Portions::from))
    });
    let is_final = portions
        .and_then(|portions| portions.map_or(Ok(false), |portions| run.search_all(portions)))
        .inspect_err(|_| run.report.abandon())?;

    let what = match job {
        Job::Overlap => "Shared with the reference",
        Job::Dedup(_) => "Repeated",
    };
    run.report.finish(
        &format!("{what}, in stretches of {} or more", flags.min_length),
        name,
        is_final,
    )?;
    if is_final {
        session.remark(&run.advice.1);
        session.remark_on_strands(catalog.scheme());
    }
    if is_watched && is_final {
        terminal::say(&run.report.totals);
    }
    if let Some(statistics) = &run.statistics {
        session.print_statistics(
            statistics,
            catalog.scheme().format(),
            session.search().1,
            run.loading,
        );
    }
    Ok(Ending::new(is_final, run.report.totals.stretches > 0))
}

struct Run<'a> {
    job: Job,
    /// Its tasks are done, and it has the stretches.
    work: Option<&'a Work>,
    flags: &'a StretchFlags,
    session: &'a Session<'a>,
    report: Report<'a>,
    /// Holds the stretches back while the reference comes in portions.
    union: Option<Union>,
    /// The length of the longest stretch, and what it suggests.
    advice: (usize, Option<Note>),
    /// Those of the portion that took the most memory.
    statistics: Option<Statistics>,
    loading: Duration,
}

impl Run<'_> {
    /// Returns whether the answer is final.
    fn search_all(&mut self, mut portions: Portions) -> Result<bool, Failure> {
        let mut searcher = None;
        loop {
            let start = Instant::now();
            let Some(corpus) = progress::while_reading(|| portions.next()).transpose()? else {
                return Ok(true);
            };
            self.loading += start.elapsed();
            if self.union.is_none() {
                self.report.extend(corpus.last());
                self.union = portions.divides_reference().then(|| Union::new(&corpus));
            }
            let lens = [corpus.first().len(), corpus.last().len()];
            let searcher =
                searcher.get_or_insert_with(|| Searcher::new(self.flags, self.session, lens));
            let is_final = self.search(&corpus, searcher, portions.share())?;
            if let Some(union) = &mut self.union {
                union.end_portion(&corpus)?;
                if is_final && !portions.is_done() {
                    continue;
                }
            }
            if let Some(union) = self.union.take() {
                let mut stretches = union.stretches(&corpus);
                stretches.try_for_each(|(span, source, is_reversed)| {
                    self.take(&corpus, span, source, is_reversed)
                })?;
                corpus.check_unchanged()?;
            }
            if !is_final {
                return Ok(false);
            }
            self.report.complete(corpus)?;
        }
    }

    /// Searches one portion, which is this `share` of the work.
    fn search(
        &mut self,
        corpus: &Corpus,
        searcher: &Searcher,
        share: Range<f64>,
    ) -> Result<bool, Failure> {
        let (job, work, min_length) = (self.job, self.work, self.flags.min_length.get());
        let take = &mut |stretch: Stretch| {
            let (span, source) = (span(stretch.at, stretch.len), span(stretch.source, min_length));
            let source = corpus.first().locate(source).ok_or_else(Failure::changed)?;
            match &mut self.union {
                Some(union) => Ok(union.add(corpus, span, &source, stretch.is_reversed)?),
                None => self.take(corpus, span, source, stretch.is_reversed),
            }
        };
        let coverage = searcher.lend(share, |search| {
            until_failure(take, |visit| match work {
                Some(work) => work.collect(search, corpus, visit),
                None => job.run(search, corpus, Step::Find(visit)),
            })
        })?;
        corpus.check_unchanged()?;
        let Coverage { is_final, statistics, .. } = coverage.map_err(Failure::new)?;
        if self.statistics.as_ref().is_none_or(|most| most.peak_bytes < statistics.peak_bytes) {
            self.statistics = Some(statistics);
        }
        Ok(is_final)
    }

    fn take(
        &mut self,
        corpus: &Corpus,
        span: Span,
        source: Passage,
        is_reversed: bool,
    ) -> Result<(), Failure> {
        let at = corpus.last().locate(span).ok_or_else(Failure::changed)?;
        let content = if self.flags.text {
            corpus.last().content(span).ok_or_else(Failure::changed)?
        } else {
            &[]
        };
        let found = Found { at, source, is_reversed, content };
        if found.len() > self.advice.0 {
            self.advice = (found.len(), corpus.advice(span));
        }
        // A short stretch may hold no whole character.
        if found.len() == 0 { Ok(()) } else { self.report.push(&found) }
    }
}
