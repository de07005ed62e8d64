//! The subcommands. One that is listed here gets its help, man page and completions from `usage`.

use crate::failure::Failure;
use crate::flags::Example;
use crate::session::Ending;
use crate::stretches::{Dedup, Overlap};
use crate::{common::Common, repeat::Repeat};

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Subcommand {
    /// List the stretches of B that also occur in any A
    Overlap(Overlap),
    /// List or remove the stretches that repeat within and between files
    Dedup(Dedup),
    /// Find the longest substring that occurs twice in the files
    Repeat(Repeat),
    /// Find the longest substring that all files hold, or some number of them
    Common(Common),
}

impl Subcommand {
    pub(crate) fn examples(name: &str) -> &'static [Example] {
        match name {
            "overlap" => Overlap::EXAMPLES,
            "dedup" => Dedup::EXAMPLES,
            "repeat" => Repeat::EXAMPLES,
            "common" => Common::EXAMPLES,
            _ => &[],
        }
    }

    pub(crate) fn run(&self) -> Result<Ending, Failure> {
        match self {
            Self::Overlap(overlap) => overlap.run(),
            Self::Dedup(dedup) => dedup.run(),
            Self::Repeat(repeat) => repeat.run(),
            Self::Common(common) => common.run(),
        }
    }
}
