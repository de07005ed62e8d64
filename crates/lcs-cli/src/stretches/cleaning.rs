//! The flags for cleaned files.

use crate::failure::Failure;
use clap::ValueHint;
use lcs_jobs::{Cleaning, Job};
use std::path::PathBuf;

const CLEANED: &str = "Cleaned files";

#[derive(Debug, clap::Args)]
pub(crate) struct CleaningFlags {
    /// Also write each file again in DIR, without its stretches; sequences are masked
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = CLEANED)]
    output: Option<PathBuf>,
    /// Instead drop the documents that are covered above this fraction, and leave the others whole
    #[arg(long, value_name = "FRACTION", value_parser = fraction, help_heading = CLEANED)]
    drop_above: Option<f64>,
    /// Instead add the stretches to each JSONL or Parquet row, as the field lcs_stretches
    #[arg(long, help_heading = CLEANED)]
    annotate: bool,
}

impl CleaningFlags {
    pub(crate) fn check(&self) -> Result<(), Failure> {
        Err(Failure::new(match (&self.output, self.drop_above, self.annotate) {
            (None, Some(_), _) => "--drop-above changes what is written; add --output DIR",
            (None, _, true) => "--annotate changes what is written; add --output DIR",
            (_, Some(_), true) => "--drop-above and --annotate are different outputs; choose one",
            _ => return Ok(()),
        }))
    }

    pub(crate) fn writes_files(&self) -> bool {
        self.output.is_some()
    }

    pub(crate) fn apply(&self, job: Job) -> Job {
        let otherwise = if self.annotate { Cleaning::Annotate } else { Cleaning::Cut };
        let cleaning = self.drop_above.map_or(otherwise, Cleaning::DropAbove);
        self.output.iter().fold(job, |job, folder| job.output(folder, cleaning))
    }
}

fn fraction(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|number| (0.0..=1.0).contains(number))
        .ok_or("expected a fraction from 0 to 1, such as 0.5")
}
