//! The flags for clean cuts and cleaned files.

use crate::failure::Failure;
use crate::flags::{choice, count};
use clap::ValueHint;
use lcs_jobs::{Cleaning, CutAt, Job};
use std::path::PathBuf;

const CUTS: &str = "Clean cuts, in this order";
const CLEANED: &str = "Cleaned files";

#[derive(Debug, clap::Args)]
pub(crate) struct ShapeFlags {
    /// Join two stretches of a document that are at most G symbols apart
    #[arg(long, value_name = "G", value_parser = count::<usize>, help_heading = CUTS)]
    bridge: Option<usize>,
    /// Shrink each stretch to the whole units within it
    #[arg(long, value_name = "UNIT", ignore_case = true, help_heading = CUTS)]
    #[arg(value_parser = choice::<CutAt>(CutAt::NAMES.iter().copied()))]
    cut_at: Option<CutAt>,
    /// Take all of a document if its stretches leave fewer than R symbols other than white space
    #[arg(long, value_name = "R", value_parser = count::<usize>, help_heading = CUTS)]
    min_remains: Option<usize>,
}

impl ShapeFlags {
    pub(crate) fn apply(&self, job: Job) -> Job {
        let job = job.bridge(self.bridge.unwrap_or(0)).min_remains(self.min_remains.unwrap_or(0));
        self.cut_at.into_iter().fold(job, Job::cut_at)
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct CleaningFlags {
    /// Also write each file again in DIR, without its stretches; sequences are masked
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = CLEANED)]
    output: Option<PathBuf>,
    /// Instead drop the documents that are covered above this fraction, and leave the others whole
    #[arg(long, value_name = "FRACTION", value_parser = fraction, help_heading = CLEANED)]
    drop_above: Option<f64>,
    /// Instead add the stretches to each row, as the field lcs_stretches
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
