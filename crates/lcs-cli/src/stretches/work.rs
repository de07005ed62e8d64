//! The flags that divide a search into tasks.

use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueHint};
use lcs_jobs::{Job, MOST_SHARES, ROUND_NAMES};
use std::ops::RangeInclusive;
use std::path::PathBuf;

const WORK: &str = "Resuming and clusters";

#[derive(Debug, Args)]
pub(crate) struct WorkFlags {
    /// Keep finished tasks in DIR, so that a killed run resumes and machines can share the work
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = WORK)]
    work_dir: Option<PathBuf>,
    /// The tasks in each round [default: as in DIR, or else by the inputs' size]
    #[arg(long, value_name = "N", requires = "work_dir", help_heading = WORK)]
    #[arg(value_parser = within(1..=MOST_SHARES))]
    shares: Option<usize>,
    /// Run one task of this round, and print nothing: 0 to 4, their steps 3a, 3b, 4a and 4b, or 5 and 6
    #[arg(long, value_name = "R", requires_all = ["work_dir", "share"], help_heading = WORK)]
    #[arg(value_parser = round)]
    round: Option<usize>,
    /// Which task of that round, from 0
    #[arg(long, value_name = "I", requires = "round", help_heading = WORK)]
    #[arg(value_parser = within(0..=MOST_SHARES - 1))]
    share: Option<usize>,
}

impl WorkFlags {
    pub(crate) fn is_one_task(&self) -> bool {
        self.round.is_some()
    }

    pub(crate) fn apply(&self, job: Job) -> Job {
        let job = self
            .shares
            .into_iter()
            .fold(self.work_dir.iter().fold(job, Job::work_dir), Job::shares);
        self.round
            .zip(self.share)
            .into_iter()
            .fold(job, |job, (round, share)| job.task(round, share))
    }
}

fn within(range: RangeInclusive<usize>) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(*range.start() as u64..=*range.end() as u64)
}

fn round(name: &str) -> Result<usize, String> {
    let name = name.parse().map_or_else(|_| name.to_lowercase(), |number: u64| number.to_string());
    let number = ROUND_NAMES.iter().position(|&known| known == name);
    number.ok_or_else(|| "the rounds are 0, 1, 2, 3a, 3b, 3, 4a, 4b, 4, 5 and 6".to_owned())
}
