//! One run of `lcs A B`, from the flags to the printed answer.

use crate::args::Args;
use crate::documents::{TempScratch, strand, strands};
use crate::failure::{Failure, ignore_closed_pipe, until_failure};
use crate::forecast::{Goal, Workload};
use crate::output::{self, Answer, Listing, Located};
use crate::plot::Dots;
use crate::progress::{self, Monitor};
use crate::searches::{self, Selection, Sides};
use crate::session::{Ending, Session};
use crate::{signals, terminal};
use lcs_input::{Pair, Source};
use lcs_tradeoff::{Engine, Found, Match, Outcome, Passage, Progress, Search, Statistics};
use std::io::{self, IsTerminal};

/// Searches the files and prints the answer.
pub(crate) fn run(args: &Args) -> Result<Ending, Failure> {
    let files = args.files()?;
    let [a, b] = files.map(|path| path.display());
    let for_people = !(args.json || args.print || args.is_list());
    let session = Session::start(
        &args.search,
        (&args.input, &args.sides),
        format_args!("{a} or {b}"),
        for_people,
    )?;
    if args.engine == Engine::Deterministic && args.search.seed.is_some() {
        terminal::warn("--seed has no effect: the deterministic engine uses no randomness");
    }
    let [a, b] = files.map(Source::argument);
    let pair = progress::while_reading(|| session.options.open(a, b))?;
    session.remark(pair.notes());
    let outcome = Run { args, pair: &pair, session: &session }.search()?;
    Ok(Ending::new(outcome.is_final, outcome.best.is_some()))
}

/// A list this long is more than anyone reads on a terminal.
const MANY_ROWS: usize = 1_000_000;

/// How any of the searches ended.
struct Ended {
    best: Option<Match>,
    is_final: bool,
    statistics: Statistics,
}

impl From<Outcome> for Ended {
    fn from(Outcome { best, is_final, statistics, .. }: Outcome) -> Self {
        Self { best, is_final, statistics }
    }
}

type Take<'a> = &'a mut dyn FnMut(Match) -> Result<(), Failure>;

struct Run<'a> {
    args: &'a Args,
    pair: &'a Pair,
    session: &'a Session<'a>,
}

impl Run<'_> {
    fn search(&self) -> Result<Ended, Failure> {
        let Self { args, pair, session } = *self;
        let (search, budget) = (session.search(), session.budget());
        let min_length = args.min_length.unwrap_or(1).max(1);
        let goal = if args.all { Goal::AllMatches } else { Goal::Longest };
        let monitor = Monitor::new(
            Workload { lens: searches::lens(pair.symbols()), budget, min_length, goal },
            session.start,
        );
        let on_progress = |progress: &Progress| monitor.update(progress);
        let search = search.engine(args.engine).min_length(min_length).on_progress(&on_progress);

        let loading = session.start.elapsed();
        let outcome = if args.is_list() { self.list(search)? } else { self.longest(search)? };
        session.print_statistics(&outcome.statistics, pair.format(), loading);
        Ok(outcome)
    }

    fn longest(&self, search: Search) -> Result<Ended, Failure> {
        let outcome =
            Ended::from(signals::cancellable(|| searches::longest(search, self.pair.symbols())));
        terminal::clear_status();
        self.pair.check_unchanged()?;
        let Self { args, pair, .. } = *self;
        let best = outcome.best.map(|best| Located::new(pair, best, true)).transpose()?;
        let answer = Answer {
            best: best.and_then(|mut best| best.text.take().map(|content| (best, content))),
            is_final: outcome.is_final,
            scheme: pair.scheme(),
            names: Some([pair.a(), pair.b()].map(|input| (input.name(), input.format()))),
            sought: ("common substring", args.min_length.unwrap_or(1)),
        };
        let printed = output::longest(&answer, args.json, args.print);
        // Printing reads the files again.
        self.pair.check_unchanged()?;
        if printed.is_ok() {
            self.advise(&outcome);
        }
        ignore_closed_pipe(printed)?;
        Ok(outcome)
    }

    fn list(&self, search: Search) -> Result<Ended, Failure> {
        let Self { args, pair, .. } = *self;
        let files = args.files()?;
        let mut plot =
            args.plot.as_ref().map(|path| Dots::create(path, files, pair)).transpose()?;
        let mut listing = Some(Listing::start(args, pair)?);
        let (mut rows, is_watched) = (0, io::stdout().is_terminal());
        let mut take = |found| {
            rows += 1;
            if rows == MANY_ROWS && is_watched && args.all && args.only.is_none() {
                terminal::say(
                    "note: over a million matches; --only keeps the main ones, and lcs overlap lists the shared stretches",
                );
            }
            match listing.as_mut().map_or(Ok(()), |listing| listing.push(found)) {
                // The plot still wants every match when the list's reader has left.
                Err(Failure::ClosedPipe) if plot.is_some() => listing = None,
                listed => listed?,
            }
            plot.as_mut().map_or(Ok(()), |plot| plot.add(found))
        };
        let outcome = signals::cancellable(|| match args.only.is_some() || args.top.is_some() {
            true => self.passages(search, &mut take),
            false => until_failure(&mut take, |visit| {
                searches::all_matches(search, pair.symbols(), visit).into()
            }),
        });
        terminal::clear_status();
        let outcome = outcome?;
        pair.check_unchanged()?;
        ignore_closed_pipe(listing.map_or(Ok(()), |listing| listing.finish(outcome.is_final)))?;
        if let Some(plot) = plot {
            let min_length = args.min_length.unwrap_or(1);
            let title = match (args.top, &args.only) {
                (Some(count), _) => format!("The longest passages, at most {count}"),
                (None, Some(_)) => format!("Chosen matches of length {min_length} or more"),
                (None, None) => format!("Maximal matches of length {min_length} or more"),
            };
            plot.save(&title, outcome.is_final)?;
        }
        self.advise(&outcome);
        Ok(outcome)
    }

    /// `--top` and `--only`, which search the pair as documents.
    fn passages(&self, search: Search, take: Take) -> Result<Ended, Failure> {
        let Self { args, pair, session } = *self;
        let (batches, scratch) = (pair.batches()?, TempScratch::new(&session.options));
        let sides = Sides::Pair(&batches, searches::width(pair.symbols()));
        let selection = match args.only {
            Some(kind) => Selection::Only(kind.into()),
            None => Selection::Top(args.top.map_or(1, usize::from)),
        };
        let search = search.strands(strands(&args.input)).scratch(&scratch);
        let to_match = |Passage { a, b, len, is_reversed, .. }| {
            let b_start = batches.b_start(b.offset, len, strand(is_reversed));
            b_start.map(|b_start| Match::new(a.offset, b_start, len)).ok_or_else(Failure::changed)
        };
        let found = until_failure(&mut |passage| take(to_match(passage)?), |visit| {
            searches::select(search, sides, selection, visit)
        });
        let Found { longest, is_final, statistics, .. } = found?.map_err(Failure::new)?;
        Ok(Ended { best: longest.map(to_match).transpose()?, is_final, statistics })
    }

    fn advise(&self, outcome: &Ended) {
        if outcome.is_final {
            let advice = outcome
                .best
                .and_then(|best| self.pair.advice(best.a_start, best.b_start, best.len));
            self.session.remark(&advice);
            self.session.remark_on_strands(self.pair.scheme(), outcome.best.is_some());
        }
    }
}
