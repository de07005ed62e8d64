//! Turns a file or a stream into a store, and notices if the file changes.

use std::fs::{File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::Arc;
use std::time::UNIX_EPOCH;

use bytemuck::{Pod, Zeroable};

use crate::{CHUNK, Error, ErrorKind, Result, Spool, Storage, Store};

/// Files up to this size are copied, which is quicker than mapping them.
const WORTH_MAPPING: u64 = 32 << 10;

/// Reads standard input like a file, if it was redirected from one, and otherwise copies it.
pub fn read_stdin(storage: &Storage) -> Result<(Store, Option<Watch>)> {
    match system::stdin_as_file() {
        Some(file) => read_file(file, storage),
        None => Ok((copy_stream(io::stdin().lock(), storage)?, None)),
    }
}

/// Maps `file` if it can, and otherwise copies it. A regular file can then be watched for changes.
pub fn read_file(mut file: File, storage: &Storage) -> Result<(Store, Option<Watch>)> {
    let metadata = file.metadata().map_err(Error::read)?;
    if metadata.is_dir() {
        return Err(Error::new(ErrorKind::Read, "is a folder, not a file"));
    }
    let is_large = metadata.is_file() && metadata.len() > WORTH_MAPPING;
    let store = match (is_large || system::is_disk(&metadata)).then(|| map(&mut file, storage)) {
        Some(Ok(store)) => store,
        Some(Err(cause)) if cause.kind() == io::ErrorKind::OutOfMemory => {
            return Err(Error::new(ErrorKind::Limit, "does not fit in the address space"));
        }
        // Kernel files have content although they report no size, or cannot be mapped.
        _ => copy_stream(&file, storage)?,
    };
    let has_stamp = metadata.is_file() && metadata.len() > 0;
    Ok((store, has_stamp.then(|| Watch { file: Arc::new(file), opened: Stamp::of(&metadata) })))
}

/// Maps the rest of `file`. Only seeking tells the size of a disk, or how much of standard input
/// an earlier program has taken.
fn map(file: &mut File, storage: &Storage) -> io::Result<Store> {
    let start = file.stream_position()?;
    let len = usize::try_from(file.seek(SeekFrom::End(0))?);
    let len = len.map_err(|_| io::ErrorKind::OutOfMemory.into());
    let mapped = len.and_then(|len| Store::map_lasting(file, len, storage.threads));
    if mapped.is_err() {
        file.seek(SeekFrom::Start(start))?;
    }
    mapped.map(|all| all.slice(all.len().min(start as usize)..all.len()))
}

/// Reads `stream` to its end.
pub fn copy_stream(mut stream: impl Read, storage: &Storage) -> Result<Store> {
    let mut spool = Spool::new(storage);
    let mut buffer = vec![0; CHUNK];
    loop {
        match stream.read(&mut buffer) {
            Ok(0) => return spool.finish(),
            Ok(read) => {
                spool.extend(&buffer[..read])?;
                // Reads grow with the stream, up to what a pipe holds.
                buffer.resize(spool.len().clamp(CHUNK, 4 * CHUNK), 0);
            }
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(cause) => return Err(Error::read(cause)),
        }
    }
}

/// Which file this is, its size, and when it was last written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Stamp {
    identity: [u64; 2],
    size: u64,
    nanoseconds: u64,
}

impl Stamp {
    /// For a stream of `size` bytes.
    pub fn unnamed(size: u64) -> Self {
        Self { size, ..Self::default() }
    }

    /// The stamp of `path` if that is a pipe, which can be read only once.
    pub fn of_pipe(path: &Path) -> Option<Self> {
        path.metadata().ok().filter(system::is_pipe).map(|pipe| Self::of(&pipe))
    }

    /// For a file with this `metadata`.
    pub fn of(metadata: &Metadata) -> Self {
        let age = metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        let nanoseconds = age.map_or(0, |age| age.as_nanos() as u64);
        Self { identity: system::identity(metadata), size: metadata.len(), nanoseconds }
    }

    /// The same for all names of one file. It is zero where the system does not tell.
    pub fn identity(self) -> [u64; 2] {
        self.identity
    }

    /// Without the identity, which differs between machines that share a file.
    pub fn portable(self) -> Self {
        Self { identity: [0; 2], ..self }
    }

    /// In bytes.
    pub fn size(self) -> u64 {
        self.size
    }

    /// Fails if the file is `now` otherwise.
    pub fn check(self, now: Self) -> Result<()> {
        if self == now || self == now.portable() {
            return Ok(());
        }
        Err(Error::new(ErrorKind::Changed, "changed while it was being read; search a copy"))
    }
}

/// An open file, and its state when it was opened.
#[derive(Clone, Debug)]
pub struct Watch {
    file: Arc<File>,
    opened: Stamp,
}

impl Watch {
    /// Its state then.
    pub fn opened(&self) -> Stamp {
        self.opened
    }

    /// Fails if it has changed since.
    pub fn check(&self) -> Result<()> {
        self.opened.check(Stamp::of(&self.file.metadata().map_err(Error::read)?))
    }
}

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata};
    use std::os::fd::AsFd;
    use std::os::unix::fs::{FileTypeExt, MetadataExt};

    pub(super) fn identity(metadata: &Metadata) -> [u64; 2] {
        [metadata.dev(), metadata.ino()]
    }

    pub(super) fn is_pipe(metadata: &Metadata) -> bool {
        metadata.file_type().is_fifo()
    }

    pub(super) fn is_disk(metadata: &Metadata) -> bool {
        metadata.file_type().is_block_device()
    }

    /// Standard input, if it was redirected from something that can be mapped.
    pub(super) fn stdin_as_file() -> Option<File> {
        let file = File::from(std::io::stdin().as_fd().try_clone_to_owned().ok()?);
        file.metadata().is_ok_and(|kind| kind.is_file() || is_disk(&kind)).then_some(file)
    }
}

#[cfg(not(unix))]
mod system {
    use std::fs::{File, Metadata};

    pub(super) fn identity(_: &Metadata) -> [u64; 2] {
        [0; 2]
    }

    pub(super) fn is_pipe(_: &Metadata) -> bool {
        false
    }

    pub(super) fn is_disk(_: &Metadata) -> bool {
        false
    }

    pub(super) fn stdin_as_file() -> Option<File> {
        None
    }
}
