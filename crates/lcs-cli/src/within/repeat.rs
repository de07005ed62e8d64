//! `lcs repeat`: the longest substring that occurs twice, or with `--all` every repeated pair.

use super::loaded::{Flags, Loaded};
use crate::documents::{span, strand};
use crate::failure::{Failure, ignore_closed_pipe, until_failure};
use crate::flags::{ALL, Example};
use crate::forecast::Goal;
use crate::output::{self, Answer, Table};
use crate::session::Ending;
use crate::{progress, searches};
use lcs_input::Span;
use lcs_tradeoff::{Match, Passage};

#[derive(Debug, clap::Args)]
pub(crate) struct Repeat {
    #[command(flatten)]
    flags: Flags,
    /// List every maximal repeated pair of at least --min-length once, as TSV or JSON Lines
    #[arg(long, conflicts_with = "print", requires = "min_length", help_heading = ALL)]
    all: bool,
    /// Add the text of each repeat
    #[arg(long, requires = "all", help_heading = ALL)]
    text: bool,
}

impl Repeat {
    pub(crate) const EXAMPLES: &[Example] = &[
        ("lcs repeat book.txt", "The longest passage that occurs twice"),
        ("lcs repeat genome.fa --strand both", "The longest direct or inverted repeat"),
        ("lcs repeat src/ --all --min-length 500 --json", "Every pair of long copies in a folder"),
    ];

    pub(crate) fn run(&self) -> Result<Ending, Failure> {
        let loaded = Loaded::new(&self.flags, self.all)?;
        if self.all { self.list(&loaded) } else { self.longest(&loaded) }
    }

    fn longest(&self, loaded: &Loaded) -> Result<Ending, Failure> {
        let corpus = &loaded.corpus;
        let found = loaded.search(Goal::Longest, |search| searches::repeat(search, corpus))?;
        let found = found.map_err(Failure::new)?;
        let locate = |Passage { a, b, len, is_reversed, .. }| {
            let located =
                loaded.located([a, b].map(|at| span(at, len)), len, strand(is_reversed))?;
            Ok::<_, Failure>((located, loaded.content(span(a, len))?))
        };
        let answer = Answer {
            best: found.longest.map(locate).transpose()?,
            is_final: found.is_final,
            scheme: corpus.scheme(),
            names: None,
            sought: ("repeated substring", loaded.min_length),
        };
        ignore_closed_pipe(output::longest(&answer, self.flags.json, self.flags.print))?;
        loaded.end(
            found.longest.map(|best| span(best.a, best.len)),
            found.is_final,
            &found.statistics,
        )
    }

    fn list(&self, loaded: &Loaded) -> Result<Ending, Failure> {
        let flat = progress::while_reading(|| loaded.corpus.flatten())?;
        let mut table = Table::start(loaded.corpus.scheme(), self.flags.json, true, self.text)?;
        let mut longest: Option<(usize, Span)> = None;
        let mut take = |found: Match| {
            let Some((spans, strand)) = flat.repeat(found.a_start, found.b_start, found.len) else {
                return Ok(());
            };
            if longest.is_none_or(|(len, _)| found.len > len) {
                longest = Some((found.len, spans[0]));
            }
            let mut located = loaded.located(spans, found.len, strand)?;
            located.text = self.text.then(|| loaded.content(spans[0])).transpose()?;
            table.push(&located).map_err(Failure::from)
        };
        let outcome = loaded.search(Goal::AllMatches, |search| {
            until_failure(&mut take, |visit| searches::all_matches(search, flat.symbols(), visit))
        })??;
        ignore_closed_pipe(table.finish(outcome.is_final))?;
        loaded.end(longest.map(|(_, span)| span), outcome.is_final, &outcome.statistics)
    }
}
