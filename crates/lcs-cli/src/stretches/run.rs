//! One run of `lcs overlap` or `lcs dedup`, from the flags to the last row.

use super::args::StretchFlags;
use super::outputs::Outputs;
use crate::failure::Failure;
use crate::flags::SideFlags;
use crate::session::{Ending, Session};
use crate::{terminal, usage};
use lcs_jobs::{Error, Job, Stretches, Summary, Totals};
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
    let job = job
        .min_length(flags.min_length.get())
        .whole_documents(flags.whole_documents)
        .longest(flags.longest);
    let job = configure(flags.work.apply(flags.cleaning.apply(flags.shape.apply(job))));
    let stretches = ask(&job)?;
    if flags.work.is_one_task() {
        let summary = stretches.for_each(|_| Ok::<_, Error>(()))?;
        return Ok(if summary.is_final { Ending::Found } else { Ending::Interrupted });
    }
    let scheme = stretches.catalog().scheme();
    let mut outputs = Outputs::start(flags, &stretches, &usage::command_line())?;
    let summary = stretches.run(&mut outputs).inspect_err(|_| outputs.abandon())?;
    outputs.finish(
        [&format!("{what}, in stretches of {} or more", flags.min_length), name],
        &summary,
    )?;
    if is_watched && summary.is_final {
        terminal::say(totals(&summary, scheme.length_unit()));
    }
    Ok(session.end(&summary, scheme))
}

fn totals(&Summary { count, totals, .. }: &Summary, unit: &str) -> String {
    let (Totals { covered, len, touched, documents, .. }, percent) =
        (totals, 100.0 * totals.fraction());
    let cover = if count == 1 { "stretch covers" } else { "stretches cover" };
    let within = if documents > 1 {
        format!(", in {touched} of {documents} documents")
    } else {
        String::new()
    };
    format!("{count} {cover} {covered} of {len} {unit}s ({percent:.2}%){within}")
}
