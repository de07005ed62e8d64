//! Text, and the encodings that the other textual formats share. It is kept as UTF-8 with LF.

mod charset;
mod decode;
mod encode;
mod index;
mod write;

use lcs_store::Result;

use crate::Documents;
use crate::Edits;
use crate::syntax::{Facts, Family, File, Out, Syntax};

pub(crate) use charset::Charset;
pub(crate) use decode::to_utf8;
pub use decode::{as_str, is_utf8, unicode_to_utf8};
pub use index::{Index, begins_char, count_chars};

/// A file that is one document.
pub(crate) struct Text;

impl Syntax for Text {
    fn facts(&self) -> Facts {
        Facts::new("text", Family::Plain, &["txt", "md"])
    }

    /// Converts the file only if it must.
    fn read(&self, file: &File, out: &mut Documents) -> Result<()> {
        if file.charset == Charset::UTF_8 {
            let utf8 = file.utf8()?;
            if let Some(index) = Index::unless(file.settings, utf8.bytes(), decode::has_crlf)?
                && (index.is_ascii || is_utf8(utf8.bytes()))
            {
                return out.whole(utf8, Some(index), []);
            }
        }
        out.whole(
            decode::to_utf8_with_lf(file.settings, file.data.bytes(), file.charset)?,
            None,
            [],
        )
    }

    fn write(&self, file: &File, edits: Edits, out: Out) -> Result<()> {
        let counts_bytes = file.scheme.kind == crate::scheme::Kind::Rows;
        file.rewrite_utf8(out, |utf8, out| {
            write::write(utf8, counts_bytes, edits, out).map_err(lcs_store::Error::write)
        })
    }
}
