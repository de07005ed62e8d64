//! What a work folder is for: one line for each thing that its results depend on.

use lcs_input::Source;
use lcs_store::{Message, Piece, Setting, escape, message};
use lcs_tradeoff::{Keep, Task};

use super::folder::SearchFormat;
use crate::run::Run;
use crate::setting::{AGAINST, HELD_BY, KEEP, MIN_LENGTH, SEED, SHARES, short_name};
use crate::stretches::Copies;

/// Changes whenever the files of a folder do, apart from the search's own results.
const LAYOUT: u32 = 1;
const FIRST_RELEASED_FORMAT: u32 = 2;

pub(super) const ARGUMENTS: &str = "arguments";
/// A folder without this line has a dataset's companions among its inputs, and each path of a file.
pub(super) const LISTING: &str = "listing";
/// A folder with another value there has read JSON, CSV, Arrow and Megatron as plain files.
pub(super) const TABLES: &str = "tables";
const VERSION: &str = "version";

/// The lines that a folder of the first release lacks, as they would have been.
const IMPLIED: &str =
    "--against false\n--at-least 1\n--skip-bad-rows false\n--unit symbol\n--punctuation space\n";

/// Memory, threads and the form of the output are not in it, and may differ between tasks.
pub(super) struct Manifest(Vec<(Message, String)>);

/// A setting is written as the command's flag.
fn key(name: &Message) -> String {
    name.render(&|setting| format!("--{}", short_name(setting.path())))
}

impl Manifest {
    pub(super) fn new(run: &Run, copies: Copies, shares: usize) -> Self {
        let order = if cfg!(target_endian = "big") { "big" } else { "little" };
        let (command, keep) = match copies {
            Copies::InReference => ("overlap", "-"),
            Copies::Within(Keep::First) | Copies::Against(Keep::First) => ("dedup", "first"),
            _ => ("dedup", "none"),
        };
        let facts = [
            (VERSION, format!("{} (format {LAYOUT}.{})", env!("CARGO_PKG_VERSION"), Task::FORMAT)),
            ("machine", format!("{}-bit {order}-endian", usize::BITS)),
            ("command", command.to_owned()),
        ];
        let own = [
            (MIN_LENGTH, run.job.shortest().to_string()),
            (KEEP, keep.to_owned()),
            (AGAINST, matches!(copies, Copies::Against(_)).to_string()),
            (HELD_BY, run.job.held_by.max(1).to_string()),
            (SEED, run.job.seed.to_string()),
            (SHARES, shares.to_string()),
        ];
        let of_inputs = run.options.describe().map(|(path, value)| (Setting::new(path), value));
        let settings = own.into_iter().chain(of_inputs);
        let settings = settings.map(|(setting, value)| (setting.to_message(), value));
        let facts = facts.into_iter().map(|(name, value)| (name.to_message(), value));
        Self(facts.chain(settings).collect())
    }

    pub(super) fn text(&self) -> String {
        self.0.iter().map(|(name, value)| format!("{} {value}\n", key(name))).collect()
    }

    /// Why a folder with the manifest `found` cannot serve for this one.
    pub(super) fn difference(&self, found: &str) -> Option<Message> {
        let found = &format!("{found}\n{IMPLIED}");
        self.0.iter().find_map(|(name, now)| match value(found, &key(name)) {
            Some(then) if then == now || key(name) == VERSION && search_format(found).is_some() => {
                None
            }
            Some(then) => {
                Some(message!("it was made with {} {}, not {now}", *name, escape(then.as_bytes())))
            }
            None => Some(message!("its manifest does not tell the {}", *name)),
        })
    }
}

/// The format of a folder's search results, if this version can finish it.
pub(super) fn search_format(manifest: &str) -> Option<SearchFormat> {
    let (_, format) = value(manifest, VERSION)?.split_once(&format!(" (format {LAYOUT}."))?;
    match format.strip_suffix(')')?.parse().ok()? {
        Task::FORMAT => Some(SearchFormat::Current),
        FIRST_RELEASED_FORMAT..Task::FORMAT => Some(SearchFormat::Older),
        _ => None,
    }
}

/// A hash of the files and folders as they were named.
pub(super) fn arguments(sides: &[Vec<Source>]) -> String {
    hash(&format!("{sides:?}"))
}

/// A hash that is the same on all machines and in all versions.
pub(super) fn hash(text: &str) -> String {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", text.bytes().fold(0, step))
}

pub(super) fn value<'a>(manifest: &'a str, key: &str) -> Option<&'a str> {
    manifest.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(' '))
}
