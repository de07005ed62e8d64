//! The subcommands. One that is listed here gets its help, man page and completions from `usage`.

use crate::failure::Failure;
use crate::flags::Example;
use crate::session::Ending;
use crate::stretches::{Dedup, Overlap};

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Subcommand {
    /// List the stretches of B that also occur in any A
    Overlap(Overlap),
    /// List or remove the stretches that repeat within and between files
    Dedup(Dedup),
}

impl Subcommand {
    pub(crate) fn examples(name: &str) -> &'static [Example] {
        match name {
            "overlap" => Overlap::EXAMPLES,
            "dedup" => Dedup::EXAMPLES,
            _ => &[],
        }
    }

    pub(crate) fn run(&self) -> Result<Ending, Failure> {
        match self {
            Self::Overlap(overlap) => overlap.run(),
            Self::Dedup(dedup) => dedup.run(),
        }
    }
}
