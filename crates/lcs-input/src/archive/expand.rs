//! Expands an archive, with every checksum verified.

use std::io::{self, Read};

use super::codec::Codec;
use super::members::{Bzip2Streams, GzipMembers};
use super::zstd::ZstdFrames;
use crate::error::{Error, ErrorKind, Result, describe};
use crate::source::Content;
use crate::store::{CHUNK, Spool, Store};
use crate::{Format, Options};

/// By default an archive may expand to this size, or by this ratio if that is more.
const DEFAULT_SIZE: u64 = 4 << 30;
const DEFAULT_RATIO: u64 = 200;

/// Replaces compressed content with what it expands to, or with the first `enough`
/// bytes of that.
pub(crate) fn open(options: &Options, mut content: Content, enough: usize) -> Result<Content> {
    if let Some(codec) = Codec::to_open(options, &content) {
        content.store = expand(options, codec, content.store.bytes(), enough)
            .map_err(|error| error.in_file(&content.name))?;
    }
    Ok(content)
}

/// The memory for the decoder of `content`, if it has one. It is rounded up, so that most files agree.
pub(crate) fn window(options: &Options, content: &Content) -> Option<u64> {
    let window = Codec::to_open(options, content)?.window(content.store.bytes());
    Some(window.clamp(8 << 20, 1 << 40).next_power_of_two())
}

fn expand(options: &Options, codec: Codec, archive: &[u8], enough: usize) -> Result<Store> {
    let mut unread = archive;
    let mut decoder: Box<dyn Read> = match codec {
        Codec::Gzip => Box::new(GzipMembers::new(&mut unread)),
        Codec::Xz => Box::new(lzma_rust2::XzReader::new(&mut unread, true)),
        Codec::Zstd => {
            Box::new(ZstdFrames::new(&mut unread, (enough < usize::MAX).then_some(enough)))
        }
        Codec::Bzip2 => Box::new(Bzip2Streams::new(&mut unread)),
    };
    let mut spool = Spool::new(options);
    let mut buffer = vec![0; 4 * CHUNK];
    let cause = loop {
        let wanted = buffer.len().min(enough - spool.len());
        if wanted == 0 {
            return spool.finish();
        }
        match decoder.read(&mut buffer[..wanted]) {
            Ok(0) if archive.is_empty() => break io::ErrorKind::UnexpectedEof.into(),
            Ok(0) => return spool.finish(),
            Ok(read) => {
                check_size(options, archive.len(), spool.len() + read)?;
                spool.extend(&buffer[..read])?;
            }
            Err(cause) => break cause,
        }
    };
    drop(decoder);
    Err(failure(options, codec, archive.len() - unread.len(), &cause))
}

/// Refuses a file of `stored` bytes that has `expanded` too far.
pub(crate) fn check_size(options: &Options, stored: usize, expanded: usize) -> Result<()> {
    let by_ratio = DEFAULT_RATIO.saturating_mul(stored as u64);
    let limit = options.max_expanded.unwrap_or(by_ratio.max(DEFAULT_SIZE));
    if expanded as u64 <= limit {
        return Ok(());
    }
    let message =
        format!("expands to more than {limit} bytes; allow more with \0Options::max_expanded");
    Err(Error::new(ErrorKind::Limit, message))
}

fn failure(options: &Options, codec: Codec, offset: usize, cause: &io::Error) -> Error {
    let codec = codec.name();
    if cause.kind() == io::ErrorKind::OutOfMemory {
        let message = format!(
            "the {codec} decoder cannot get the memory that this archive needs; \
             decompress it first, or through a pipe"
        );
        return Error::new(ErrorKind::Limit, message);
    }
    let advice = match options.format {
        Format::U16 | Format::U32 => "if these are plain tokens, compress them first",
        _ => "\0Options::format bytes compares files without opening them",
    };
    let message =
        format!("cut or corrupt {codec} data near byte {offset} ({}); {advice}", describe(cause));
    Error::new(ErrorKind::Archive, message)
}
