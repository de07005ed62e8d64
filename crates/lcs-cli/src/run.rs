//! One run, from the flags to the printed answer.

use crate::args::Args;
use crate::failure::{Failure, ignore_closed_pipe};
use crate::forecast::Workload;
use crate::output::{self, Listing};
use crate::plot::Plot;
use crate::progress::{self, Monitor};
use crate::{memory, signals, terminal};
use lcs_input::{Pair, Source, Symbols};
use lcs_tradeoff::{Outcome, Progress, Search, Symbol};
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::thread::available_parallelism;
use std::time::Instant;

/// A budget that limits push below this is worth a warning.
const TIGHT_BUDGET: u64 = 1 << 20;

/// Searches the files and prints the answer. It is not final only after Ctrl-C.
pub(crate) fn run(args: &Args) -> Result<Outcome, Failure> {
    let start = Instant::now();
    let [a, b] = args.files()?.map(|path| path.display());
    signals::install(terminal::line(format_args!(
        "{a} or {b} shrank or became unreadable during the run; search a copy"
    )));
    let threads =
        args.threads.or_else(|| available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let pair = open(args, threads)?;
    let run = Run { args, pair: &pair, threads, start };
    match pair.symbols() {
        Symbols::U8(a, b) => run.search(a, b),
        Symbols::U16(a, b) => run.search(a, b),
        Symbols::U32(a, b) => run.search(a, b),
        Symbols::U64(a, b) => run.search(a, b),
    }
}

fn open(args: &Args, threads: usize) -> Result<Pair, Failure> {
    let [a, b] = args.files()?.map(Source::argument);
    if let Some(path) = args.temp_dir.as_ref().filter(|path| !path.is_dir()) {
        return Err(Failure::at(path, "hold temporary files", "--temp-dir must be a folder"));
    }
    let pair = progress::while_reading(|| args.input_options().threads(threads).open(a, b))?;
    let for_people = !(args.json || args.print || args.all);
    for note in pair.notes() {
        if note.is_warning() {
            terminal::say(format_args!("warning: {note}"));
        } else if for_people || args.stats {
            terminal::say(format_args!("note: {note}"));
        }
    }
    Ok(pair)
}

struct Run<'a> {
    args: &'a Args,
    pair: &'a Pair,
    threads: usize,
    start: Instant,
}

impl Run<'_> {
    fn search<S: Symbol>(&self, a: &[S], b: &[S]) -> Result<Outcome, Failure> {
        let Self { args, pair, threads, start } = *self;
        let loaded = Instant::now();
        let wanted = args.memory.unwrap_or(Search::DEFAULT_BUDGET as u64);
        let (budget, threads) = memory::affordable(wanted, threads);
        if (budget as u64) < wanted.min(TIGHT_BUDGET) {
            terminal::say(format_args!(
                "warning: the process's memory limits (ulimit -d, -v) leave a budget of {budget} bytes"
            ));
        }
        let min_length = args.min_length.unwrap_or(1).max(1);
        let workload =
            Workload { lens: [a.len(), b.len()], budget, min_length, lists_all: args.all };
        let monitor = Monitor::new(workload, start);
        let on_progress = |progress: &Progress| monitor.update(progress);
        let search = Search::new()
            .budget(budget)
            .engine(args.engine)
            .threads(threads)
            .min_length(min_length)
            .on_progress(&on_progress)
            .cancel_flag(&signals::CANCELLED);
        let search = args.seed.into_iter().fold(search, Search::seed);

        let outcome = if args.all { self.all(search, a, b)? } else { self.longest(search, a, b)? };
        if args.stats {
            terminal::print(&format!(
                "{}\nformat: {}\nbudget bytes: {budget}\nload seconds: {:.6}\nsearch seconds: {:.6}\n",
                outcome.statistics.to_string().trim_end(),
                pair.format(),
                (loaded - start).as_secs_f64(),
                loaded.elapsed().as_secs_f64(),
            ));
        }
        Ok(outcome)
    }

    fn longest<S: Symbol>(&self, search: Search, a: &[S], b: &[S]) -> Result<Outcome, Failure> {
        let outcome = signals::cancellable(|| search.longest(a, b));
        terminal::clear_status();
        self.pair.check_unchanged()?;
        ignore_closed_pipe(output::longest(self.args, self.pair, &outcome))?;
        Ok(outcome)
    }

    fn all<S: Symbol>(&self, search: Search, a: &[S], b: &[S]) -> Result<Outcome, Failure> {
        let Self { args, pair, .. } = *self;
        let files = args.files()?;
        let mut plot =
            args.plot.as_ref().map(|path| Plot::create(path, files, pair)).transpose()?;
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
        Ok(outcome)
    }
}
