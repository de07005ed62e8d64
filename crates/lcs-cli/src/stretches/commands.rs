//! The arguments and examples of `lcs overlap` and of `lcs dedup`.

use super::args::StretchFlags;
use super::run;
use crate::failure::Failure;
use crate::flags::{Example, FileFlags, INPUT, SEARCH, SideFlags, name_of, positive, sources};
use crate::session::Ending;
use crate::{escape, terminal};
use clap::ValueHint;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use lcs_input::Source;
use lcs_jobs::{Job, Keep};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

#[derive(Debug, clap::Args)]
#[command(override_usage = "lcs overlap [OPTIONS] --min-length <N> <A>... <B>
       lcs overlap [OPTIONS] --min-length <N> --against <A> <B>...")]
pub(crate) struct Overlap {
    /// The reference A, and last the input B: files, folders, or - for standard input
    #[arg(value_name = "FILE", required_unless_present = "against", value_hint = ValueHint::AnyPath)]
    files: Vec<PathBuf>,
    /// A file or folder of A, so that all others are B; may be repeated
    #[arg(long, value_name = "PATH", value_hint = ValueHint::AnyPath, help_heading = SEARCH)]
    against: Vec<PathBuf>,
    /// Ignore a window that more than D documents of A hold, such as a template
    #[arg(long, value_name = "D", value_parser = positive, help_heading = SEARCH)]
    ignore_common: Option<NonZeroUsize>,
    /// Add the files named in LIST, one a line, to A, or with --against to B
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
            "lcs overlap shards/ tests/ --field-b question --unit word --min-length 10 --totals --report leaks.html",
            "How much of each benchmark a corpus holds",
        ),
        (
            "lcs overlap ref.fa query.fa --min-length 31 --strand both --bed",
            "The parts of a genome that another one holds",
        ),
    ];

    pub(crate) fn run(&self) -> Result<Ending, Failure> {
        let (a, b, name) = match self.files.split_last() {
            _ if !self.against.is_empty() && self.files.len() + self.files_from.len() > 0 => {
                let b = sources(&self.files, &self.files_from);
                (sources(&self.against, &[]), b, name_of(&self.files, &self.files_from))
            }
            Some((b, a)) if a.len() + self.files_from.len() > 0 => {
                if is_last_of_a_series(a, b) {
                    terminal::warn(format_args!(
                        "only the last file, {}, is checked, and all others are the reference; \
                         to check several, name the reference with --against",
                        escape::path(b)
                    ));
                }
                (sources(a, &self.files_from), vec![Source::argument(b)], b.display().to_string())
            }
            _ => {
                return Err(Failure::new("overlap needs a reference A and an input B; see --help"));
            }
        };
        let labels = ["Shared with the reference", &name];
        let configure =
            |job| self.ignore_common.into_iter().map(usize::from).fold(job, Job::ignore_common);
        run::run(&self.flags, &self.sides, labels, configure, |job| job.overlap(a, b))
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
    /// Earlier data, which counts as the first copy but is neither listed nor cleaned; may be repeated
    #[arg(long, value_name = "PATH", value_hint = ValueHint::AnyPath, help_heading = SEARCH)]
    against: Vec<PathBuf>,
    /// Count a window only if at least D documents hold it
    #[arg(long = "in", value_name = "D", value_parser = positive, help_heading = SEARCH)]
    held_by: Option<NonZeroUsize>,
    #[command(flatten)]
    flags: StretchFlags,
}

impl Dedup {
    pub(crate) const EXAMPLES: &[Example] = &[
        (
            "lcs dedup shards/ --min-length 200 --cut-at sentence --min-remains 50 --output clean/",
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
        let configure = |job: Job| job.held_by(self.held_by.map_or(1, NonZeroUsize::get));
        run::run(&self.flags, &SideFlags::default(), labels, configure, |job| {
            match &self.against[..] {
                [] => job.dedup(self.files.sources(), self.keep),
                earlier => {
                    job.dedup_against(sources(earlier, &[]), self.files.sources(), self.keep)
                }
            }
        })
    }
}

fn keep(name: String) -> Keep {
    if name.eq_ignore_ascii_case("first") { Keep::First } else { Keep::None }
}
