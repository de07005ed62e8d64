//! The flags that divide a search into tasks.

use super::folder::ROUNDS;
use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueHint};
use lcs_tradeoff::Task;
use std::ops::RangeInclusive;
use std::path::PathBuf;

const WORK: &str = "Resuming and clusters";

#[derive(Debug, Args)]
pub(crate) struct WorkFlags {
    /// Keep finished tasks in DIR, so that a killed run resumes and machines can share the work
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = WORK)]
    pub(crate) work_dir: Option<PathBuf>,
    /// The tasks in each round, at most 256 [default: as in DIR, or else by the inputs' size]
    #[arg(long, value_name = "N", requires = "work_dir", help_heading = WORK)]
    #[arg(value_parser = within(1..=Task::MOST_SHARES))]
    pub(super) shares: Option<usize>,
    /// Run one task of this round, from 0 to 4, and print nothing
    #[arg(long, value_name = "R", requires_all = ["work_dir", "share"], help_heading = WORK)]
    #[arg(value_parser = within(0..=ROUNDS - 1))]
    round: Option<usize>,
    /// Which task of that round, from 0
    #[arg(long, value_name = "I", requires = "round", help_heading = WORK)]
    #[arg(value_parser = within(0..=Task::MOST_SHARES - 1))]
    share: Option<usize>,
}

impl WorkFlags {
    /// The round and the share, if only one task is to run.
    pub(crate) fn task(&self) -> Option<(usize, usize)> {
        self.round.zip(self.share)
    }
}

fn within(range: RangeInclusive<usize>) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(*range.start() as u64..=*range.end() as u64)
}
