//! The flags that `lcs overlap` and `lcs dedup` share, and which of them go together.

use super::cleaning::{CleaningFlags, ShapeFlags};
use super::work::WorkFlags;
use crate::failure::Failure;
use crate::flags::{InputFlags, OUTPUT, SEARCH, SearchFlags, one_output, positive};
use clap::ValueHint;
use std::num::NonZeroUsize;
use std::path::PathBuf;

#[derive(Debug, clap::Args)]
pub(super) struct StretchFlags {
    /// A stretch consists of windows of N symbols that each occur elsewhere
    #[arg(long, value_name = "N", value_parser = positive, help_heading = SEARCH)]
    pub(super) min_length: NonZeroUsize,
    /// Also count a document shorter than N, whole, if an equal one exists
    #[arg(long, help_heading = SEARCH)]
    pub(super) whole_documents: bool,
    #[command(flatten)]
    pub(super) search: SearchFlags,
    #[command(flatten)]
    pub(super) input: InputFlags,

    /// Print JSON Lines instead of TSV
    #[arg(long, help_heading = OUTPUT)]
    pub(super) json: bool,
    /// Add the text of each stretch
    #[arg(long, help_heading = OUTPUT)]
    pub(super) text: bool,
    /// Print BED, for bedtools
    #[arg(long, help_heading = OUTPUT)]
    pub(super) bed: bool,
    /// Print a row for each document that has a stretch, with the fraction that is covered
    #[arg(long, help_heading = OUTPUT)]
    pub(super) summary: bool,
    /// Add to each such row the longest passage that one other document holds, and where
    #[arg(long, help_heading = OUTPUT)]
    pub(super) longest: bool,
    /// Print a row for each file, and one for all, with the numbers of documents that are covered
    #[arg(long, help_heading = OUTPUT)]
    pub(super) totals: bool,
    /// Also write one page with the totals, and the most covered documents beside their sources
    #[arg(long, value_name = "FILE.html", value_hint = ValueHint::FilePath, help_heading = OUTPUT)]
    pub(super) report: Option<PathBuf>,
    /// Also draw the covered fraction along the input
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath, help_heading = OUTPUT)]
    pub(super) plot: Option<PathBuf>,

    #[command(flatten)]
    pub(super) shape: ShapeFlags,
    #[command(flatten)]
    pub(super) cleaning: CleaningFlags,
    #[command(flatten)]
    pub(super) work: WorkFlags,
}

impl StretchFlags {
    /// Whether each stretch is a row.
    pub(super) fn lists_stretches(&self) -> bool {
        !self.summary && !self.totals
    }

    pub(super) fn check(&self) -> Result<(), Failure> {
        let bed = ("--bed", self.bed);
        one_output([("--json", self.json), bed])?;
        let text = ("--text", self.text && !(self.summary && self.longest));
        one_output([text, bed, ("--summary", self.summary), ("--totals", self.totals)])?;
        if self.longest && !self.summary && self.report.is_none() {
            return Err(Failure::new(
                "--longest adds to the rows of documents; add --summary or --report",
            ));
        }
        self.cleaning.check()
    }
}
