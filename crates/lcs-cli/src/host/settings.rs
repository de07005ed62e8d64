//! The flags that a host may pass. They are the command's own, so the two cannot drift apart.

use crate::error::Error;
use crate::flags::{InputFlags, SearchFlags, SideFlags, choice, count, positive};
use crate::stretches::CleaningFlags;
use crate::usage;
use crate::work::WorkFlags;
use clap::{CommandFactory, Parser};
use lcs_tradeoff::Engine;
use std::ffi::OsString;
use std::num::NonZeroUsize;

/// Flags, parsed.
#[derive(Debug, Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct Settings {
    #[command(flatten)]
    pub(super) search: SearchFlags,
    #[command(flatten)]
    pub(super) input: InputFlags,
    #[command(flatten)]
    pub(super) sides: SideFlags,
    #[command(flatten)]
    pub(super) cleaning: CleaningFlags,
    #[command(flatten)]
    pub(super) work: WorkFlags,
    #[arg(long, value_parser = positive)]
    pub(super) min_length: Option<NonZeroUsize>,
    #[arg(long, default_value = "auto", ignore_case = true)]
    #[arg(value_parser = choice::<Engine>(Engine::ALL.iter().map(|engine| engine.name())))]
    pub(super) engine: Engine,
    #[arg(long, default_value = "first", value_parser = ["first", "none"])]
    pub(super) keep: String,
    #[arg(long, value_parser = ["super", "unique", "unique-in-a"])]
    pub(super) only: Option<String>,
    #[arg(long, value_parser = count::<usize>)]
    pub(super) count: Option<usize>,
    #[arg(long, value_parser = positive)]
    pub(super) at_least: Option<NonZeroUsize>,
}

impl Settings {
    /// Reads words such as `--memory=1MiB`.
    pub fn new(words: &[OsString]) -> Result<Self, Error> {
        let settings =
            Self::try_parse_from(words).map_err(|error| Error::Invalid(usage::cause(&error)))?;
        settings.cleaning.check()?;
        Ok(settings)
    }

    /// Each flag's name, and whether it takes a value.
    pub fn flags() -> Vec<(String, bool)> {
        let command = Self::command();
        let flags = command.get_arguments();
        flags
            .filter_map(|flag| {
                Some((flag.get_long()?.to_owned(), flag.get_action().takes_values()))
            })
            .collect()
    }

    pub(super) fn min_length(&self) -> usize {
        self.min_length.map_or(1, NonZeroUsize::get)
    }
}
