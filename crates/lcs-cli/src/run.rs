//! One run of `lcs A B`, from the flags to the printed answer.

use crate::args::Args;
use crate::failure::{Failure, ignore_closed_pipe};
use crate::forecast::{Goal, Workload};
use crate::output::{self, Listing};
use crate::plot::Dots;
use crate::progress::{self, Monitor};
use crate::session::{Ending, Session};
use crate::{signals, terminal};
use lcs_input::{Pair, Source, Symbols};
use lcs_tradeoff::{Outcome, Progress, Search, Symbol};
use std::ops::ControlFlow;

/// Searches the files and prints the answer.
pub(crate) fn run(args: &Args) -> Result<Ending, Failure> {
    let files = args.files()?;
    let [a, b] = files.map(|path| path.display());
    let for_people = !(args.json || args.print || args.all);
    let session = Session::start(
        &args.search,
        (&args.input, &args.sides),
        format_args!("{a} or {b}"),
        for_people,
    )?;
    let [a, b] = files.map(Source::argument);
    let pair = progress::while_reading(|| session.options.open(a, b))?;
    session.remark(pair.notes());
    let run = Run { args, pair: &pair, session: &session };
    let outcome = match pair.symbols() {
        Symbols::U8(a, b) => run.search(a, b),
        Symbols::U16(a, b) => run.search(a, b),
        Symbols::U32(a, b) => run.search(a, b),
        Symbols::U64(a, b) => run.search(a, b),
    }?;
    Ok(Ending::new(outcome.is_final, outcome.best.is_some()))
}

struct Run<'a> {
    args: &'a Args,
    pair: &'a Pair,
    session: &'a Session<'a>,
}

impl Run<'_> {
    fn search<S: Symbol>(&self, a: &[S], b: &[S]) -> Result<Outcome, Failure> {
        let Self { args, pair, session } = *self;
        let (search, budget) = session.search();
        let min_length = args.min_length.unwrap_or(1).max(1);
        let goal = if args.all { Goal::AllMatches } else { Goal::Longest };
        let monitor = Monitor::new(
            Workload { lens: [a.len(), b.len()], budget, min_length, goal },
            session.start,
        );
        let on_progress = |progress: &Progress| monitor.update(progress);
        let search = search.engine(args.engine).min_length(min_length).on_progress(&on_progress);

        let loading = session.start.elapsed();
        let outcome = if args.all { self.all(search, a, b)? } else { self.longest(search, a, b)? };
        session.print_statistics(&outcome.statistics, pair.format(), budget, loading);
        Ok(outcome)
    }

    fn longest<S: Symbol>(&self, search: Search, a: &[S], b: &[S]) -> Result<Outcome, Failure> {
        let outcome = signals::cancellable(|| search.longest(a, b));
        terminal::clear_status();
        self.pair.check_unchanged()?;
        let printed = output::longest(self.args, self.pair, &outcome);
        // Printing reads the files again.
        self.pair.check_unchanged()?;
        if printed.is_ok() {
            self.advise(&outcome);
        }
        ignore_closed_pipe(printed)?;
        Ok(outcome)
    }

    fn all<S: Symbol>(&self, search: Search, a: &[S], b: &[S]) -> Result<Outcome, Failure> {
        let Self { args, pair, .. } = *self;
        let files = args.files()?;
        let mut plot =
            args.plot.as_ref().map(|path| Dots::create(path, files, pair)).transpose()?;
        let mut listing = Some(Listing::start(args, pair)?);
        let mut take = |found| {
            match listing.as_mut().map_or(Ok(()), |listing| listing.push(found)) {
                // The plot still wants every match when the list's reader has left.
                Err(Failure::ClosedPipe) if plot.is_some() => listing = None,
                listed => listed?,
            }
            plot.as_mut().map_or(Ok(()), |plot| plot.add(found))
        };
        let mut taken = Ok(());
        let outcome = signals::cancellable(|| {
            search.all_matches(a, b, |found| {
                taken = take(found);
                if taken.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })
        });
        terminal::clear_status();
        taken?;
        pair.check_unchanged()?;
        ignore_closed_pipe(listing.map_or(Ok(()), |listing| listing.finish(outcome.is_final)))?;
        if let Some(plot) = plot {
            plot.save(args.min_length.unwrap_or(1), outcome.is_final)?;
        }
        self.advise(&outcome);
        Ok(outcome)
    }

    fn advise(&self, outcome: &Outcome) {
        if outcome.is_final {
            let advice = outcome
                .best
                .and_then(|best| self.pair.advice(best.a_start, best.b_start, best.len));
            self.session.remark(&advice);
            self.session.remark_on_strands(self.pair.scheme());
        }
    }
}
