#![doc = include_str!("../README.md")]

// The formats. `format` lists them, and `syntax` has the trait that each implements.
mod arrow;
mod csv;
mod in_step;
mod json;
mod lines;
mod parquet;
mod sequence;
mod text;
mod tokens;

// What they have in common.
pub mod archive;
mod choices;
#[cfg(feature = "parquet")]
mod columnar;
mod content;
mod detect;
mod documents;
mod edits;
mod fields;
mod format;
mod lent;
mod rows;
mod scheme;
pub mod setting;
mod syntax;

pub use choices::{Alphabet, CutAt, Punctuation, Strand, Strands, Unit};
pub use content::Content;
pub use detect::{Choice, Profile};
pub use documents::{Documents, Parsed, Shift};
pub use edits::{ANNOTATION, Cleaning, Cut, DocumentId, Edits, Fate, Stretches};
pub use fields::Field;
pub use format::Format;
pub use lcs_store::{Error, Store};
pub use lent::Items;
pub use scheme::Scheme;
pub use setting::Settings;
pub use syntax::Share;

#[doc(hidden)]
#[allow(missing_docs)]
pub mod internal {
    //! What only `lcs-input` needs. It may change in any version.

    #[cfg(feature = "parquet")]
    pub use crate::arrow::saved::Saved;
    pub use crate::content::extension_of;
    pub use crate::fields::PieceId;
    pub use crate::lent::{Lent, LentRows};
    pub use crate::scheme::Kind;
    pub use crate::sequence::{BARRIERS, reverse_complement};
    pub use crate::text::{Index, as_str, begins_char, count_chars, is_utf8, unicode_to_utf8};
    pub use crate::tokens::{INDEX_MAGIC, separators, whole_characters};
}
