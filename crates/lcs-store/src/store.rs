//! Bytes that stay on the heap while they are few, and otherwise live in a mapped file.
//!
//! This is what bounds the heap of loading, whatever the size of the inputs. Every table and every
//! converted text is written through a [`Spool`], which moves to a temporary file past 256 KiB, and
//! is then read as a [`Store`].

use std::fs::File;
use std::hint::black_box;
use std::ops::Range;
use std::sync::Arc;
use std::{fmt, io};

use bytemuck::Pod;

use crate::map::{self, Mapping};
use crate::{Result, Storage, TempFile};

/// The most that one store keeps on the heap, and the size of a write to its file.
const HEAP_LIMIT: usize = 256 << 10;

/// How many bytes are converted at a time: few enough to stay in the fastest cache.
pub const CHUNK: usize = 16 << 10;

/// Finished, read-only bytes, aligned for any symbol type until sliced. Clones share them.
#[derive(Clone, Default)]
pub struct Store {
    backing: Option<Arc<Backing>>,
    range: Range<usize>,
}

enum Backing {
    Heap(Box<[u64]>),
    Mapped(Mapping),
    /// Mapped from a file that outlives the process.
    Lasting(Mapping),
    Lent(Box<dyn AsRef<[u8]> + Send + Sync>),
}

impl Store {
    /// The first `len` bytes of `file`.
    fn map(file: &File, len: usize, threads: usize) -> io::Result<Self> {
        let backing = Backing::Mapped(Mapping::new(file, len, threads)?);
        Ok(Self { backing: Some(Arc::new(backing)), range: 0..len })
    }

    /// Likewise, for a file that outlives the process.
    pub fn map_lasting(file: &File, len: usize, threads: usize) -> io::Result<Self> {
        let backing = Backing::Lasting(Mapping::new(file, len, threads)?);
        Ok(Self { backing: Some(Arc::new(backing)), range: 0..len })
    }

    /// Where it lies in such a file, if it does.
    pub fn lasting_range(&self) -> Option<Range<usize>> {
        matches!(self.backing.as_deref(), Some(Backing::Lasting(_))).then(|| self.range.clone())
    }

    /// Whether both are parts of the same bytes.
    pub fn shares_backing(&self, other: &Self) -> bool {
        self.backing.as_ref().map(Arc::as_ptr) == other.backing.as_ref().map(Arc::as_ptr)
    }

    /// The caller's own bytes, which may not be aligned.
    pub fn lent(data: impl AsRef<[u8]> + Send + Sync + 'static) -> Self {
        let range = 0..data.as_ref().len();
        Self {
            backing: (!range.is_empty()).then(|| Arc::new(Backing::Lent(Box::new(data)))),
            range,
        }
    }

    fn copy_of(bytes: &[u8]) -> Self {
        let mut words = vec![0u64; bytes.len().div_ceil(8)].into_boxed_slice();
        bytemuck::cast_slice_mut(&mut words)[..bytes.len()].copy_from_slice(bytes);
        let backing = (!bytes.is_empty()).then(|| Arc::new(Backing::Heap(words)));
        Self { backing, range: 0..bytes.len() }
    }

