//! One run of either command, from the sources to the last row.

use super::args::StretchFlags;
use super::report::Report;
use super::rows::Found;
use crate::documents::{TempScratch, documents, strands};
use crate::failure::Failure;
use crate::forecast::{Goal, Workload};
use crate::progress::{self, Monitor};
use crate::session::{Ending, Session};
use crate::{signals, terminal};
use lcs_input::{Corpus, Source, Span, Word};
use lcs_tradeoff::{Coverage, Keep, Progress, Search, Stretch, Symbol};
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;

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
) -> Result<Ending, Failure> {
    flags.check()?;
    let is_watched = io::stderr().is_terminal();
    let session = Session::start(&flags.search, &flags.input, "an input", is_watched)?;
    let catalog = progress::while_reading(|| session.options.list(sides))?;
    session.remark(catalog.notes());
    let corpus = progress::while_reading(|| catalog.load())?;
    let mut report = Report::start(flags, &catalog)?;
    report.extend(corpus.last());

    let (search, budget) = session.search();
    let min_length = flags.min_length.get();
    let lens = [corpus.first().len(), corpus.last().len()];
    let monitor =
        Monitor::new(Workload { lens, budget, min_length, goal: Goal::Stretches }, session.start);
    let on_progress = |progress: &Progress| monitor.update(progress);
    let scratch = TempScratch::new(&session.options);
    let search = search
        .min_length(min_length)
        .strands(strands(&flags.input))
        .scratch(&scratch)
        .on_progress(&on_progress);
    let loading = session.start.elapsed();
    let coverage = find(job, search, &corpus, &mut |stretch| {
        let span = Span::new(stretch.at.batch, stretch.at.offset, stretch.len);
        let source = Span::new(stretch.source.batch, stretch.source.offset, min_length);
        let changed = || Failure::new("an input changed during the run; search a copy");
        report.push(&Found {
            at: corpus.last().locate(span).ok_or_else(changed)?,
            source: corpus.first().locate(source).ok_or_else(changed)?,
            is_reversed: stretch.is_reversed,
            content: if flags.text {
                corpus.last().content(span).ok_or_else(changed)?
            } else {
                &[]
            },
        })
    })?;

    let what = match job {
        Job::Overlap => "Shared with the reference",
        Job::Dedup(_) => "Repeated",
    };
    report.finish(
        &format!("{what}, in stretches of {min_length} or more"),
        name,
        coverage.is_final,
    )?;
    if is_watched && coverage.is_final {
        terminal::say(&report.totals);
    }
    session.print_statistics(&coverage.statistics, catalog.scheme().format(), budget, loading);
    Ok(Ending::new(coverage.is_final, report.totals.stretches > 0))
}

type Take<'a> = &'a mut dyn FnMut(Stretch) -> Result<(), Failure>;

fn find(job: Job, search: Search, corpus: &Corpus, take: Take) -> Result<Coverage, Failure> {
    match corpus.symbol_bytes() {
        1 => find_in::<u8>(job, search, corpus, take),
        2 => find_in::<u16>(job, search, corpus, take),
        4 => find_in::<u32>(job, search, corpus, take),
        _ => find_in::<u64>(job, search, corpus, take),
    }
}

fn find_in<S: Symbol + Word>(
    job: Job,
    search: Search,
    corpus: &Corpus,
    take: Take,
) -> Result<Coverage, Failure> {
    let mut taken = Ok(());
    let visit = |stretch| {
        taken = take(stretch);
        if taken.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let last = documents::<S>(corpus.last());
    let coverage = signals::cancellable(|| match job {
        Job::Overlap => search.overlap(&documents(corpus.first()), &last, visit),
        Job::Dedup(keep) => search.dedup(&last, keep, visit),
    });
    terminal::clear_status();
    taken?;
    corpus.check_unchanged()?;
    coverage.map_err(Failure::new)
}
