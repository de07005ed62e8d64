//! Compresses a cleaned file as its original was.

use std::fs::File;
use std::io::{self, Write};

use bzip2::write::BzEncoder;
use flate2::write::GzEncoder;
use flate2::{Compression, GzBuilder};
use lzma_rust2::{XzOptions, XzWriter};

use crate::archive::{Codec, is_bgzf};

/// The most input in a block of BGZF. Even if it does not compress, the block stays under 64 KiB.
const BGZF_BLOCK: usize = 0xff00;
const BGZF_END: &[u8] = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0";

/// Higher levels would need more memory than the decoders do.
const XZ_LEVEL: u32 = 1;

pub(super) enum Compressor<'a> {
    Plain(&'a File),
    Gzip(GzEncoder<&'a File>),
    Bgzf(&'a File),
    Xz(Box<XzWriter<&'a File>>),
    Zstd(zstd::Encoder<'static, &'a File>),
    Bzip2(BzEncoder<&'a File>),
}

impl<'a> Compressor<'a> {
    /// For an `original` that is compressed with `codec`.
    pub(super) fn new(codec: Option<Codec>, original: &[u8], file: &'a File) -> io::Result<Self> {
        Ok(match codec {
            None => Self::Plain(file),
            Some(Codec::Gzip) if is_bgzf(original) => Self::Bgzf(file),
            Some(Codec::Gzip) => Self::Gzip(GzEncoder::new(file, Compression::default())),
            Some(Codec::Xz) => {
                Self::Xz(XzWriter::new(file, XzOptions::with_preset(XZ_LEVEL))?.into())
            }
            Some(Codec::Zstd) => {
                let mut encoder = zstd::Encoder::new(file, zstd::DEFAULT_COMPRESSION_LEVEL)?;
                encoder.include_checksum(true)?;
                Self::Zstd(encoder)
            }
            Some(Codec::Bzip2) => Self::Bzip2(BzEncoder::new(file, bzip2::Compression::default())),
        })
    }

    pub(super) fn finish(self) -> io::Result<()> {
        match self {
            Self::Plain(_) => Ok(()),
            Self::Gzip(encoder) => encoder.finish().map(drop),
            Self::Bgzf(mut file) => file.write_all(BGZF_END),
            Self::Xz(encoder) => encoder.finish().map(drop),
            Self::Zstd(encoder) => encoder.finish().map(drop),
            Self::Bzip2(encoder) => encoder.finish().map(drop),
        }
    }
}

impl Write for Compressor<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Plain(file) => file.write(bytes),
            Self::Gzip(encoder) => encoder.write(bytes),
            Self::Bgzf(file) => write_block(file, &bytes[..bytes.len().min(BGZF_BLOCK)]),
            Self::Xz(encoder) => encoder.write(bytes),
            Self::Zstd(encoder) => encoder.write(bytes),
            Self::Bzip2(encoder) => encoder.write(bytes),
        }
    }

    /// Nobody reads the file before it is finished.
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
