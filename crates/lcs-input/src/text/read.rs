//! Reads a text file as one document.

use encoding_rs::{Encoding, UTF_8};

use super::decode::{decode, has_crlf, without_mark};
use super::fold::Folding;
use crate::Options;
use crate::error::Result;
use crate::part::{Builder, Index, Part, count_chars};
use crate::store::{Spool, Store};

/// Adds `file` as UTF-8 with LF, converting it only if it must.
pub(crate) fn read(
    options: &Options,
    encoding: &'static Encoding,
    file: &Store,
    builder: &mut Builder,
) -> Result<()> {
    if encoding == UTF_8 {
        let utf8 = without_mark(file.bytes(), UTF_8);
        if let Some(index) = Index::unless(options, utf8, has_crlf)?
            && (index.is_ascii || Encoding::utf8_valid_up_to(utf8) == utf8.len())
        {
            return builder.whole(file.slice(file.len() - utf8.len()..file.len()), Some(index), []);
        }
    }
    builder.whole(decode(options, file.bytes(), encoding)?, None, [])
}

/// Counts the original positions of a part in characters, and applies the options for text.
pub(crate) fn prepare(options: &Options, part: &mut Part) -> Result<()> {
    if !part.index.is_ascii {
        let mut ends = Spool::new(options);
        for &end in part.ends.items() {
            ends.push(part.index.chars_before(part.content.bytes(), end))?;
        }
        part.original_ends = ends.finish()?;
    }
    match Folding::of(options) {
        folding if folding == Folding::default() => Ok(()),
        folding => folding.apply(options, part, count_chars),
    }
}
