//! Recognises compressed inputs and expands them, with every checksum verified.

use std::hint::black_box;
use std::io::{self, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use crate::error::{Error, ErrorKind, Result, describe};
use crate::sniff::Look;
use crate::source::Content;
use crate::store::{CHUNK, Spool, Store};
use crate::{Format, Options};

/// By default an archive may expand to this size, or by this ratio if that is more.
const DEFAULT_SIZE: u64 = 4 << 30;
const DEFAULT_RATIO: u64 = 200;

/// The largest window that the zstd tool writes, with `--long=31`.
const MAX_ZSTD_WINDOW: u64 = 2 << 30;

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

    /// A name alone makes an archive of anything but text, which a download may have expanded.
    pub(crate) fn to_open(options: &Options, content: &Content) -> Option<Self> {
        if options.format == Format::Bytes {
            return None;
        }
        let data = content.store.bytes();
        Self::of_content(data).or_else(|| {
            let named = Self::of_extension(&content.extensions().next()?)?;
            let is_cut_magic = b"BZh".starts_with(&data[..data.len().min(3)]) || data == b"(";
            (is_cut_magic || !Look::at(data).is_unicode_text()).then_some(named)
        })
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

/// Replaces compressed content with what it expands to, or with the first `enough`
/// bytes of that.
pub(crate) fn open(options: &Options, mut content: Content, enough: usize) -> Result<Content> {
    if let Some(codec) = Codec::to_open(options, &content) {
        content.store = expand(options, codec, content.store.bytes(), enough)
            .map_err(|error| error.in_file(&content.name))?;
    }
    Ok(content)
}

fn expand(options: &Options, codec: Codec, archive: &[u8], enough: usize) -> Result<Store> {
    let by_ratio = DEFAULT_RATIO.saturating_mul(archive.len() as u64);
    let limit = options.max_expanded.unwrap_or(by_ratio.max(DEFAULT_SIZE));
    let mut unread = archive;
    let mut decoder: Box<dyn Read> = match codec {
        Codec::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(&mut unread)),
        Codec::Xz => Box::new(lzma_rust2::XzReader::new(&mut unread, true)),
        Codec::Zstd => Box::new(ZstdFrames::new(&mut unread)),
        Codec::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(&mut unread)),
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
            Ok(read) if (spool.len() + read) as u64 > limit => {
                let message =
                    format!("expands to more than {limit} bytes; allow more with --max-expanded");
                return Err(Error::new(ErrorKind::Limit, message));
            }
            Ok(read) => spool.extend(&buffer[..read])?,
            Err(cause) => break cause,
        }
    };
    drop(decoder);
    Err(failure(options, codec, archive.len() - unread.len(), &cause))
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
        _ => "--format bytes compares files without opening them",
    };
    let message =
        format!("cut or corrupt {codec} data near byte {offset} ({}); {advice}", describe(cause));
    Error::new(ErrorKind::Archive, message)
}

/// Reads all frames of a zstd file. The decoder itself knows only single frames, and leaves
/// their checksums to its caller.
struct ZstdFrames<'a, 'b> {
    unread: &'a mut &'b [u8],
    decoder: FrameDecoder,
    /// The bytes that the open frame has given.
    frame_len: Option<u64>,
}

impl<'a, 'b> ZstdFrames<'a, 'b> {
    fn new(unread: &'a mut &'b [u8]) -> Self {
        let mut decoder = FrameDecoder::new();
        decoder.set_max_window_size(0);
        Self { unread, decoder, frame_len: None }
    }

    /// Opens a frame, skips one, or makes room for its window.
    fn approach_frame(&mut self) -> io::Result<()> {
        let frame = *self.unread;
        match self.decoder.reset(&mut *self.unread) {
            Ok(()) => self.frame_len = Some(0),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let rest = self.unread.get(length as usize..);
                *self.unread = rest.ok_or(io::ErrorKind::UnexpectedEof)?;
            }
            Err(FrameDecoderError::WindowSizeTooBig { requested, .. })
                if requested <= MAX_ZSTD_WINDOW =>
            {
                self.make_room(requested, frame)?;
                *self.unread = frame;
            }
            Err(FrameDecoderError::WindowSizeTooBig { .. }) => {
                return Err(io::Error::other("a window over 2 GiB"));
            }
            Err(FrameDecoderError::DictNotProvided { .. }) => {
                return Err(io::Error::other("it needs a dictionary"));
            }
            Err(_) => return Err(io::Error::other("no valid frame header")),
        }
        Ok(())
    }

    /// The decoder panics if it cannot grow its window, so this tries the allocation first. It
    /// also shows a new decoder the frame once: from its second frame on, a decoder takes the whole
    /// window in one step instead of doubling up to it.
    fn make_room(&mut self, window: u64, frame: &[u8]) -> io::Result<()> {
        self.decoder = FrameDecoder::new();
        let needed = window.next_power_of_two() + (2 << 20);
        let mut trial = Vec::<u8>::new();
        trial.try_reserve_exact(usize::try_from(needed).unwrap_or(usize::MAX))?;
        // Freed at its full size, it would make glibc keep later blocks of that size for good.
        black_box(&mut trial).shrink_to(1);
        self.decoder.set_max_window_size(window);
        self.decoder.reset(frame).map_err(io::Error::other)
    }

    fn close_frame(&mut self, len: u64) -> io::Result<()> {
        self.frame_len = None;
        let stored = self.decoder.get_checksum_from_data();
        if stored.is_some() && stored != self.decoder.get_calculated_checksum() {
            return Err(io::Error::other("wrong checksum"));
        }
        // A frame that states no size reports 0.
        if ![0, len].contains(&self.decoder.content_size()) {
            return Err(io::Error::other("wrong frame size"));
        }
        Ok(())
    }
}

impl Read for ZstdFrames<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.frame_len {
                None if self.unread.is_empty() => return Ok(0),
                None => self.approach_frame()?,
                Some(len) if self.decoder.can_collect() > 0 => {
                    let read = self.decoder.read(buffer)?;
                    self.frame_len = Some(len + read as u64);
                    return Ok(read);
                }
                Some(len) if self.decoder.is_finished() => self.close_frame(len)?,
                Some(_) => {
                    let one = BlockDecodingStrategy::UptoBlocks(1);
                    let decoded = self.decoder.decode_blocks(&mut *self.unread, one);
                    decoded.map_err(|_| io::Error::other("no valid block"))?;
                }
            }
        }
    }
}
