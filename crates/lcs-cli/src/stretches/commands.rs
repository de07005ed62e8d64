//! The arguments and examples of `lcs overlap` and of `lcs dedup`.

use super::args::StretchFlags;
use super::run;
use crate::failure::Failure;
use crate::flags::{Example, FileFlags, INPUT, SEARCH, SideFlags, sources};
use crate::session::Ending;
use crate::{escape, terminal};
use clap::ValueHint;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use lcs_input::Source;
use lcs_jobs::Keep;
use std::path::{Path, PathBuf};

#[derive(Debug, clap::Args)]
#[command(override_usage = "lcs overlap [OPTIONS] --min-length <N> <A>... <B>")]
pub(crate) struct Overlap {
    /// The reference A, and last the input B: files, folders, or - for standard input
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::AnyPath)]
    files: Vec<PathBuf>,
    /// Add the files named in LIST, one a line, to A
    #[arg(long, value_name = "LIST", value_hint = ValueHint::FilePath, help_heading = INPUT)]
    files_from: Vec<PathBuf>,
    #[command(flatten)]
    flags: StretchFlags,
    #[command(flatten)]
    sides: SideFlags,
}

impl Overlap {
    pub(crate) const EXAMPLES: &[Example] = &[
        (
            "lcs overlap train/ test.txt --min-length 50 --text",
            "The passages of a test that leaked",
        ),
        (
            "lcs overlap shards/ test.jsonl --field-b question --min-length 50 --summary",
            "How much of each question a corpus holds",
        ),
        (
            "lcs overlap ref.fa query.fa --min-length 31 --strand both --bed",
            "The parts of a genome that another one holds",
        ),
    ];

    pub(crate) fn run(&self) -> Result<Ending, Failure> {
        match self.files.split_last() {
            Some((b, a)) if a.len() + self.files_from.len() > 0 => {
                if is_last_of_a_series(a, b) {
                    terminal::warn(format_args!(
                        "only the last file, {}, is checked, and all others are the reference; \
                         to check several, give their folder as the last argument",
                        escape::path(b)
                    ));
                }
                let labels = ["Shared with the reference", &b.display().to_string()];
                run::run(&self.flags, &self.sides, labels, |job| {
                    job.overlap(sources(a, &self.files_from), [Source::argument(b)])
                })
            }
            _ => Err(Failure::new("overlap needs a reference A and an input B; see --help")),
        }
    }
}

/// Whether `b` seems to come from one shell glob with the end of `a`, as in `test.jsonl shards/*`.
fn is_last_of_a_series(a: &[PathBuf], b: &Path) -> bool {
    let [first, .., last] = a else { return false };
    let letters = |path: &Path| path.to_string_lossy().replace(|c: char| c.is_ascii_digit(), "");
    let is_beside_b =
        |path: &Path| path.parent() == b.parent() && path.extension() == b.extension();
    letters(last) == letters(b) || is_beside_b(last) && !is_beside_b(first)
}

#[derive(Debug, clap::Args)]
pub(crate) struct Dedup {
    #[command(flatten)]
    files: FileFlags,
    /// Which copy of a repeat to keep, and so not to list
    #[arg(long, value_name = "COPY", default_value = "first", ignore_case = true, help_heading = SEARCH)]
    #[arg(value_parser = PossibleValuesParser::new(["first", "none"]).map(keep))]
    keep: Keep,
    #[command(flatten)]
    flags: StretchFlags,
}

impl Dedup {
    pub(crate) const EXAMPLES: &[Example] = &[
        (
            "lcs dedup shards/ --min-length 200 --output clean/",
            "Rewrite a folder of JSONL or Parquet without its repeats",
        ),
        ("lcs dedup src/ --min-length 200 --summary", "How much of each file is a copy"),
        (
            "lcs dedup genome.fa --min-length 100 --strand both --keep none --bed",
            "Every repeated part of a genome",
        ),
    ];

    pub(crate) fn run(&self) -> Result<Ending, Failure> {
        let labels = ["Repeated", &self.files.name()];
        run::run(&self.flags, &SideFlags::default(), labels, |job| {
            job.dedup(self.files.sources(), self.keep)
        })
    }
}

fn keep(name: String) -> Keep {
    if name.eq_ignore_ascii_case("first") { Keep::First } else { Keep::None }
}
