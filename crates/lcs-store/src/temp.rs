//! Temporary files. They have no names, so they vanish with the process.

use std::fs::File;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::{env, io};

use crate::{Error, ErrorKind, Result, Setting, describe, escape_path, message};

/// The setting for [`Storage::temp_dir`].
pub const TEMP_DIR: Setting = Setting::new("Options::temp_dir");

/// Where and how bytes are stored.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Storage {
    /// The folder for temporary files, in place of [`env::temp_dir`].
    pub temp_dir: Option<PathBuf>,
    /// How many threads may work on files.
    pub threads: usize,
    /// Once this is true, nothing more is opened or written.
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Storage {
    /// The folder for temporary files.
    pub fn folder(&self) -> PathBuf {
        self.temp_dir.clone().unwrap_or_else(env::temp_dir)
    }

    /// The room in that folder, where the system tells it.
    pub fn room(&self) -> Option<Room> {
        system::room(&self.folder())
    }

    /// Fails once the work is cancelled.
    pub fn check_cancel(&self) -> Result<()> {
        match &self.cancel {
            Some(flag) if flag.load(Ordering::Relaxed) => {
                Err(Error::new(ErrorKind::Read, "cancelled"))
            }
            _ => Ok(()),
        }
    }
}

/// What a folder can still take.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Room {
    /// The free bytes.
    pub bytes: u64,
    /// Whether it is a RAM disk, whose files take memory.
    pub is_memory: bool,
}

/// A file in the temporary folder that many threads may use at once, as the scratch space of a
/// search. The first write makes it.
#[derive(Debug)]
pub struct TempFile {
    storage: Storage,
    file: OnceLock<File>,
}

impl TempFile {
    /// Touches no file yet. The options of `lcs-input` also serve as `storage`.
    pub fn new(storage: &Storage) -> Self {
        Self { storage: storage.clone(), file: OnceLock::new() }
    }

    /// Writes all of `bytes` from `offset` on.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::TempFile`], as when the disk is full.
    pub fn write_at(&self, offset: u64, bytes: &[u8]) -> Result<(), Error> {
        self.with_file(|file| positioned::write(file, offset, bytes))
    }

    /// Fills `buffer` with what was written from `offset` on.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::TempFile`].
    pub fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<(), Error> {
        self.with_file(|file| positioned::read(file, offset, buffer))
    }

    /// Gives the space of `len` bytes from `offset` back, where the file system can.
    pub fn release(&self, offset: u64, len: u64) {
        self.file.get().into_iter().for_each(|file| system::punch(file, offset, len));
    }

    /// Has the system fetch `len` bytes from `offset`, which are about to be read.
    pub fn will_read(&self, offset: u64, len: u64) {
        self.file.get().into_iter().for_each(|file| system::fetch(file, offset, len));
    }

    /// The bytes that it takes now.
    pub fn allocated(&self) -> u64 {
        self.file
            .get()
            .and_then(|file| file.metadata().ok())
            .map_or(0, |file| system::allocated(&file))
    }

    /// Calls `act` with the file, which is made if need be.
    #[doc(hidden)]
    pub fn with_file<T>(&self, act: impl FnOnce(&File) -> io::Result<T>) -> Result<T> {
        self.storage.check_cancel()?;
        let dir = || self.storage.folder();
        let file = match self.file.get() {
            Some(file) => Ok(file),
            None => tempfile::tempfile_in(dir()).map(|made| self.file.get_or_init(|| made)),
        };
        file.and_then(act).map_err(|cause| {
            let message = message!(
                "cannot write a temporary file in {}: {}; choose another folder with {}",
                escape_path(&dir()),
                describe(&cause),
                TEMP_DIR
            );
            Error::new(ErrorKind::TempFile, message).caused_by(&cause)
        })
    }
}

#[cfg(target_os = "linux")]
mod system {
    use std::fs::{File, Metadata};
    use std::os::unix::fs::MetadataExt;

    use rustix::fs::{Advice, FallocateFlags, fadvise, fallocate, statfs};

    /// The numbers by which Linux knows tmpfs and ramfs.
    const IN_MEMORY: [u32; 2] = [0x0102_1994, 0x8584_58f6];

    pub(super) fn punch(file: &File, offset: u64, len: u64) {
        // Without holes, the space is merely used again.
        let _ =
            fallocate(file, FallocateFlags::PUNCH_HOLE | FallocateFlags::KEEP_SIZE, offset, len);
    }

    pub(super) fn fetch(file: &File, offset: u64, len: u64) {
        // What follows these bytes is not needed soon, so reading ahead would be a waste.
        let _ = fadvise(file, 0, None, Advice::Random);
        let _ = len.try_into().map(|len| fadvise(file, offset, Some(len), Advice::WillNeed));
    }

    pub(super) fn allocated(file: &Metadata) -> u64 {
        512 * file.blocks()
    }

    pub(super) fn room(folder: &std::path::Path) -> Option<super::Room> {
        // Some file systems report no size at all.
        let system = statfs(folder).ok().filter(|system| system.f_blocks > 0)?;
        let bytes = system.f_bavail.saturating_mul(system.f_bsize as u64);
        Some(super::Room { bytes, is_memory: IN_MEMORY.contains(&(system.f_type as u32)) })
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    pub(super) fn punch(_: &std::fs::File, _: u64, _: u64) {}

    pub(super) fn fetch(_: &std::fs::File, _: u64, _: u64) {}

    pub(super) fn allocated(file: &std::fs::Metadata) -> u64 {
        file.len()
    }

    pub(super) fn room(_: &std::path::Path) -> Option<super::Room> {
        None
    }
}

#[cfg(unix)]
pub(crate) mod positioned {
    use std::os::unix::fs::FileExt;
    use std::{fs::File, io};

    pub(super) fn write(file: &File, offset: u64, bytes: &[u8]) -> io::Result<()> {
        file.write_all_at(bytes, offset)
    }

    /// Fills `buffer` from `offset` on. Threads may share the file.
    pub fn read(file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        file.read_exact_at(buffer, offset)
    }
}

#[cfg(not(unix))]
pub(crate) mod positioned {
    use std::fs::File;
    use std::io::{self, Read, Seek, SeekFrom, Write};
    use std::sync::Mutex;

    /// Keeps each seek together with its transfer.
    static TURN: Mutex<()> = Mutex::new(());

    pub(super) fn write(mut file: &File, offset: u64, bytes: &[u8]) -> io::Result<()> {
        let _turn = TURN.lock();
        file.seek(SeekFrom::Start(offset)).and_then(|_| file.write_all(bytes))
    }

    /// Fills `buffer` from `offset` on. Threads may share the file.
    pub fn read(mut file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let _turn = TURN.lock();
        file.seek(SeekFrom::Start(offset)).and_then(|_| file.read_exact(buffer))
    }
}
