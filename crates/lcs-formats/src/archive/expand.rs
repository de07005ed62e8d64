//! Expands an archive, with every checksum verified.

use std::io::{self, Read};
use std::mem;

use lcs_store::{CHUNK, Error, ErrorKind, Result, Spool, Store, describe, message, threads};

use super::codec::Codec;
use super::members::{Bzip2Streams, GzipMembers};
use super::zstd::ZstdFrames;
use crate::setting::{FORMAT, MAX_EXPANDED};
use crate::{Content, Format, Settings};

/// By default an archive may expand to this size, or by this ratio if that is more.
const DEFAULT_SIZE: u64 = 4 << 30;
const DEFAULT_RATIO: u64 = 200;

const BUFFER_BYTES: usize = 4 * CHUNK;
/// So many bytes of lines are parsed while they are still in the cache.
const LINES_BYTES: usize = 256 << 10;

/// Replaces compressed content with what it expands to, or with the first `enough`
/// bytes of that.
pub fn open(settings: &Settings, mut content: Content, enough: usize) -> Result<Content> {
    if let Some(codec) = Codec::to_open(settings, &content) {
        // Rounded up, so that the profiles of most files agree.
        content.window =
            Some(codec.window(content.store.bytes()).clamp(8 << 20, 1 << 40).next_power_of_two());
        content.store = expand(settings, codec, content.store.bytes(), enough)
            .map_err(|error| error.in_file(&content.name))?;
    }
    Ok(content)
}

/// Opens a few files whole. They run side by side only if one is gzip, whose decoder is small.
pub fn open_all(settings: &Settings, contents: Vec<Content>) -> Result<Vec<Content>> {
    let archives =
        || contents.iter().filter_map(|side| Some((Codec::to_open(settings, side)?, side)));
    let threads = match archives().any(|(codec, _)| codec == Codec::Gzip) {
        true => threads::worthwhile(settings.threads, archives().map(|(_, side)| side.store.len())),
        false => 1,
    };
    threads::map(threads, contents, |content| open(settings, content, usize::MAX))
}

fn expand(settings: &Settings, codec: Codec, archive: &[u8], enough: usize) -> Result<Store> {
    let with = |is_quick| {
        let mut spool = Spool::new(settings);
        decode(settings, (codec, is_quick), archive, enough, &mut |bytes| spool.extend(bytes))?;
        spool.finish()
    };
    match with(enough == usize::MAX) {
        // Only the other decoder tells what is wrong.
        Err(error) if codec == Codec::Zstd && error.kind() == ErrorKind::Archive => with(false),
        expanded => expanded,
    }
}

/// Passes on what `stored` expands to, a few whole lines at a time, so that it need not be kept.
pub(crate) fn in_lines(
    settings: &Settings,
    (codec, stored): (Codec, &Store),
    take: &mut dyn FnMut(&Store) -> Result<()>,
) -> Result<()> {
    // The start of a line that does not fit in `pending` waits in `long`.
    let (mut pending, mut long) = (Vec::with_capacity(LINES_BYTES + BUFFER_BYTES), None::<Spool>);
    let mut pass_on = |lines: Vec<u8>, long: Option<Spool>| match long {
        Some(mut spool) => spool.extend(&lines).and_then(|()| take(&spool.finish()?)),
        None => take(&Store::lent(lines)),
    };
    decode(settings, (codec, true), stored.bytes(), usize::MAX, &mut |bytes| {
        pending.extend_from_slice(bytes);
        if pending.len() < LINES_BYTES {
            return Ok(());
        }
        let mut rest = Vec::with_capacity(LINES_BYTES + BUFFER_BYTES);
        let Some(end) = memchr::memrchr2(b'\n', b'\r', &pending) else {
            return long
                .get_or_insert_with(|| Spool::new(settings))
                .extend(&mem::replace(&mut pending, rest));
        };
        rest.extend(pending.drain(end + 1..));
        pass_on(mem::replace(&mut pending, rest), long.take())
    })?;
    pass_on(pending, long)
}

/// Passes on the first `enough` bytes. zstd's own decoder `is_quick`, where it is built.
fn decode(
    settings: &Settings,
    (codec, is_quick): (Codec, bool),
    archive: &[u8],
    enough: usize,
    take: &mut dyn FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    let mut unread = archive;
    let mut decoder: Box<dyn Read> = match (codec, is_quick) {
        (Codec::Gzip, _) => Box::new(GzipMembers::new(&mut unread)),
        (Codec::Xz, _) => Box::new(lzma_rust2::XzReader::new(&mut unread, true)),
        #[cfg(feature = "clean")]
        (Codec::Zstd, true) => Box::new(super::zstd::Quick::new(&mut unread)),
        (Codec::Zstd, _) => {
            Box::new(ZstdFrames::new(&mut unread, (enough < usize::MAX).then_some(enough)))
        }
        (Codec::Bzip2, _) => Box::new(Bzip2Streams::new(&mut unread)),
    };
    let (mut buffer, mut len) = (vec![0; BUFFER_BYTES], 0);
    let cause = loop {
        let wanted = buffer.len().min(enough - len);
        if wanted == 0 {
            return Ok(());
        }
        match decoder.read(&mut buffer[..wanted]) {
            Ok(0) if archive.is_empty() => break io::ErrorKind::UnexpectedEof.into(),
            Ok(0) => return Ok(()),
            Ok(read) => {
                len += read;
                check_size(settings, archive.len(), len)?;
                take(&buffer[..read])?;
            }
            Err(cause) => break cause,
        }
    };
    drop(decoder);
    Err(failure(settings, codec, archive.len() - unread.len(), &cause))
}

/// Refuses a file of `stored` bytes that has `expanded` too far.
pub(crate) fn check_size(settings: &Settings, stored: usize, expanded: usize) -> Result<()> {
    let by_ratio = DEFAULT_RATIO.saturating_mul(stored as u64);
    let limit = settings.max_expanded.unwrap_or(by_ratio.max(DEFAULT_SIZE));
    if expanded as u64 <= limit {
        return Ok(());
    }
    let message = message!("expands to more than {limit} bytes; allow more with {}", MAX_EXPANDED);
    Err(Error::new(ErrorKind::Limit, message))
}

fn failure(settings: &Settings, codec: Codec, offset: usize, cause: &io::Error) -> Error {
    let codec = codec.name();
    if cause.kind() == io::ErrorKind::OutOfMemory {
        let message = format!(
            "the {codec} decoder cannot get the memory that this archive needs; \
             decompress it first, or through a pipe"
        );
        return Error::new(ErrorKind::Limit, message);
    }
    let advice = match settings.format {
        Format::U16 | Format::U32 => message!("if these are plain tokens, compress them first"),
        _ => message!("{} compares files without opening them", FORMAT.at("bytes")),
    };
    let message = message!(
        "cut or corrupt {codec} data near byte {offset} ({}); {}",
        describe(cause),
        advice
    );
    Error::new(ErrorKind::Archive, message)
}
