//! Recognises compressed inputs.

use crate::content::extensions;
use crate::detect::Look;
use crate::{Content, Format, Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Codec {
    Gzip,
    Xz,
    Zstd,
    Bzip2,
}

impl Codec {
    pub(crate) fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "gz" | "gzip" | "bgz" | "bgzf" | "tgz" => Some(Self::Gzip),
            "xz" | "txz" => Some(Self::Xz),
            "zst" | "zstd" => Some(Self::Zstd),
            "bz2" | "bzip2" | "tbz2" => Some(Self::Bzip2),
            _ => None,
        }
    }

    /// Goes by more than the magic number where that is short, so that raw data rarely passes.
    pub(crate) fn of_content(data: &[u8]) -> Option<Self> {
        match data {
            [0x1f, 0x8b, 8] | [0x1f, 0x8b, 8, 0..0x20, ..] => Some(Self::Gzip),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, ..]
            | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, 0x45, ..] => Some(Self::Bzip2),
            _ => None,
        }
    }

    /// The codec with which to expand `content`, if any. Without a magic number the extension
    /// decides, so that a damaged archive is an error. Text is exempt, because a browser may have
    /// expanded a download and kept its name.
    pub(crate) fn to_open(settings: &Settings, content: &Content) -> Option<Self> {
        let is_described = content.lent.is_some() || content.index.is_some();
        if settings.format == Format::Bytes || is_described || content.window.is_some() {
            return None;
        }
        let data = content.store.bytes();
        Self::of_content(data).or_else(|| {
            let named = Self::of_extension(&extensions(&content.name).next()?)?;
            let is_cut_magic = b"BZh".starts_with(&data[..data.len().min(3)]) || data == b"(";
            (is_cut_magic || !Look::at(data).is_unicode_text()).then_some(named)
        })
    }

    /// About the memory that decoding `archive` takes, where its writer may have chosen a lot.
    pub(crate) fn window(self, archive: &[u8]) -> u64 {
        match self {
            Self::Zstd => super::zstd::window(archive),
            Self::Xz => xz_dictionary(archive).unwrap_or(0),
            Self::Gzip | Self::Bzip2 => 0,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
            Self::Bzip2 => "bzip2",
        }
    }
}

/// The dictionary of the first block, whose header ends with the filter LZMA2: its number, the
/// length of its one property, and that property, which is the size on a logarithmic scale.
fn xz_dictionary(archive: &[u8]) -> Option<u64> {
    const STREAM_HEADER: usize = 12;
    let block = archive.get(STREAM_HEADER..)?;
    let header = block.get(..4 * usize::from(*block.first()?))?;
    let size = header.windows(3).rfind(|filter| matches!(filter, [0x21, 1, ..=40]))?[2];
    Some((2 | u64::from(size & 1)) << (size / 2 + 11))
}
