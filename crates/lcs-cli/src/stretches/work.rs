//! The flags that divide a search into tasks.

use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueHint};
use lcs_jobs::{ALL_ROUNDS, Job, MOST_SHARES};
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
    /// Run one task of this round, from 0 to 4, or 5 and 6 for --output, and print nothing
    #[arg(long, value_name = "R", requires_all = ["work_dir", "share"], help_heading = WORK)]
    #[arg(value_parser = within(0..=ALL_ROUNDS - 1))]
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
