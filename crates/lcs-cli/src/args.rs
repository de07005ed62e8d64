//! The flags, and which of them go together.

use crate::failure::Failure;
use crate::size;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, ValueHint};
use clap_complete::Shell;
use lcs_input::{Alphabet, Format, Options, Strands};
use lcs_tradeoff::Engine;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;

const SEARCH: &str = "Search";
const INPUT: &str = "Input";
const OUTPUT: &str = "Output";
const ALL: &str = "All matches";

/// Each example's command and what it does, for `--help` and the man page.
pub(crate) const EXAMPLES: [(&str, &str); 6] = [
    ("lcs a.txt b.txt", "The longest passage that two texts share"),
    ("lcs old.img new.img --memory 64MiB --json", "Two binary files, in 64 MiB, for a script"),
    ("xz -dc dump.xz | lcs - sample.bin --print", "The substring itself, with one input piped"),
    ("lcs ref.fa query.fa.gz --strand both", "Two genomes, on either strand"),
    (
        "lcs ref.fa query.fa --strand both --all --min-length 100 --paf --plot dots.svg",
        "Every maximal match of 100 bases or more, and a dot plot",
    ),
    ("lcs train.bin test.bin --format u16 --separator 50256", "Token files, within documents"),
];

pub(crate) const EXIT_STATUS: &str =
    "0 if a match was found, 1 if none was, 2 after an error, 130 after Ctrl-C.";

/// Find the exact longest common substring of two files, within a memory budget
#[derive(Debug, Parser)]
#[command(name = "lcs", version, args_override_self = true, allow_negative_numbers = true)]
#[command(max_term_width = 100)]
pub(crate) struct Args {
    /// The first file, or - for standard input; the reference in PAF and MUMmer output
    #[arg(required = true, value_hint = ValueHint::FilePath)]
    a: Option<PathBuf>,
    /// The second file, or -; the query in PAF and MUMmer output
    #[arg(required = true, value_hint = ValueHint::FilePath)]
    b: Option<PathBuf>,

    /// Print a completion script for this shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    pub(crate) completions: Option<Shell>,
    /// Print the man page, as roff
    #[arg(long, exclusive = true)]
    pub(crate) man: bool,

    /// The most heap that the search may hold: bytes, or a size such as 64MiB [default: 256MiB]
    #[arg(long, value_name = "SIZE", value_parser = size::parse, help_heading = SEARCH)]
    pub(crate) memory: Option<u64>,
    /// Ignore matches shorter than this
    #[arg(long, value_name = "N", value_parser = count::<usize>, help_heading = SEARCH)]
    pub(crate) min_length: Option<usize>,
    /// How many threads to use [default: the available cores]
    #[arg(long, value_name = "N", value_parser = thread_count, help_heading = SEARCH)]
    pub(crate) threads: Option<NonZeroUsize>,
    /// The algorithm; every one finds the same length
    #[arg(long, default_value = "auto", ignore_case = true, help_heading = SEARCH)]
    #[arg(value_parser = choice::<Engine>(Engine::ALL.iter().map(|engine| engine.name())))]
    pub(crate) engine: Engine,
    /// Seed the fingerprints; this never changes the length found
    #[arg(long, value_name = "N", value_parser = count::<u64>, help_heading = SEARCH)]
    pub(crate) seed: Option<u64>,

