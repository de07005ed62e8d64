//! `lcs repeat`: the longest substring that occurs twice, or with `--all` every repeated pair.

use crate::failure::Failure;
use crate::flags::{ALL, Example, WithinFlags};
use crate::matches;
use crate::output::{Form, Listing};
use crate::session::{Ending, Session};

#[derive(Debug, clap::Args)]
pub(crate) struct Repeat {
    #[command(flatten)]
    flags: WithinFlags,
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
        let Self { ref flags, all, text } = *self;
        let (session, job) = Session::within(flags, all)?;
        let form = Form::of([(flags.json, Form::Json), (flags.print, Form::Raw)]);
        let inputs = flags.files.sources();
        let found = if all { job.all_repeats(inputs) } else { job.repeat(inputs) }?;
        let summary = if all {
            matches::list(&found, Listing::start(&found, form, text, &flags.input)?, None, false)?
        } else {
            matches::longest(&found, form, ("repeated substring", flags.min_length.unwrap_or(1)))?
        };
        Ok(session.end(&summary, found.corpus().scheme()))
    }
}
