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

    /// Calls `act` with the file, which is made if need be.
    #[doc(hidden)]
    pub fn with_file<T>(&self, act: impl FnOnce(&File) -> io::Result<T>) -> Result<T> {
        self.storage.check_cancel()?;
        let dir = || self.storage.temp_dir.clone().unwrap_or_else(env::temp_dir);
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

#[cfg(unix)]
mod positioned {
    use std::os::unix::fs::FileExt;
    use std::{fs::File, io};

    pub(super) fn write(file: &File, offset: u64, bytes: &[u8]) -> io::Result<()> {
        file.write_all_at(bytes, offset)
    }

    pub(super) fn read(file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        file.read_exact_at(buffer, offset)
    }
}

#[cfg(not(unix))]
mod positioned {
    use std::fs::File;
    use std::io::{self, Read, Seek, SeekFrom, Write};
    use std::sync::Mutex;

    /// Keeps each seek together with its transfer.
    static TURN: Mutex<()> = Mutex::new(());

    pub(super) fn write(mut file: &File, offset: u64, bytes: &[u8]) -> io::Result<()> {
        let _turn = TURN.lock();
        file.seek(SeekFrom::Start(offset)).and_then(|_| file.write_all(bytes))
    }

    pub(super) fn read(mut file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let _turn = TURN.lock();
        file.seek(SeekFrom::Start(offset)).and_then(|_| file.read_exact(buffer))
    }
}
