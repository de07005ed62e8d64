//! Reads gzip and bzip2 files that consist of several compressed streams, one after the other.
//!
//! The decoders have loops of their own for this. But those reject the zeros that pad some files,
//! and do not notice that a BGZF file (the blocked gzip of genomics) has lost its last blocks.

use std::io::{self, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;

/// Whether nothing is left but the zeros with which tar programs fill a block.
pub(super) fn is_at_end(unread: &[u8]) -> bool {
    unread.iter().all(|&byte| byte == 0)
}

/// Whether the gzip member that begins `data` is a block of BGZF.
pub(super) fn is_bgzf(data: &[u8]) -> bool {
    matches!(data, [0x1f, 0x8b, 8, flags, _, _, _, _, _, _, _, _, b'B', b'C', 2, 0, ..] if flags & 4 != 0)
}

pub(super) struct GzipMembers<'a, 'b> {
    unread: &'a mut &'b [u8],
    decoder: GzDecoder<&'b [u8]>,
    in_bgzf: bool,
    is_empty: bool,
}

impl<'a, 'b> GzipMembers<'a, 'b> {
    pub(super) fn new(unread: &'a mut &'b [u8]) -> Self {
        Self { decoder: GzDecoder::new(*unread), in_bgzf: is_bgzf(unread), is_empty: true, unread }
    }
}

impl Read for GzipMembers<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let read = self.decoder.read(buffer);
            *self.unread = *self.decoder.get_ref();
            if let len @ 1.. = read? {
                self.is_empty = false;
                return Ok(len);
            }
            // BGZF that is cut between two blocks is still valid gzip. Only the empty block at its
            // end shows that it is complete.
            match is_at_end(self.unread) {
                true if self.in_bgzf && !self.is_empty => {
                    return Err(io::Error::other("BGZF without its end-of-file block"));
                }
                true => return Ok(0),
                false => (self.in_bgzf, self.is_empty) = (is_bgzf(self.unread), true),
            }
            self.decoder.reset(*self.unread);
        }
    }
}

pub(super) struct Bzip2Streams<'a, 'b> {
    unread: &'a mut &'b [u8],
    decoder: BzDecoder<&'b [u8]>,
}

impl<'a, 'b> Bzip2Streams<'a, 'b> {
    pub(super) fn new(unread: &'a mut &'b [u8]) -> Self {
        Self { decoder: BzDecoder::new(*unread), unread }
    }
}

impl Read for Bzip2Streams<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let read = self.decoder.read(buffer);
            *self.unread = *self.decoder.get_ref();
            match read? {
                0 if !is_at_end(self.unread) => self.decoder = BzDecoder::new(*self.unread),
                len => return Ok(len),
            }
        }
    }
}
