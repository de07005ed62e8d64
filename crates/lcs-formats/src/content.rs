//! One input, as bytes with a name.

use lcs_store::{Store, Watch};

use crate::archive::Codec;
use crate::lent::Lent;

/// All the bytes of one input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Content {
    /// Its path or name, escaped for printing. The extension helps to tell the format.
    pub name: String,
    /// The bytes.
    pub store: Store,
    /// Notices if a mapped file changes.
    pub watch: Option<Watch>,
    /// Present if the caller has said what the bytes are.
    pub lent: Option<Lent>,
    /// The Megatron index that lies beside the file, if one does.
    pub index: Option<Store>,
    /// Present if the bytes come out of an archive: the memory that its decoder took.
    pub(crate) window: Option<u64>,
}

impl Content {
    /// Bytes whose format is to be detected.
    pub fn new(name: String, store: Store) -> Self {
        Self { name, store, watch: None, lent: None, index: None, window: None }
    }
}

/// The extensions of a file's name or path in lower case, last first.
pub(crate) fn extensions(name: &str) -> impl Iterator<Item = String> {
    let file = name.rsplit(std::path::is_separator).next().unwrap_or_default();
    let extensions = file.split_once('.').map_or("", |(_, extensions)| extensions);
    extensions.rsplit('.').map(str::to_ascii_lowercase)
}

/// The last extension that names no archive; empty if there is none.
pub fn extension_of(name: &str) -> String {
    extensions(name).find(|last| Codec::of_extension(last).is_none()).unwrap_or_default()
}
