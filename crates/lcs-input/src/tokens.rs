//! Files of bytes or token IDs, which are searched in place.
//!
//! IDs are compared in little-endian form, which preserves their equality on any machine.

use crate::error::{Error, ErrorKind, Result};
use crate::part::Builder;
use crate::store::{Spool, Store};
use crate::word::{Word, by_width, positions};
use crate::{Format, Options};

pub(crate) fn read(
    options: &Options,
    format: Format,
    file: &Store,
    builder: &mut Builder,
) -> Result<()> {
    let (len, width) = (file.len(), builder.scheme.integer().width);
    if !len.is_multiple_of(width) {
        let message = format!(
            "its length of {len} bytes is not a multiple of {width}; \
             it is cut, or is not --format {format}"
        );
        return Err(Error::new(ErrorKind::Malformed, message));
    }
    let mut tokens = file.clone();
    if !file.bytes().as_ptr().addr().is_multiple_of(width) {
        let mut aligned = Spool::new(options);
        aligned.extend(file.bytes())?;
        tokens = aligned.finish()?;
    }
    by_width!(width, S => split::<S>(options, &tokens, builder))
}

fn split<S: Word>(options: &Options, tokens: &Store, builder: &mut Builder) -> Result<()> {
    let separators = separators::<S>(options);
    builder.has_separators = !separators.is_empty();
    let ends = positions(tokens.items(), &separators).map(|position| position + 1);
    builder.whole(tokens.clone(), None, ends)
}

pub(crate) fn separators<S: Word>(options: &Options) -> Vec<S> {
    options.separators.iter().map(|&id| S::truncated(id.into()).little_endian()).collect()
}
