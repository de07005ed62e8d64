//! Prints the answer of `lcs A B` or `lcs repeat`: one longest match, or a list.

use crate::failure::{Failure, ignore_closed_pipe};
use crate::output::{Form, Listing, Row, human};
use crate::plot::Dots;
use crate::terminal;
use lcs_jobs::{Error, Matches, Summary};
use std::io::{self, IsTerminal, Write};

/// A list this long is more than anyone reads on a terminal.
const MANY_ROWS: usize = 1_000_000;

/// `sought` says what that is, and its least length.
pub(crate) fn longest(
    matches: &Matches,
    form: Form,
    sought: (&str, usize),
) -> Result<Summary, Failure> {
    let mut best = None;
    let summary = matches.for_each(|found| {
        best = Some((found, matches.content(&found)?));
        Ok::<_, Error>(())
    })?;
    let (mut row, corpus) = (Row::new(true), matches.corpus());
    let printed = match (form, &best) {
        (Form::Json, _) => {
            row.one_match(corpus, best.as_ref().map(|(found, _)| found), None, summary.is_final)
        }
        (Form::Raw, _) => row.out.write_all(best.map_or(&[], |(_, content)| content)),
        _ => human::write(&mut row.out, corpus, best.as_ref(), sought, summary.is_final),
    };
    let printed = printed.and_then(|()| row.out.flush());
    // Printing reads the files again.
    corpus.check_unchanged()?;
    ignore_closed_pipe(printed).map(|()| summary)
}

/// If the matches `may_be_many`, a terminal gets a note once they are.
pub(crate) fn list<'a>(
    matches: &'a Matches,
    listing: Listing<'a>,
    mut plot: Option<Dots>,
    may_be_many: bool,
) -> Result<Summary, Failure> {
    let (mut listing, mut rows) = (Some(listing), 0);
    let summary = matches.for_each(|found| {
        rows += 1;
        if rows == MANY_ROWS && may_be_many && io::stdout().is_terminal() {
            terminal::say(
                "note: over a million matches; --only keeps the main ones, and lcs overlap lists the shared stretches",
            );
        }
        match listing.as_mut().map_or(Ok(()), |listing| listing.push(&found)) {
            // The plot still wants every match when the list's reader has left.
            Err(Failure::ClosedPipe) if plot.is_some() => listing = None,
            listed => listed?,
        }
        plot.iter_mut().for_each(|plot| plot.add(&found));
        Ok::<_, Failure>(())
    })?;
    ignore_closed_pipe(listing.map_or(Ok(()), |listing| listing.finish(summary.is_final)))?;
    matches.corpus().check_unchanged()?;
    plot.map_or(Ok(()), |plot| plot.save(summary.is_final)).map(|()| summary)
}
