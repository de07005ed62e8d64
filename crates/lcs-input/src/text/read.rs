//! Reads a text file as one document.

use super::charset::Charset;
use super::decode::{has_crlf, is_utf8, to_utf8, to_utf8_with_lf};
use super::fold::Folding;
use crate::Options;
use crate::error::Result;
use crate::part::{Builder, Index, Part, count_chars};
use crate::scheme::Kind;
use crate::store::{Spool, Store};

/// Adds `file` as UTF-8 with LF, converting it only if it must.
pub(crate) fn read(
    options: &Options,
    charset: Charset,
    file: &Store,
    builder: &mut Builder,
) -> Result<()> {
    if charset == Charset::UTF_8 {
        let utf8 = to_utf8(options, file, charset)?;
        if let Some(index) = Index::unless(options, utf8.bytes(), has_crlf)?
            && (index.is_ascii || is_utf8(utf8.bytes()))
        {
            return builder.whole(utf8, Some(index), []);
        }
    }
    builder.whole(to_utf8_with_lf(options, file.bytes(), charset)?, None, [])
}

/// Counts the original positions of text in characters, and applies the options for text and rows.
pub(crate) fn prepare(options: &Options, part: &mut Part) -> Result<()> {
    let counts_chars = part.scheme.kind == Kind::Text;
    if counts_chars && !part.index.is_ascii {
        let mut ends = Spool::new(options);
        for &end in part.ends.items() {
            ends.push(part.index.chars_before(part.content.bytes(), end))?;
        }
        part.original_ends = ends.finish()?;
    }
    match Folding::of(options) {
        folding if folding == Folding::default() || folding.is_left_to_codes(part.scheme.kind) => {
            Ok(())
        }
        folding => {
            folding.apply(options, part, if counts_chars { count_chars } else { <[u8]>::len })
        }
    }
}
