//! The crate's only unsafe code: mapping a file.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;

use memmap2::Mmap;

/// Maps all of `file`, shared and read-only, so that it counts as no heap.
pub(crate) fn read_only(file: &File) -> io::Result<Mmap> {
    // SAFETY: the file must not change while it is mapped. Temporary files have no name and are
    // complete before they are mapped. For the caller's files no program can enforce this, so it
    // is a documented condition of `Pair`, which `Pair::check_unchanged` tests afterwards.
    unsafe { Mmap::map(file) }
}
