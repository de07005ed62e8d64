//! Scratch space for a question that sorts the results of a round while that runs.

use std::io;
use std::ops::Range;

use lcs_runtime::spill::Scratch;

/// Calls `work` with two halves of `scratch`.
pub(super) fn with_halves<T>(
    scratch: Option<&dyn Scratch>,
    work: impl FnOnce([Option<&dyn Scratch>; 2]) -> T,
) -> T {
    let halves = [0, 1].map(|half| scratch.map(|scratch| Interleaved { scratch, half }));
    work(halves.each_ref().map(|half| half.as_ref().map(|half| half as &dyn Scratch)))
}

/// Every second stripe of some scratch space, so that two stores can share it.
struct Interleaved<'a> {
    scratch: &'a dyn Scratch,
    half: u64,
}

impl Interleaved<'_> {
    const STRIPE: u64 = 1 << 20;

    /// Calls `each` with the true offset and the range of each part of `len` bytes at `offset`.
    fn parts(
        &self,
        offset: u64,
        len: usize,
        mut each: impl FnMut(u64, Range<usize>) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut done = 0;
        while done < len {
            let next = offset + done as u64;
            let (stripe, within) = (next / Self::STRIPE, next % Self::STRIPE);
            let end = len.min(done + (Self::STRIPE - within) as usize);
            each((2 * stripe + self.half) * Self::STRIPE + within, done..end)?;
            done = end;
        }
        Ok(())
    }
}

impl Scratch for Interleaved<'_> {
    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        self.parts(offset, bytes.len(), |offset, part| self.scratch.write_at(offset, &bytes[part]))
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.parts(offset, buffer.len(), |offset, part| {
            self.scratch.read_at(offset, &mut buffer[part])
        })
    }

    fn release(&self, offset: u64, len: u64) {
        let _ = self.parts(offset, len as usize, |offset, part| {
            self.scratch.release(offset, part.len() as u64);
            Ok(())
        });
    }

    fn will_read(&self, offset: u64, len: u64) {
        let _ = self.parts(offset, len as usize, |offset, part| {
            self.scratch.will_read(offset, part.len() as u64);
            Ok(())
        });
    }
}
