//! The command line of a conformance run, which is handed to every check.

use std::cell::RefCell;

use super::constants::Constants;
use crate::data::Store;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Run only these rows, such as `theorem-1`, `lemma` or `mummer-ecoli`
    #[arg(value_name = "ROW")]
    pub(super) rows: Vec<String>,
    /// Try more and larger inputs, and compare all matches on the genome pairs with MUMmer
    #[arg(long)]
    pub(super) full: bool,
    /// Print every series of the sweeps to standard error
    #[arg(long)]
    pub(super) verbose: bool,
    /// Record the constants of the bounds anew, in place of checking them
    #[arg(long)]
    pub(super) record: bool,
    #[command(flatten)]
    pub(super) store: Store,
    #[arg(skip)]
    pub(super) constants: RefCell<Constants>,
}

impl Options {
    /// The first value in the quick form, and the second with `--full`.
    pub(super) fn depth<T>(&self, quick: T, full: T) -> T {
        if self.full { full } else { quick }
    }
}
