//! The way from two sources to a pair: read, expand, choose a format, convert.

use crate::detect::{self, Choice};
use crate::error::{Error, Result};
use crate::source::Content;
use crate::{Format, Options, Pair, Source, archive, sequence, text, tokens};

pub(crate) fn pair(options: &Options, a: Source, b: Source) -> Result<Pair> {
    if a.shares_stream_with(&b) {
        return Err(Error::options(
            "standard input or a pipe can be only one of the two inputs; save it to a file first",
        ));
    }
    let encoding = options.encoding.as_deref().map(text::encoding_named).transpose()?;
    let mut contents = [a.read(options)?, b.read(options)?];
    if options.format != Format::Bytes {
        contents = archive::expand_both(options, contents)?;
    }
    let Choice { formats, encodings, notes } = detect::choose(options, encoding, &contents)?;
    let mut pair = match formats[0] {
        Format::Auto | Format::Bytes => bytes(contents),
        Format::Text => text::load(options, contents, encodings),
        Format::Fasta | Format::Fastq => sequence::load(options, contents, formats, encodings),
        Format::U16 => tokens::load::<u16>(options, contents),
        Format::U32 => tokens::load::<u32>(options, contents),
    }?;
    pair.notes.splice(..0, notes);
    Ok(pair)
}

fn bytes([a, b]: [Content; 2]) -> Result<Pair> {
    Ok(Pair::new([a.into_input(Format::Bytes, Ok)?, b.into_input(Format::Bytes, Ok)?], 1))
}
