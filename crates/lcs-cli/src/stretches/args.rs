//! The flags that both commands have, and which of them go together.

use crate::failure::Failure;
use crate::flags::{InputFlags, OUTPUT, SEARCH, SearchFlags, given, one_output, positive};
use clap::ValueHint;
use lcs_input::Cleaning;
use std::num::NonZeroUsize;
use std::path::PathBuf;

const CLEANED: &str = "Cleaned files";

#[derive(Debug, clap::Args)]
pub(super) struct StretchFlags {
    /// A stretch consists of windows of N symbols that each occur elsewhere
    #[arg(long, value_name = "N", value_parser = positive, help_heading = SEARCH)]
    pub(super) min_length: NonZeroUsize,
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
    /// Also draw the covered fraction along the input
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath, help_heading = OUTPUT)]
    pub(super) plot: Option<PathBuf>,

    /// Also write each file again in DIR, without its stretches; sequences are masked
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = CLEANED)]
    pub(super) output: Option<PathBuf>,
    /// Instead drop the documents that are covered above this fraction, and leave the others whole
    #[arg(long, value_name = "FRACTION", value_parser = fraction, help_heading = CLEANED)]
    drop_above: Option<f64>,
    /// Instead add the stretches to each JSONL or Parquet row, as the field lcs_stretches
    #[arg(long, help_heading = CLEANED)]
    annotate: bool,
}

impl StretchFlags {
    pub(super) fn check(&self) -> Result<(), Failure> {
        let bed = ("--bed", self.bed);
        one_output([("--json", self.json), bed])?;
        one_output([("--text", self.text), bed, ("--summary", self.summary)])?;
        let cleanings =
            [("--drop-above", self.drop_above.is_some()), ("--annotate", self.annotate)];
        match given(cleanings).next().filter(|_| self.output.is_none()) {
            Some(flag) => {
                Err(Failure::new(format_args!("{flag} changes what is written; add --output DIR")))
            }
            None => one_output(cleanings),
        }
    }

    pub(super) fn cleaning(&self) -> Cleaning {
        let otherwise = if self.annotate { Cleaning::Annotate } else { Cleaning::Cut };
        self.drop_above.map_or(otherwise, Cleaning::DropAbove)
    }
}

fn fraction(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|number| (0.0..=1.0).contains(number))
        .ok_or("expected a fraction from 0 to 1, such as 0.5")
}
