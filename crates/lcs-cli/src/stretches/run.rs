//! One run of `lcs overlap` or `lcs dedup`, from the sources to the last row.

use super::args::StretchFlags;
use super::report::Report;
use super::searcher::Searcher;
use crate::failure::Failure;
use crate::flags::SideFlags;
use crate::job::Job;
use crate::portions::{Ended, Finder};
use crate::session::{Ending, Session};
use crate::work::{Lend, Question, Work};
use crate::{progress, terminal};
use lcs_input::Source;
use std::io::{self, IsTerminal};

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
    let searcher = Searcher::new(flags, &session);
    let lend: Lend = &|share, run| searcher.lend(share, run);
    if let Some((work, task)) = work.as_ref().zip(flags.work.task()) {
        return Ok(Ending::new(work.run_one(task, lend)?, true));
    }
    let catalog = match &work {
        Some(work) => work.catalog.clone(),
        None => progress::while_reading(|| options.list(sides))?,
    };
    let mut report = Report::start(flags, &catalog)?;
    let cleaner = flags.cleaning.cleaner(&catalog).inspect_err(|_| report.abandon())?;
    session.remark(catalog.notes());
    let listing = session.start.elapsed();
    let finder = Finder { job, min_length, work: work.as_ref(), cleaner, lend };
    let Ended { is_final, statistics, tally } =
        finder.run(&catalog, &mut report).inspect_err(|_| report.abandon())?;

    let what = match job {
        Job::Overlap => "Shared with the reference",
        Job::Dedup(_) => "Repeated",
    };
    report.finish(
        &format!("{what}, in stretches of {} or more", flags.min_length),
        name,
        is_final,
    )?;
    if is_final {
        session.remark(&report.advice);
        session.remark_on_strands(catalog.scheme(), report.totals.stretches > 0);
    }
    if is_watched && is_final {
        terminal::say(&report.totals);
    }
    tally.iter().for_each(terminal::say);
    if let Some(statistics) = &statistics {
        session.print_statistics(statistics, catalog.scheme().format(), listing + report.loading);
    }
    Ok(Ending::new(is_final, report.totals.stretches > 0))
}
