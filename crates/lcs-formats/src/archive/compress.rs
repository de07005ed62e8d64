//! Compresses a cleaned file as its original was.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use bzip2::write::BzEncoder;
use flate2::write::GzEncoder;
use flate2::{Compression, GzBuilder};
use lcs_store::{Error, Result};

use super::members::is_bgzf;
use crate::archive::Codec;
use crate::{Content, Settings};

/// The most input in a block of BGZF. Even if it does not compress, the block stays under 64 KiB.
const BGZF_BLOCK: usize = 0xff00;
const BGZF_END: &[u8] = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0";

const BUFFER_BYTES: usize = 256 << 10;

/// Calls `write` with what is `stored`, expanded, and with a writer that compresses it in the same way.
pub(crate) fn rewrite(
    settings: &Settings,
    stored: Content,
    file: &File,
    write: impl FnOnce(&Content, &mut (dyn Write + Send)) -> Result<()>,
) -> Result<()> {
    let compressor = encoder(Codec::to_open(settings, &stored), stored.store.bytes(), file);
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, compressor.map_err(Error::write)?);
    write(&super::open(settings, stored, usize::MAX)?, &mut out)?;
    out.into_inner().map_err(Into::into).and_then(Encoder::finish).map_err(Error::write)
}

/// A writer that must be told when the file is complete.
trait Encoder: Write + Send {
    fn finish(self: Box<Self>) -> io::Result<()>;
}

/// Implements [`Encoder`] by the `finish` that each type has itself.
macro_rules! encoders {
    ($($(#[$only:meta])* $type:ty),+) => {$(
        $(#[$only])*
        impl Encoder for $type {
            fn finish(self: Box<Self>) -> io::Result<()> {
                <$type>::finish(*self).map(drop)
            }
        }
    )+};
}
encoders! {
    GzEncoder<&File>, BzEncoder<&File>,
    #[cfg(feature = "clean")] lzma_rust2::XzWriter<&File>,
    #[cfg(feature = "clean")] zstd::Encoder<'static, &File>
}

impl Encoder for &File {
    fn finish(self: Box<Self>) -> io::Result<()> {
        Ok(())
    }
}

/// For an `original` that is compressed with `codec`.
fn encoder<'a>(
    codec: Option<Codec>,
    original: &[u8],
    file: &'a File,
) -> io::Result<Box<dyn Encoder + 'a>> {
    Ok(match codec {
        None => Box::new(file),
        Some(Codec::Gzip) if is_bgzf(original) => Box::new(Bgzf(file)),
        Some(Codec::Gzip) => Box::new(GzEncoder::new(file, Compression::default())),
        Some(Codec::Bzip2) => Box::new(BzEncoder::new(file, bzip2::Compression::default())),
        // Higher levels would need more memory than the decoders do.
        #[cfg(feature = "clean")]
        Some(Codec::Xz) => {
            Box::new(lzma_rust2::XzWriter::new(file, lzma_rust2::XzOptions::with_preset(1))?)
        }
        #[cfg(feature = "clean")]
        Some(Codec::Zstd) => {
            let mut encoder = zstd::Encoder::new(file, zstd::DEFAULT_COMPRESSION_LEVEL)?;
            encoder.include_checksum(true)?;
            Box::new(encoder)
        }
        #[cfg(not(feature = "clean"))]
        Some(_) => return Err(io::Error::other("xz and zstd need the feature `clean`")),
    })
}

struct Bgzf<'a>(&'a File);

impl Encoder for Bgzf<'_> {
    fn finish(mut self: Box<Self>) -> io::Result<()> {
        self.0.write_all(BGZF_END)
    }
}

impl Write for Bgzf<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        write_block(self.0, &bytes[..bytes.len().min(BGZF_BLOCK)])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes a gzip member whose extra field gives its size.
fn write_block(mut file: &File, bytes: &[u8]) -> io::Result<usize> {
    let mut encoder =
        GzBuilder::new().extra(*b"BC\x02\0\0\0").write(Vec::new(), Compression::default());
    encoder.write_all(bytes)?;
    let mut block = encoder.finish()?;
    let last = u16::try_from(block.len() - 1).map_err(io::Error::other)?;
    block[16..18].copy_from_slice(&last.to_le_bytes());
    file.write_all(&block).map(|()| bytes.len())
}