    /// All of it.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        let all = match self.backing.as_deref() {
            None => bytemuck::cast_slice::<u64, u8>(&[]),
            Some(Backing::Heap(words)) => bytemuck::cast_slice(words),
            Some(Backing::Mapped(mapping) | Backing::Lasting(mapping)) => mapping.bytes(),
            Some(Backing::Lent(data)) => (**data).as_ref(),
        };
        &all[self.range.clone()]
    }

    /// The number of bytes.
    #[inline]
    #[expect(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.range.len()
    }

    /// The content as the items that were written, which must fill it exactly.
    #[inline]
    pub fn items<T: Pod>(&self) -> &[T] {
        bytemuck::cast_slice(self.bytes())
    }

    /// Says whether it will be read at scattered places. If it is a mapped file that is not in memory,
    /// each such read then fetches a page, and not the megabytes around it.
    pub fn set_scattered(&self, yes: bool) {
        if let Some(Backing::Mapped(mapping) | Backing::Lasting(mapping)) = self.backing.as_deref()
        {
            mapping.set_scattered(yes);
        }
    }

    /// A part of it, which shares its bytes.
    pub fn slice(&self, range: Range<usize>) -> Self {
        debug_assert!(range.end <= self.len());
        let start = self.range.start;
        Self { backing: self.backing.clone(), range: start + range.start..start + range.end }
    }

    /// Moves those of `stores` that are on the heap to one file, if they hold over `limit` bytes.
    pub fn evict(storage: &Storage, stores: &mut [&mut Self], limit: usize) -> Result<()> {
        let on_heap = |store: &Self| matches!(store.backing.as_deref(), Some(Backing::Heap(_)));
        if stores.iter().filter(|store| on_heap(store)).map(|store| store.len()).sum::<usize>()
            <= limit
        {
            return Ok(());
        }
        let (mut spool, mut moved) = (Spool::new(storage), Vec::new());
        for store in stores.iter_mut().filter(|store| on_heap(store)) {
            let start = spool.len();
            spool.extend(store.bytes())?;
            spool.extend(&[0u8; 8][..spool.len().wrapping_neg() % 8])?;
            moved.push((start..start + store.len(), store));
        }
        let file = spool.finish_in_file()?;
        moved.into_iter().for_each(|(range, store)| **store = file.slice(range));
        Ok(())
    }
}

impl AsRef<[u8]> for Store {
    fn as_ref(&self) -> &[u8] {
        self.bytes()
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Store({} bytes)", self.len())
    }
}

/// A store being written. It maps its file only after the last write, so that a full disk is an
/// error and never a fault.
pub struct Spool {
    file: TempFile,
    threads: usize,
    flushed: usize,
    tail: Vec<u8>,
}

impl Spool {
    /// An empty one, which touches no file yet.
    pub fn new(storage: &Storage) -> Self {
        let file = TempFile::new(storage);
        Self { file, threads: storage.threads, flushed: 0, tail: Vec::new() }
    }

    /// Appends one item.
    #[inline]
    pub fn push<T: Pod>(&mut self, item: T) -> Result<()> {
        self.extend(&[item])
    }

    /// Appends items.
    #[inline]
    pub fn extend<T: Pod>(&mut self, items: &[T]) -> Result<()> {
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

    /// The number of bytes.
    #[inline]
    #[expect(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.flushed + self.tail.len()
    }

    /// What was written.
    pub fn finish(self) -> Result<Store> {
        if self.flushed == 0 { Ok(Store::copy_of(&self.tail)) } else { self.finish_in_file() }
    }

    /// The items that were written, in ascending order.
    pub fn finish_sorted<T: Pod + Ord>(mut self) -> Result<Store> {
        if self.flushed == 0 {
            let mut items = Store::copy_of(&self.tail).items::<T>().to_vec();
            items.sort_unstable();
            return Ok(Store::copy_of(bytemuck::cast_slice(&items)));
        }
        self.flush()?;
        self.file.with_file(map::sort::<T>)?;
        self.finish_in_file()
    }

    fn finish_in_file(mut self) -> Result<Store> {
        self.flush()?;
        self.file.with_file(|file| Store::map(file, self.flushed, self.threads))
    }

    fn flush(&mut self) -> Result<()> {
        self.file.write_at(self.flushed as u64, &self.tail)?;
        self.flushed += self.tail.len();
        self.tail.clear();
        Ok(())
    }
}

impl fmt::Debug for Spool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Spool({} bytes)", self.len())
    }
}

/// Item `index` of a list that is given by its increasing `ends`.
#[inline]
pub fn between(ends: &[usize], index: usize) -> Range<usize> {
    index.checked_sub(1).map_or(0, |previous| ends[previous])..ends[index]
}

/// Tries an allocation that a decoder is about to make, and would not survive if it failed.
pub fn can_allocate(bytes: u64) -> bool {
    let mut attempt = Vec::<u8>::new();
    let can = attempt.try_reserve_exact(usize::try_from(bytes).unwrap_or(usize::MAX)).is_ok();
    // Shrink it first. Once glibc has freed a large block, it no longer returns blocks of that size
    // to the system.
    black_box(&mut attempt).shrink_to(1);
    can
}
