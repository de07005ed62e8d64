//! The way from two sources to a pair.

use crate::error::{Error, Result};
use crate::source::Opened;
use crate::store::Spool;
use crate::{Format, Input, Options, Pair, Source};

pub(crate) fn pair(options: &Options, a: Source, b: Source) -> Result<Pair> {
    if !matches!(options.format, Format::Auto | Format::Bytes) {
        return Err(Error::options("only --format bytes is supported"));
    }
    if a.shares_stream_with(&b) {
        return Err(Error::options("a pipe can be only one of the two inputs"));
    }
    let inputs = [bytes(options, a)?, bytes(options, b)?];
    Ok(Pair { inputs, symbol_bytes: 1, alphabet: None, notes: Vec::new() })
}

fn bytes(options: &Options, source: Source) -> Result<Input> {
    let name = source.name().to_owned();
    let (store, watch) = match source.open()? {
        Opened::Mapped(store, watch) => (store, Some(watch)),
        Opened::Stream(mut stream) => {
            let (mut spool, mut buffer) = (Spool::new(options), vec![0; 1 << 16]);
            while let read @ 1.. = stream.read(&mut buffer).map_err(Error::read)? {
                spool.extend(&buffer[..read])?;
            }
            (spool.finish()?, None)
        }
    };
    Ok(Input { name, format: Format::Bytes, layout: Box::new(store), watch })
}
