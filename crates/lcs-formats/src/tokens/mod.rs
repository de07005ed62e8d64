//! Files of bytes or token IDs. They are searched in place if they have the type in use.
//!
//! IDs are compared in little-endian form, which preserves their equality on any machine.

mod array;
mod megatron;
mod read;
mod write;

use array::Array;
use lcs_store::Result;

use crate::Edits;
use crate::syntax::{Evidence, Facts, Family, File, Holds, Out, Peek, Sample, Syntax, TokenType};
use crate::{Documents, Format};

pub use megatron::INDEX_MAGIC;
pub(crate) use megatron::{Megatron, write_index};
pub use read::separators;
pub(crate) use read::with_type;
pub use write::whole_characters;

/// Tokens of one byte, with no header.
pub(crate) const BYTES: Tokens = Tokens(Format::Bytes);

/// One of the formats that are an array.
pub(crate) struct Tokens(pub(crate) Format);

impl Syntax for Tokens {
    fn facts(&self) -> Facts {
        match self.0 {
            Format::Bytes => Facts::new("binary data", Family::Plain, &[]),
            Format::Npy => Facts::new("a NumPy array", Family::Tokens, &["npy"]),
            _ => Facts::new("a shard of tokens", Family::Tokens, &[]),
        }
    }

    fn recognise(&self, sample: &Sample) -> Option<Evidence> {
        (Array::format_of(sample.bytes) == Some(self.0))
            .then_some(Evidence::Signature)
            .or(sample.is_named(self.0))
    }

    fn holds(&self, peek: &Peek) -> Result<Holds> {
        if self.0 == Format::Bytes {
            return Ok(Holds::Text);
        }
        let Array { integer, rows, .. } = Array::describe(peek.data.bytes(), self.0)?;
        Ok(Holds::Tokens(TokenType { integer, has_rows: rows.is_some() }))
    }

    fn read(&self, file: &File, out: &mut Documents) -> Result<()> {
        read::read(file.settings, self.0, file.data, out)
    }

    fn write(&self, file: &File, edits: Edits, out: Out) -> Result<()> {
        let may_be_text = self.0 == Format::Bytes && file.settings.format == Format::Auto;
        write::write(file.settings, self.0, may_be_text, file.data.bytes(), edits, out)
    }
}
