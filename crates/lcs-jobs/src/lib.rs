#![doc = include_str!("../README.md")]

// A `job` has the settings. Each question opens the inputs in a `run`, which sets up every search:
// `matches` and `common` on all files at once, and `stretches` in portions or through a `work` folder.

mod common;
mod job;
mod matches;
mod memory;
mod run;
mod scratch;
mod setting;
mod size;
mod stretches;
mod watcher;
mod work;

pub use common::{By, Holder, Holders};
pub use job::Job;
pub use lcs_input::{
    Catalog, Cleaning, Corpus, CutAt, Error, ErrorKind, Note, Options, Passage, Setting, Source,
    Tally,
};
pub use lcs_tradeoff::{Engine, Keep, Only, Progress};
pub use matches::{Match, Matches, Question};
pub use run::Summary;
pub use scratch::ScratchUse;
pub use stretches::{Covered, Formatter, Listener, Stretch, Stretches, Totals};
pub use watcher::{Phase, Watcher, Workload};

// What only the command and the Python package need.
#[doc(hidden)]
pub use {
    memory::{Budget, Limit},
    setting::short_name,
    size::parse as parse_size,
    work::{MOST_SHARES, ROUND_NAMES},
};

/// Runs the examples of the workspace's README, which belongs to no published crate.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;
