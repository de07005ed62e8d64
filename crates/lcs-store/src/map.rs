//! The crate's only unsafe code: mapping a file, sorting one in place, and letting go of its pages.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;

use memmap2::{Mmap, MmapOptions};

/// All of a file, shared and read-only, so that it counts as no heap.
pub(crate) struct Mapping {
    map: Mmap,
    #[cfg_attr(not(target_os = "linux"), allow(dead_code))]
    threads: usize,
}

impl Mapping {
    pub(crate) fn new(file: &File, len: usize, threads: usize) -> io::Result<Self> {
        // SAFETY: the file must not change while it is mapped. Temporary files have no name and are
        // complete before they are mapped. For the caller's files no program can enforce this, so
        // it is a documented condition of reading, which `Watch` tests.
        let map = unsafe { MmapOptions::new().len(len).map(file) }?;
        Ok(Self { map, threads })
    }

    /// Tells the system whether reading ahead is a waste.
    pub(crate) fn set_scattered(&self, _yes: bool) {
        #[cfg(unix)]
        let _ =
            self.map.advise(if _yes { memmap2::Advice::Random } else { memmap2::Advice::Normal });
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.map
    }
}

/// Sorts the items that fill `file`, which has no name. The mapping is page cache, not heap.
pub(crate) fn sort<T: bytemuck::Pod + Ord>(file: &File) -> io::Result<()> {
    // SAFETY: nobody else can reach the file, and it is not written to while it is mapped.
    let mut map = unsafe { MmapOptions::new().map_mut(file) }?;
    // This sort works in place and mostly reads in order, which suits a file that may exceed the cache.
    bytemuck::cast_slice_mut::<u8, T>(&mut map).sort_unstable();
    Ok(())
}

/// Unmapping gigabytes can take half as long as searching them. Dropping the
/// pages beforehand is the same work, but threads can share it.
#[cfg(target_os = "linux")]
impl Drop for Mapping {
    fn drop(&mut self) {
        const WORTH_A_THREAD: usize = 32 << 20;
        let (map, half) = (&self.map, self.map.len() / 2);
        if self.threads > 1 && map.len() >= WORTH_A_THREAD {
            // Whatever fails here is left to the unmapping.
            let _ = crate::threads::map(2, [0, half], |start| {
                let advice = memmap2::UncheckedAdvice::DontNeed;
                // SAFETY: the range lies within the mapping, and nothing borrows that any more.
                Ok(unsafe { map.unchecked_advise_range(advice, start, half) })
            });
        }
    }
}
