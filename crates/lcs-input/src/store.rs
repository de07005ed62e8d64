//! Bytes that stay on the heap while they are few, and otherwise live in a mapped file.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::{env, fmt};

use bytemuck::Pod;

use crate::Options;
use crate::error::{Error, ErrorKind, Result, describe, escape};
use crate::map::Mapping;

/// The most that one store keeps on the heap, and the size of a write to its file.
const HEAP_LIMIT: usize = 256 << 10;

/// How many bytes are converted at a time: few enough to stay in the fastest cache.
pub(crate) const CHUNK: usize = 16 << 10;

/// Finished, read-only bytes, aligned for any symbol type.
pub(crate) enum Store {
    Heap { words: Box<[u64]>, len: usize },
    Mapped(Mapping),
}

impl Store {
    pub(crate) fn map(file: &File, options: &Options) -> io::Result<Self> {
        Mapping::new(file, options.threads).map(Self::Mapped)
    }

    fn copy_of(bytes: &[u8]) -> Self {
        let mut words = vec![0u64; bytes.len().div_ceil(8)].into_boxed_slice();
        bytemuck::cast_slice_mut(&mut words)[..bytes.len()].copy_from_slice(bytes);
        Self::Heap { words, len: bytes.len() }
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        match self {
            Self::Heap { words, len } => &bytemuck::cast_slice(words)[..*len],
            Self::Mapped(mapping) => mapping.bytes(),
        }
    }

    /// The content as the items that were written, which must fill it exactly.
    pub(crate) fn items<T: Pod>(&self) -> &[T] {
        bytemuck::cast_slice(self.bytes())
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Store({} bytes)", self.bytes().len())
    }
}

/// A store being written. It maps its file only after the last write, so that a full disk is an
/// error and never a fault.
pub(crate) struct Spool<'a> {
    options: &'a Options,
    file: Option<File>,
    flushed: usize,
    tail: Vec<u8>,
}

impl<'a> Spool<'a> {
    pub(crate) fn new(options: &'a Options) -> Self {
        Self { options, file: None, flushed: 0, tail: Vec::new() }
    }

    pub(crate) fn extend<T: Pod>(&mut self, items: &[T]) -> Result<()> {
        let mut bytes: &[u8] = bytemuck::cast_slice(items);
        // Only full buffers are written, which keeps every write aligned to pages.
        while let Some((fits, rest @ [_, ..])) =
            bytes.split_at_checked(HEAP_LIMIT - self.tail.len())
        {
            self.tail.extend_from_slice(fits);
            self.flush()?;
            bytes = rest;
        }
        self.tail.extend_from_slice(bytes);
        Ok(())
    }

    pub(crate) fn len(&self) -> usize {
        self.flushed + self.tail.len()
    }

    /// Replaces the content of `out` with bytes written earlier.
    pub(crate) fn read_back(&mut self, range: Range<usize>, out: &mut Vec<u8>) -> Result<()> {
        out.resize(range.end.min(self.flushed).saturating_sub(range.start), 0);
        if let Some(file) = self.file.as_mut().filter(|_| !out.is_empty()) {
            file.seek(SeekFrom::Start(range.start as u64))
                .and_then(|_| file.read_exact(out))
                .and_then(|()| file.seek(SeekFrom::End(0)))
                .map_err(|cause| failure(self.options, &cause))?;
        }
        let in_tail = |position: usize| position.saturating_sub(self.flushed);
        out.extend_from_slice(&self.tail[in_tail(range.start)..in_tail(range.end)]);
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<Store> {
        if self.file.is_some() {
            self.flush()?;
        }
        match &self.file {
            Some(file) => {
                Store::map(file, self.options).map_err(|cause| failure(self.options, &cause))
            }
            None => Ok(Store::copy_of(&self.tail)),
        }
    }

    fn flush(&mut self) -> Result<()> {
        let (options, dir) = (self.options, self.options.temp_dir.as_deref());
        let file = match &mut self.file {
            Some(file) => file,
            None => {
                let made = dir.map_or_else(tempfile::tempfile, tempfile::tempfile_in);
                self.file.insert(made.map_err(|cause| failure(options, &cause))?)
            }
        };
        file.write_all(&self.tail).map_err(|cause| failure(options, &cause))?;
        self.flushed += self.tail.len();
        self.tail.clear();
        Ok(())
    }
}

fn failure(options: &Options, cause: &io::Error) -> Error {
    let dir = options.temp_dir.clone().unwrap_or_else(env::temp_dir);
    let message = format!(
        "cannot write a temporary file in {}: {}; choose another folder with --temp-dir",
        escape(dir.as_os_str().as_encoded_bytes()),
        describe(cause)
    );
    Error::new(ErrorKind::TempFile, message)
}
