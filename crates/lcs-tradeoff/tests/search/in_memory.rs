//! Scratch space that stands in for a file.

use std::io;
use std::sync::Mutex;

use lcs_tradeoff::Scratch;

#[derive(Default)]
pub(crate) struct InMemory(pub(crate) Mutex<Vec<u8>>);

impl Scratch for InMemory {
    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        let (mut all, end) = (self.0.lock().unwrap(), offset as usize + bytes.len());
        let len = all.len().max(end);
        all.resize(len, 0);
        all[offset as usize..end].copy_from_slice(bytes);
        Ok(())
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        buffer.copy_from_slice(&self.0.lock().unwrap()[offset as usize..][..buffer.len()]);
        Ok(())
    }

    fn release(&self, offset: u64, len: u64) {
        let mut all = self.0.lock().unwrap();
        let end = all.len().min((offset + len) as usize);
        all[offset as usize..end].fill(0xa5);
    }
}
