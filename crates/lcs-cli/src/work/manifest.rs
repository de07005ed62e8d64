//! What a work folder is for: one line for each thing that its results depend on.

use crate::flags::SearchFlags;
use crate::job::Job;
use crate::wording;
use lcs_input::{Options, Source};
use lcs_tradeoff::{Keep, Task};

/// Changes whenever the files of a folder do, apart from the search's own results.
const LAYOUT: u32 = 1;

pub(super) const SHARES: &str = "--shares";
pub(super) const ARGUMENTS: &str = "arguments";
/// A folder without this line has a dataset's companions among its inputs, and each path of a file.
pub(super) const LISTING: &str = "listing";

pub(crate) struct Question<'a> {
    pub(crate) job: Job,
    pub(crate) min_length: usize,
    pub(crate) search: &'a SearchFlags,
    pub(crate) options: &'a Options,
}

impl Question<'_> {
    /// Memory, threads and the form of the output are not in it, and may differ between tasks.
    pub(super) fn manifest(&self, shares: usize) -> String {
        let order = if cfg!(target_endian = "big") { "big" } else { "little" };
        let (command, keep) = match self.job {
            Job::Overlap => ("overlap", "-"),
            Job::Dedup(keep) => ("dedup", if keep == Keep::First { "first" } else { "none" }),
        };
        let own = [
            (
                "version",
                format!("{} (format {LAYOUT}.{})", env!("CARGO_PKG_VERSION"), Task::FORMAT),
            ),
            ("machine", format!("{}-bit {order}-endian", usize::BITS)),
            ("command", command.to_owned()),
            ("--min-length", self.min_length.to_string()),
            ("--keep", keep.to_owned()),
            ("--seed", self.search.seed.unwrap_or(0).to_string()),
            (SHARES, shares.to_string()),
        ];
        let own = own.into_iter().map(|(key, value)| (key.to_owned(), value));
        let of_inputs = self.options.describe().map(|(path, value)| (wording::flag(path), value));
        own.chain(of_inputs).map(|(key, value)| format!("{key} {value}\n")).collect()
    }
}

/// A hash of the files and folders as they were named.
pub(super) fn arguments(sides: &[Vec<Source>]) -> String {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", format!("{sides:?}").bytes().fold(0, step))
}

pub(super) fn value<'a>(manifest: &'a str, key: &str) -> Option<&'a str> {
    manifest.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(' '))
}

/// Why a folder with the manifest `found` cannot serve for the `wanted` one.
pub(super) fn difference(found: &str, wanted: &str) -> Option<String> {
    wanted.lines().filter_map(|line| line.split_once(' ')).find_map(|(key, now)| {
        match value(found, key) {
            Some(then) if then == now => None,
            Some(then) => Some(format!("it was made with {key} {then}, not {now}")),
            None => Some(format!("its manifest does not tell the {key}")),
        }
    })
}
