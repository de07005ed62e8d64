//! One run of either command, from the sources to the last row.

use super::args::StretchFlags;
use super::report::Report;
use super::rows::Found;
use crate::documents::{TempScratch, by_width, documents, span, strands};
use crate::failure::{Failure, until_failure};
use crate::flags::SideFlags;
use crate::forecast::{Goal, Workload};
use crate::progress::{self, Monitor};
use crate::session::{Ending, Session};
use crate::{signals, terminal};
use lcs_input::{Corpus, Note, Passage, Portions, Source, Span, Union};
use lcs_tradeoff::{Coverage, Keep, Progress, Search, Statistics, Stretch};
use std::io::{self, IsTerminal};
use std::ops::Range;
use std::time::{Duration, Instant};

#[derive(Clone, Copy)]
pub(super) enum Job {
    Overlap,
    Dedup(Keep),
}

/// Lists the stretches of the last of `sides`, which goes by `name`.
pub(super) fn run(
    job: Job,
    sides: Vec<Vec<Source>>,
    name: &str,
    flags: &StretchFlags,
    side_flags: &SideFlags,
) -> Result<Ending, Failure> {
    flags.check()?;
    let is_watched = io::stderr().is_terminal();
    let session =
        Session::start(&flags.search, (&flags.input, side_flags), "an input", is_watched)?;
    let catalog = progress::while_reading(|| session.options.list(sides))?;
    session.remark(catalog.notes());
    let report = Report::start(flags, &catalog)?;
    let loading = session.start.elapsed();
    let mut run = Run {
        job,
        flags,
        session: &session,
        report,
        union: None,
        advice: (0, None),
        statistics: None,
        loading,
    };
    let is_final = run.search_all(catalog.portions()).inspect_err(|_| run.report.abandon())?;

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
        let mut monitor = None;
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
            let monitor = monitor.get_or_insert_with(|| self.monitor(&corpus));
            let is_final = self.search(&corpus, monitor, portions.share())?;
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

    fn monitor(&self, corpus: &Corpus) -> Monitor {
        let (lens, budget) = ([corpus.first().len(), corpus.last().len()], self.session.search().1);
        let workload = Workload {
            lens,
            budget,
            min_length: self.flags.min_length.get(),
            goal: Goal::Stretches,
        };
        Monitor::new(workload, self.session.start)
    }

    /// Searches one portion, which is this `share` of the work.
    fn search(
        &mut self,
        corpus: &Corpus,
        monitor: &Monitor,
        share: Range<f64>,
    ) -> Result<bool, Failure> {
        let on_progress = |progress: &Progress| {
            let mut overall = *progress;
            overall.fraction = share.start + progress.fraction * (share.end - share.start);
            monitor.update(&overall);
        };
        let (min_length, scratch) =
            (self.flags.min_length.get(), TempScratch::new(&self.session.options));
        let search =
            self.session.search().0.min_length(min_length).strands(strands(&self.flags.input));
        let search = search.scratch(&scratch).on_progress(&on_progress);
        let Coverage { is_final, statistics, .. } =
            find(self.job, search, corpus, &mut |stretch| {
                let (span, source) =
                    (span(stretch.at, stretch.len), span(stretch.source, min_length));
                let source = corpus.first().locate(source).ok_or_else(Failure::changed)?;
                match &mut self.union {
                    Some(union) => Ok(union.add(corpus, span, &source, stretch.is_reversed)?),
                    None => self.take(corpus, span, source, stretch.is_reversed),
                }
            })?;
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

type Take<'a> = &'a mut dyn FnMut(Stretch) -> Result<(), Failure>;

fn find(job: Job, search: Search, corpus: &Corpus, take: Take) -> Result<Coverage, Failure> {
    let coverage = signals::cancellable(|| {
        until_failure(take, |visit| {
            by_width!(corpus.symbol_bytes(), S => match (job, documents::<S>(corpus.last())) {
                (Job::Overlap, last) => search.overlap(&documents(corpus.first()), &last, visit),
                (Job::Dedup(keep), last) => search.dedup(&last, keep, visit),
            })
        })
    });
    terminal::clear_status();
    let coverage = coverage?;
    corpus.check_unchanged()?;
    coverage.map_err(Failure::new)
}
