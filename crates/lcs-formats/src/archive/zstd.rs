//! The frames of a zstd file.
//!
//! The zstd library is three times as fast as the decoder in pure Rust. That one serves where the library is
//! not built, for a look at the start of a file, and to say what is wrong with one.

use std::io::{self, Read};

use lcs_store::can_allocate;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::members::is_at_end;

/// The largest window that the zstd tool writes, with `--long=31`.
const MAX_ZSTD_WINDOW: u64 = 2 << 30;

/// A decoder gives nothing until its window is full, so a look at the start of a file would decode
/// up to 2 GiB. But no byte can refer to more than what precedes it. So for such a look the decoder
/// is told that the window has this size, and decodes all that is wanted before it lets go of any.
const HEAD_WINDOW: usize = 128 << 10;
const HEAD_WINDOW_DESCRIPTOR: u8 = (HEAD_WINDOW.ilog2() as u8 - 10) << 3;
const HAS_CHECKSUM: u8 = 4;

/// Reads all frames of a zstd file. The decoder itself knows only single frames, and leaves
/// their checksums to its caller.
pub(super) struct ZstdFrames<'a, 'b> {
    unread: &'a mut &'b [u8],
    decoder: FrameDecoder,
    /// The bytes that the open frame has given.
    frame_len: Option<u64>,
    has_frame: bool,
    /// The most bytes that will be read, if that is only the start of the file.
    head: Option<usize>,
}

/// The window of the first frame of `data`, which its decoder must hold.
pub(super) fn window(mut data: &[u8]) -> u64 {
    let mut frames = ZstdFrames::new(&mut data, None);
    loop {
        match frames.decoder.reset(&mut *frames.unread) {
            Err(FrameDecoderError::WindowSizeTooBig { requested, .. }) => return requested,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => *frames.unread = frames.unread.get(length as usize..).unwrap_or_default(),
            _ => return 0,
        }
    }
}

impl<'a, 'b> ZstdFrames<'a, 'b> {
    pub(super) fn new(unread: &'a mut &'b [u8], head: Option<usize>) -> Self {
        let mut decoder = FrameDecoder::new();
        decoder.set_max_window_size(0);
        Self { unread, decoder, frame_len: None, has_frame: false, head }
    }

    /// Opens a frame, skips one, or makes room for its window.
    fn approach_frame(&mut self) -> io::Result<()> {
        let frame = *self.unread;
        self.has_frame = true;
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
                if self.head.is_some() && requested > HEAD_WINDOW as u64 =>
            {
                let flags = [frame[4] & HAS_CHECKSUM, HEAD_WINDOW_DESCRIPTOR];
                self.make_room(HEAD_WINDOW as u64, &[&frame[..4], &flags].concat())?;
                self.frame_len = Some(0);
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
        if !can_allocate(window.next_power_of_two() + (2 << 20)) {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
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
                None if self.has_frame && is_at_end(self.unread) => return Ok(0),
                None => self.approach_frame()?,
                Some(len) if self.decoder.can_collect() > 0 => {
                    let read = self.decoder.read(buffer)?;
                    self.frame_len = Some(len + read as u64);
                    return Ok(read);
                }
                Some(len) if self.decoder.is_finished() => self.close_frame(len)?,
                Some(_) => {
                    let step = match self.head {
                        Some(wanted) => BlockDecodingStrategy::UptoBytes(HEAD_WINDOW + wanted),
                        None => BlockDecodingStrategy::UptoBlocks(1),
                    };
                    let decoded = self.decoder.decode_blocks(&mut *self.unread, step);
                    decoded.map_err(|_| io::Error::other("no valid block"))?;
                }
            }
        }
    }
}

/// Reads all frames with the zstd library, which also verifies their checksums and sizes.
#[cfg(feature = "clean")]
pub(super) struct Quick<'a, 'b> {
    unread: &'a mut &'b [u8],
    /// Absent if it could not be made.
    decoder: Option<zstd::zstd_safe::DCtx<'static>>,
    is_between_frames: bool,
}

#[cfg(feature = "clean")]
impl<'a, 'b> Quick<'a, 'b> {
    pub(super) fn new(unread: &'a mut &'b [u8]) -> Self {
        use zstd::zstd_safe::{DCtx, DParameter};
        let mut decoder = DCtx::try_create();
        // If this limit is not supported, a frame that needs it fails.
        _ = decoder
            .as_mut()
            .map(|new| new.set_parameter(DParameter::WindowLogMax(MAX_ZSTD_WINDOW.ilog2())));
        Self { unread, decoder, is_between_frames: false }
    }
}

#[cfg(feature = "clean")]
impl Read for Quick<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        use zstd::zstd_safe::{InBuffer, OutBuffer, get_error_name};
        let (decoder, mut out) =
            (self.decoder.as_mut().ok_or(io::ErrorKind::OutOfMemory)?, OutBuffer::around(buffer));
        while out.pos() == 0 && !(self.is_between_frames && is_at_end(self.unread)) {
            let mut input = InBuffer::around(self.unread);
            let step = decoder.decompress_stream(&mut out, &mut input);
            self.is_between_frames =
                step.map_err(|code| io::Error::other(get_error_name(code)))? == 0;
            if input.pos() + out.pos() == 0 && !self.is_between_frames {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            *self.unread = &self.unread[input.pos()..];
        }
        Ok(out.pos())
    }
}
