//! Temporary files. They have no names, so they vanish with the process.

use std::fs::File;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::{env, io};

use crate::Options;
use crate::error::{Error, ErrorKind, Result, describe, escape_path};
use crate::options::Cancel;

/// A file in the [temporary folder](Options::temp_dir) that many threads may use at once, as the
/// scratch space of a search. The first write makes it.
#[derive(Debug)]
pub struct TempFile {
    dir: Option<PathBuf>,
    file: OnceLock<File>,
    cancel: Cancel,
}

impl TempFile {
    /// Touches no file yet.
    pub fn new(options: &Options) -> Self {
        Self {
            dir: options.temp_dir.clone(),
            file: OnceLock::new(),
            cancel: options.cancel.clone(),
        }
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

    pub(crate) fn with_file<T>(&self, act: impl FnOnce(&File) -> io::Result<T>) -> Result<T> {
        self.cancel.check()?;
        let dir = || self.dir.clone().unwrap_or_else(env::temp_dir);
        let file = match self.file.get() {
            Some(file) => Ok(file),
            None => tempfile::tempfile_in(dir()).map(|made| self.file.get_or_init(|| made)),
        };
        file.and_then(act).map_err(|cause| {
            let message = format!(
                "cannot write a temporary file in {}: {}; choose another folder with \0Options::temp_dir",
                escape_path(&dir()),
                describe(&cause)
            );
            Error::new(ErrorKind::TempFile, message)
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
