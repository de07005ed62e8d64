//! Tells by their names which files hold a dataset, and which only come with one.

use std::path::Path;

use lcs_formats::Format;
use lcs_formats::internal::extension_of;

/// Datasets that we read by rows only if they have the field, or never. Some also lie among source code.
const OTHER_DATA: [&str; 9] =
    ["json", "csv", "tsv", "psv", "arrow", "arrows", "feather", "mds", "tfrecord"];

/// Of samtools, aligners, BLAST and token loaders.
const INDEXES: [&str; 25] = [
    "idx", "index", "fai", "fxi", "gzi", "bai", "csi", "tbi", "crai", "dict", "amb", "ann", "bwt",
    "pac", "sa", "bt2", "bt2l", "ht2", "mmi", "nhr", "nin", "nsq", "phr", "pin", "psq",
];

const CHECKSUMS: [&str; 6] = ["md5", "sha1", "sha256", "sha512", "crc", "checksum"];

/// The first words of the names of cards, licences and lists of checksums, and what Spark leaves.
const FIRST_WORDS: [&str; 23] = [
    "readme",
    "license",
    "licence",
    "copying",
    "notice",
    "citation",
    "changelog",
    "authors",
    "datasheet",
    "datacard",
    "dataset_card",
    "data_card",
    "md5sum",
    "md5sums",
    "md5checksums",
    "sha1sums",
    "sha256sums",
    "sha512sums",
    "checksum",
    "checksums",
    "_success",
    "_started",
    "_committed",
];

const NAMES: [&str; 14] = [
    "_metadata",
    "_common_metadata",
    "dataset_info.json",
    "dataset_infos.json",
    "dataset_dict.json",
    "dataset_catalog.json",
    "dataset-metadata.json",
    "datapackage.json",
    "croissant.json",
    "state.json",
    "index.json",
    "manifest.json",
    "thumbs.db",
    "desktop.ini",
];

const FOLDERS: [&str; 5] =
    ["_delta_log", "_temporary", "_spark_metadata", "__MACOSX", "__pycache__"];

/// What a file's name says that it is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// Rows or tokens. One such file decides how a whole corpus is read.
    Table,
    OtherData,
    /// It gives positions within another file.
    Index,
    /// A card, a licence, a checksum or metadata.
    Description,
    /// It, or a folder above it, is hidden or belongs to a tool.
    Hidden,
    Unknown,
}

impl Role {
    /// `within` is the file's path from the folder that was named.
    pub(crate) fn of(within: &Path) -> Self {
        if is_hidden(within) {
            return Self::Hidden;
        }
        let name = within.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let extension = &extension_of(&name)[..];
        let begins = |word: &&str| {
            name.strip_prefix(word).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
        };
        let format = Format::of_extension(extension);
        match extension {
            _ if NAMES.contains(&&name[..]) || CHECKSUMS.contains(&extension) => Self::Description,
            // Hugging Face keeps what it has computed from a dataset beside it.
            "arrow" if name.starts_with("cache-") => Self::Description,
            _ if OTHER_DATA.contains(&extension) || format.is_some_and(Format::is_sequence) => {
                Self::OtherData
            }
            _ if format.is_some_and(|format| format != Format::Text) => Self::Table,
            _ if INDEXES.contains(&extension) => Self::Index,
            _ if FIRST_WORDS.iter().any(begins) => Self::Description,
            _ => Self::Unknown,
        }
    }

    pub(crate) fn is_companion(self) -> bool {
        matches!(self, Self::Index | Self::Description | Self::Hidden)
    }
}

pub(super) fn is_hidden(within: &Path) -> bool {
    within.iter().any(|name| {
        name.as_encoded_bytes().starts_with(b".") || FOLDERS.iter().any(|folder| name == *folder)
    })
}

/// Megatron keeps the tokens in `x.bin`, and where each document ends in `x.idx`.
pub(crate) fn is_indexed_bin(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "bin")
        && path.with_extension("idx").is_file()
}