    /// How to read both files; all but bytes also open gzip, xz, zstd and bzip2
    #[arg(long, default_value = "auto", ignore_case = true, help_heading = INPUT)]
    #[arg(value_parser = choice::<Format>(Format::NAMES.iter().copied()))]
    format: Format,
    /// FASTA, FASTQ: the strands of B to search
    #[arg(long, default_value = "forward", ignore_case = true, help_heading = INPUT)]
    #[arg(value_parser = choice::<Strands>(Strands::NAMES.iter().copied()))]
    strand: Strands,
    /// FASTA, FASTQ: whether the letters are nucleotides or amino acids
    #[arg(long, default_value = "auto", ignore_case = true, help_heading = INPUT)]
    #[arg(value_parser = choice::<Alphabet>(Alphabet::NAMES.iter().copied()))]
    alphabet: Alphabet,
    /// FASTA, FASTQ: let N and the other ambiguity codes match themselves
    #[arg(long, help_heading = INPUT)]
    match_ambiguous: bool,
    /// Text: the encoding of files without a byte order mark, such as latin1 or shift_jis
    #[arg(long, value_name = "NAME", help_heading = INPUT)]
    encoding: Option<String>,
    /// Text: let upper and lower case match
    #[arg(long, help_heading = INPUT)]
    ignore_case: bool,
    /// u16, u32: the token that ends a document; no match crosses it
    #[arg(long, value_name = "ID", value_parser = count::<u32>, help_heading = INPUT)]
    pub(crate) separator: Option<u32>,
    /// The most that a compressed input may expand to [default: 4GiB, or 200 times its size]
    #[arg(long, value_name = "SIZE", value_parser = size::parse, help_heading = INPUT)]
    max_expanded: Option<u64>,
    /// The folder for temporary files [default: $TMPDIR or /tmp]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = INPUT)]
    pub(crate) temp_dir: Option<PathBuf>,

    /// Print JSON, or JSON Lines with --all
    #[arg(long, help_heading = OUTPUT)]
    pub(crate) json: bool,
    /// Print only the substring itself, unescaped
    #[arg(long, help_heading = OUTPUT)]
    pub(crate) print: bool,
    /// Report what ran, its memory and its time on standard error
    #[arg(long, help_heading = OUTPUT)]
    pub(crate) stats: bool,

    /// List every maximal match of at least --min-length, as TSV
    #[arg(long, help_heading = ALL)]
    pub(crate) all: bool,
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
        let mut outputs = given([json, print, paf, mummer]);
        let message = if let (Some(first), Some(second)) = (outputs.next(), outputs.next()) {
            format!("{first} and {second} are different outputs; choose one")
        } else if !self.all {
            match given([paf, mummer, ("--plot", self.plot.is_some())]).next() {
                Some(flag) => format!("{flag} shows all matches; add --all --min-length N"),
                None => return Ok(()),
            }
        } else if self.print {
            "--print writes one substring, so it does not go with --all".to_owned()
        } else if self.min_length.unwrap_or(0) == 0 {
            "--all needs --min-length N, with N at least 1".to_owned()
        } else if self.engine != Engine::Auto {
            "--all has one algorithm of its own; leave out --engine".to_owned()
        } else {
            return Ok(());
        };
        Err(Failure::Message(message))
    }

    /// How to read the files.
    pub(crate) fn input_options(&self) -> Options {
        let mut options = Options::new()
            .format(self.format)
            .strands(self.strand)
            .alphabet(self.alphabet)
            .match_ambiguous(self.match_ambiguous)
            .ignore_case(self.ignore_case);
        options = self.encoding.iter().fold(options, Options::encoding);
        options = self.separator.into_iter().fold(options, Options::separator);
        options = self.max_expanded.into_iter().fold(options, Options::max_expanded);
        self.temp_dir.iter().fold(options, Options::temp_dir)
    }
}

fn given<const N: usize>(flags: [(&str, bool); N]) -> impl Iterator<Item = &str> {
    flags.into_iter().filter_map(|(name, is_set)| is_set.then_some(name))
}

fn choice<T>(names: impl Iterator<Item = &'static str>) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err: std::error::Error + Send + Sync> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.to_ascii_lowercase().parse::<T>())
}

fn count<T: FromStr>(text: &str) -> Result<T, String> {
    text.parse()
        .map_err(|_| format!("expected a whole number from 0, below 2^{}", 8 * size_of::<T>()))
}

fn thread_count(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "expected a whole number, at least 1")
}
