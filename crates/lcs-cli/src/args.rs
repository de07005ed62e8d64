//! The flags of `lcs A B`, and which of them go together.

use crate::failure::Failure;
use crate::flags::{
    ALL, Example, InputFlags, OUTPUT, SEARCH, SearchFlags, SideFlags, choice, count, given,
    one_output, positive,
};
use crate::matches;
use crate::output::{Form, Listing};
use crate::plot::Dots;
use crate::session::{Ending, Session};
use crate::terminal;
use clap::{Parser, ValueHint};
use clap_complete::Shell;
use lcs_jobs::{Engine, Only, Question, Source};
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// The names of [`Only`] on the command line.
#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub(crate) enum Kind {
    /// Each range of B that occurs in A and is not inside a longer match, with one of its places in
    /// A
    Super,
    /// The matches that occur once in A
    UniqueInA,
    /// The matches that occur once in A and once in their record of B
    Unique,
}

impl From<Kind> for Only {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Super => Self::Super,
            Kind::UniqueInA => Self::UniqueInA,
            Kind::Unique => Self::Unique,
        }
    }
}

pub(crate) const EXAMPLES: &[Example] = &[
    ("lcs a.txt b.txt", "The longest passage that two texts share"),
    ("lcs old.img new.img --memory 64MiB --json", "Two binary files, in 64 MiB, for a script"),
    ("xz -dc dump.xz | lcs - sample.bin --print", "The substring itself, with one input piped"),
    ("lcs ref.fa query.fa.gz --strand both", "Two genomes, on either strand"),
    (
        "lcs ref.fa query.fa --strand both --all --min-length 100 --paf --plot dots.svg",
        "Every maximal match of 100 bases or more, and a dot plot",
    ),
    ("lcs a.txt b.txt --top 10 --text", "The ten longest passages, with their text"),
    ("lcs train.bin test.bin --format u16 --separator 50256", "Token files, within documents"),
];

/// Find the exact longest common substring of two files, within a memory budget
#[derive(Debug, Parser)]
#[command(name = "lcs", version, args_override_self = true, allow_negative_numbers = true)]
#[command(max_term_width = 100)]
pub(crate) struct Args {
    /// The first file or folder, or - for standard input; the reference in PAF and MUMmer output
    #[arg(required = true, value_hint = ValueHint::AnyPath)]
    a: Option<PathBuf>,
    /// The second file or folder, or -; the query in PAF and MUMmer output
    #[arg(required = true, value_hint = ValueHint::AnyPath)]
    b: Option<PathBuf>,

    /// Print a completion script for this shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    pub(crate) completions: Option<Shell>,
    /// Print the man page, as roff
    #[arg(long, exclusive = true)]
    pub(crate) man: bool,

    #[command(flatten)]
    pub(crate) search: SearchFlags,
    /// Ignore matches shorter than this
    #[arg(long, value_name = "N", value_parser = count::<usize>, help_heading = SEARCH)]
    pub(crate) min_length: Option<usize>,
    /// The algorithm; every one finds the same length
    #[arg(long, default_value = "auto", ignore_case = true, help_heading = SEARCH)]
    #[arg(value_parser = choice::<Engine>(Engine::ALL.iter().map(|engine| engine.name())))]
    pub(crate) engine: Engine,

    #[command(flatten)]
    pub(crate) input: InputFlags,
    #[command(flatten)]
    pub(crate) sides: SideFlags,

    /// Print JSON, or JSON Lines for a list
    #[arg(long, help_heading = OUTPUT)]
    pub(crate) json: bool,
    /// Print only the substring itself, unescaped
    #[arg(long, help_heading = OUTPUT)]
    pub(crate) print: bool,

