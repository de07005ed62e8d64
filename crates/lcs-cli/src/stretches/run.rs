//! One run of `lcs overlap` or `lcs dedup`, from the flags to the last row.

use super::args::StretchFlags;
use super::report::Report;
use crate::failure::Failure;
use crate::flags::SideFlags;
use crate::session::{Ending, Session};
use crate::terminal;
use lcs_jobs::{Error, Job, Stretches};
use std::io::{self, IsTerminal};

/// Lists the stretches that `ask` asks for, once `configure` has added the subcommand's own flags. A
/// plot says `what` they are, and the `name` of their input.
pub(super) fn run(
    flags: &StretchFlags,
    sides: &SideFlags,
    [what, name]: [&str; 2],
    configure: impl FnOnce(Job) -> Job,
    ask: impl FnOnce(&Job) -> Result<Stretches, Error>,
) -> Result<Ending, Failure> {
    flags.check()?;
    let is_watched = io::stderr().is_terminal();
    let (session, job) =
        Session::start(&flags.search, (&flags.input, sides), "an input", is_watched)?;
    let job = job.min_length(flags.min_length.get()).whole_documents(flags.whole_documents);
    let job = configure(flags.work.apply(flags.cleaning.apply(flags.shape.apply(job))));
    let stretches = ask(&job)?;
    if flags.work.is_one_task() {
        let summary = stretches.for_each(|_| Ok::<_, Error>(()))?;
        return Ok(if summary.is_final { Ending::Found } else { Ending::Interrupted });
    }
    let scheme = stretches.catalog().scheme();
    let mut report = Report::start(flags, stretches.catalog())?;
    let summary = stretches.run(&mut report).inspect_err(|_| report.abandon())?;
    report.finish(
        &format!("{what}, in stretches of {} or more", flags.min_length),
        name,
        summary.is_final,
    )?;
    if is_watched && summary.is_final {
        terminal::say(&report.totals);
    }
    Ok(session.end(&summary, scheme))
}
