//! The settings with which files are read, and the names by which messages refer to them.

use std::ops::Deref;

use lcs_store::Storage;

use crate::{Alphabet, Format, Punctuation, Strands, Unit};

/// How to read files. `lcs_input::Options` explains each field, at the method of that name.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Settings {
    pub storage: Storage,
    pub format: Format,
    pub strands: Strands,
    pub alphabet: Alphabet,
    pub match_ambiguous: bool,
    pub ignore_ambiguous: bool,
    pub ignore_gaps: bool,
    pub mask_lowercase: bool,
    pub fields: [Option<String>; 2],
    /// The fields after the first, on each side.
    pub further_fields: [Vec<String>; 2],
    pub skip_bad_rows: bool,
    pub id_fields: [Option<String>; 2],
    pub encoding: Option<String>,
    pub ignore_case: bool,
    pub ignore_space: bool,
    pub normalize: bool,
    pub unit: Unit,
    pub punctuation: Option<Punctuation>,
    pub separators: Vec<u32>,
    pub max_expanded: Option<u64>,
    /// Whether [`Format::Auto`] may choose any format. A pair gets only bytes, text, FASTA and
    /// FASTQ unless a field is named, which keeps the meaning of existing command lines.
    pub detects_all: bool,
    /// Whether JSON, CSV, Arrow and Megatron go unrecognised, as when an old work folder was begun.
    #[doc(hidden)]
    pub detects_fewer: bool,
}

/// Whatever reads also stores, so the settings serve wherever storage is wanted.
impl Deref for Settings {
    type Target = Storage;

    fn deref(&self) -> &Storage {
        &self.storage
    }
}

/// Defines a constant for each setting.
#[doc(hidden)]
#[macro_export]
macro_rules! settings {
    ($($visibility:vis $name:ident = $path:literal),+ $(,)?) => {$(
        #[doc = concat!("`", $path, "`")]
        $visibility const $name: lcs_store::Setting = lcs_store::Setting::new($path);
    )+};
}

settings! {
    pub FORMAT = "Options::format",
    pub STRANDS = "Options::strands",
    pub ALPHABET = "Options::alphabet",
    pub MATCH_AMBIGUOUS = "Options::match_ambiguous",
    pub IGNORE_AMBIGUOUS = "Options::ignore_ambiguous",
    pub IGNORE_GAPS = "Options::ignore_gaps",
    pub MASK_LOWERCASE = "Options::mask_lowercase",
    pub FIELDS = "Options::fields",
    pub ID_FIELDS = "Options::id_fields",
    pub SKIP_BAD_ROWS = "Options::skip_bad_rows",
    pub ENCODING = "Options::encoding",
    pub IGNORE_CASE = "Options::ignore_case",
    pub IGNORE_SPACE = "Options::ignore_space",
    pub NORMALIZE = "Options::normalize",
    pub UNIT = "Options::unit",
    pub PUNCTUATION = "Options::punctuation",
    pub SEPARATOR = "Options::separator",
    pub MAX_EXPANDED = "Options::max_expanded",
    pub DROP_ABOVE = "Cleaning::DropAbove",
    pub ANNOTATE = "Cleaning::Annotate",
}