    /// List every maximal match of at least --min-length, as TSV
    #[arg(long, help_heading = ALL)]
    pub(crate) all: bool,
    /// With --all, list only the matches of this kind
    #[arg(long, value_name = "KIND", ignore_case = true, help_heading = ALL)]
    pub(crate) only: Option<Kind>,
    /// List the longest match, then the longest in what remains of B, and so on, K in all
    #[arg(long, value_name = "K", value_parser = positive, help_heading = ALL)]
    pub(crate) top: Option<NonZeroUsize>,
    /// Add the text of each match
    #[arg(long, help_heading = ALL)]
    pub(crate) text: bool,
    /// List them as PAF
    #[arg(long, help_heading = ALL)]
    pub(crate) paf: bool,
    /// List them in MUMmer's four columns
    #[arg(long, help_heading = ALL)]
    pub(crate) mummer: bool,
    /// Also draw them as a dot plot
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath, help_heading = ALL)]
    pub(crate) plot: Option<PathBuf>,
}

impl Args {
    /// The two files, which only `--man` and `--completions` go without.
    pub(crate) fn files(&self) -> Result<[&PathBuf; 2], Failure> {
        let files = self.a.as_ref().zip(self.b.as_ref()).map(Into::into);
        files.ok_or_else(|| Failure::new("two files are required"))
    }

    /// Refuses flags that contradict each other or would do nothing.
    pub(crate) fn check(&self) -> Result<(), Failure> {
        let (json, print) = (("--json", self.json), ("--print", self.print));
        let (paf, mummer) = (("--paf", self.paf), ("--mummer", self.mummer));
        one_output([json, print, paf, mummer])?;
        one_output([("--all", self.all), ("--top", self.top.is_some())])?;
        let list = if self.all { "--all" } else { "--top" };
        let message = if self.only.is_some() && !self.all {
            "--only chooses among all matches; add --all --min-length N".to_owned()
        } else if !self.is_list() {
            match given([paf, mummer, ("--plot", self.plot.is_some()), ("--text", self.text)])
                .next()
            {
                Some(flag) => {
                    format!("{flag} is for a list of matches; add --all --min-length N, or --top K")
                }
                None => return Ok(()),
            }
        } else if self.print {
            format!("--print writes one substring, so it does not go with {list}")
        } else if self.all && self.min_length.unwrap_or(0) == 0 {
            "--all needs --min-length N, with N at least 1".to_owned()
        } else if self.all && self.engine != Engine::Auto {
            "--all has one algorithm of its own; leave out --engine".to_owned()
        } else {
            return Ok(());
        };
        Err(Failure::Message(message))
    }

    fn is_list(&self) -> bool {
        self.all || self.top.is_some()
    }

    pub(crate) fn run(&self) -> Result<Ending, Failure> {
        let [a, b] = self.files()?;
        let for_people = !(self.json || self.print || self.is_list());
        let names = format_args!("{} or {}", a.display(), b.display());
        let (session, job) =
            Session::start(&self.search, (&self.input, &self.sides), names, for_people)?;
        if self.engine == Engine::Deterministic && self.search.seed.is_some() {
            terminal::warn("--seed has no effect: the deterministic engine uses no randomness");
        }
        let min_length = self.min_length.unwrap_or(1);
        let (question, title) = match (self.top, self.only) {
            (Some(count), _) => {
                (Question::Top(count.get()), format!("The longest passages, at most {count}"))
            }
            (_, Some(kind)) => (
                Question::Only(kind.into()),
                format!("Chosen matches of length {min_length} or more"),
            ),
            _ if self.all => {
                (Question::All, format!("Maximal matches of length {min_length} or more"))
            }
            _ => (Question::Longest, String::new()),
        };
        let job = job.engine(self.engine).min_length(min_length).read_pairs(true);
        let found = job.compare([Source::argument(a)], [Source::argument(b)], question)?;
        let form = Form::of([
            (self.json, Form::Json),
            (self.print, Form::Raw),
            (self.paf, Form::Paf),
            (self.mummer, Form::Mummer),
        ]);
        let summary = match self.is_list() {
            false => matches::longest(&found, form, ("common substring", min_length))?,
            true => {
                let create = |path| Dots::create(path, [a, b], found.corpus(), title);
                let plot = self.plot.as_deref().map(create).transpose()?;
                let listing = Listing::start(&found, form, self.text, &self.input)?;
                matches::list(&found, listing, plot, question == Question::All)?
            }
        };
        Ok(session.end(&summary, found.corpus().scheme()))
    }
}
