//! Sorts any number of fixed-size rows in a fixed amount of heap.

use crate::failure::Failure;
use memmap2::MmapMut;
use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;

const BUFFER_BYTES: usize = 1 << 20;

/// Collects rows of `N` numbers. Those that outgrow a small buffer go to an unlinked file.
pub(super) struct Sorter<const N: usize> {
    buffer: Vec<[u64; N]>,
    folder: PathBuf,
    file: Option<File>,
    mapping: Option<MmapMut>,
}

impl<const N: usize> Sorter<N> {
    pub(super) fn new(folder: PathBuf) -> Self {
        let buffer = Vec::with_capacity(BUFFER_BYTES / size_of::<[u64; N]>());
        Self { buffer, folder, file: None, mapping: None }
    }

    pub(super) fn push(&mut self, row: [u64; N]) -> Result<(), Failure> {
        if self.buffer.len() == self.buffer.capacity() {
            self.spill().map(drop).map_err(|error| self.failure(error))?;
        }
        self.buffer.push(row);
        Ok(())
    }

    /// All rows, in ascending order.
    pub(super) fn sorted(&mut self) -> Result<&[[u64; N]], Failure> {
        if self.file.is_some() {
            self.mapping = Some(self.spill().and_then(map).map_err(|error| self.failure(error))?);
        }
        let rows = match &mut self.mapping {
            Some(mapping) => bytemuck::cast_slice_mut::<_, u64>(mapping).as_chunks_mut().0,
            None => &mut self.buffer[..],
        };
        // This sort works in place and mostly reads in order, which suits a file that may exceed
        // the cache.
        rows.sort_unstable();
        Ok(rows)
    }

    /// Writing, unlike storing into a mapping, reports a full disk as an error.
    fn spill(&mut self) -> io::Result<&File> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(tempfile::tempfile_in(&self.folder)?),
        };
        file.write_all(bytemuck::cast_slice(self.buffer.as_flattened()))?;
        self.buffer.clear();
        Ok(file)
    }

    fn failure(&self, error: io::Error) -> Failure {
        let cause = format!("{error}; choose another folder with --temp-dir");
        Failure::at(&self.folder, "write a temporary file", cause)
    }
}

/// A shared mapping is page cache, not heap, so it is outside the budget and `ulimit -d`.
#[allow(unsafe_code)]
fn map(file: &File) -> io::Result<MmapMut> {
    // SAFETY: the file has no name, and we do not write to it while the rows are borrowed.
    unsafe { MmapMut::map_mut(file) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_come_back_sorted_on_both_sides_of_the_buffer_size() {
        let capacity = BUFFER_BYTES / 16;
        let mut rng = test_strings::Rng::new(1);
        for count in [0, 1, capacity, capacity + 1, 2 * capacity] {
            let mut rows: Vec<_> = (0..count).map(|_| [rng.bits() % 9, rng.bits()]).collect();
            let mut sorter = Sorter::new(std::env::temp_dir());
            rows.iter().for_each(|&row| sorter.push(row).unwrap());
            rows.sort();
            assert!(sorter.sorted().unwrap() == rows, "{count} rows");
        }
    }
}
