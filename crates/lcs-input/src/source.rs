//! Where an input comes from: a file to map, or a stream to copy.

use std::fmt;
use std::fs::{self, File, Metadata};
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use crate::error::{Error, ErrorKind, Result, escape};
use crate::store::Store;

/// One input before it is read. Any path converts into one.
pub struct Source {
    name: String,
    origin: Origin,
}

enum Origin {
    Path(PathBuf),
    Stdin,
    Reader(Box<dyn Read + Send>),
}

impl Source {
    /// A command-line argument: `-` is standard input, and anything else is a path.
    pub fn argument(argument: impl AsRef<Path>) -> Self {
        if argument.as_ref().as_os_str() == "-" { Self::stdin() } else { argument.into() }
    }

    /// Standard input.
    pub fn stdin() -> Self {
        Self { name: "standard input".to_owned(), origin: Origin::Stdin }
    }

    /// Bytes in memory. `name` serves as the file name, in messages and for its extension.
    pub fn bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self::reader(name, Cursor::new(bytes.into()))
    }

    /// A stream, read to its end. `name` serves as the file name.
    pub fn reader(name: &str, reader: impl Read + Send + 'static) -> Self {
        Self { name: escape(name.as_bytes()), origin: Origin::Reader(Box::new(reader)) }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// Whether reading one source would leave nothing for the other.
    pub(crate) fn shares_stream_with(&self, other: &Self) -> bool {
        matches!((&self.origin, &other.origin), (Origin::Stdin, Origin::Stdin))
            || self.pipe_identity().is_some_and(|pipe| other.pipe_identity() == Some(pipe))
    }

    #[cfg(unix)]
    fn pipe_identity(&self) -> Option<(u64, u64)> {
        use std::os::unix::fs::{FileTypeExt, MetadataExt};
        let metadata = match &self.origin {
            Origin::Path(path) => fs::metadata(path).ok()?,
            Origin::Stdin => fs::metadata("/dev/stdin").ok()?,
            Origin::Reader(_) => return None,
        };
        metadata.file_type().is_fifo().then(|| (metadata.dev(), metadata.ino()))
    }

    #[cfg(not(unix))]
    fn pipe_identity(&self) -> Option<(u64, u64)> {
        None
    }

    pub(crate) fn open(self) -> Result<Opened> {
        match self.origin {
            Origin::Path(path) => open_file(&path).map_err(|error| error.in_file(&self.name)),
            Origin::Stdin => Ok(Opened::Stream(Box::new(io::stdin()))),
            Origin::Reader(reader) => Ok(Opened::Stream(reader)),
        }
    }
}

impl<P: AsRef<Path>> From<P> for Source {
    fn from(path: P) -> Self {
        let path = path.as_ref();
        let name = escape(path.as_os_str().as_encoded_bytes());
        Self { name, origin: Origin::Path(path.to_owned()) }
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("name", &self.name).finish_non_exhaustive()
    }
}

pub(crate) enum Opened {
    Mapped(Store, Watch),
    Stream(Box<dyn Read + Send>),
}

fn open_file(path: &Path) -> Result<Opened> {
    let file = File::open(path).map_err(Error::read)?;
    let metadata = file.metadata().map_err(Error::read)?;
    if metadata.is_dir() {
        return Err(Error::new(ErrorKind::Read, "is a folder, not a file"));
    }
    // Kernel files have content although they report no size, or cannot be mapped.
    if metadata.is_file() && metadata.len() > 0 {
        match Store::map(&file) {
            Ok(store) => return Ok(Opened::Mapped(store, Watch { file, opened: metadata })),
            Err(cause) if cause.kind() == io::ErrorKind::OutOfMemory => {
                return Err(Error::new(ErrorKind::Limit, "does not fit in the address space"));
            }
            Err(_) => {}
        }
    }
    Ok(Opened::Stream(Box::new(file)))
}

/// A mapped file, and its state when it was opened.
#[derive(Debug)]
pub(crate) struct Watch {
    file: File,
    opened: Metadata,
}

impl Watch {
    pub(crate) fn check(&self) -> Result<()> {
        let now = self.file.metadata().map_err(Error::read)?;
        if now.len() == self.opened.len() && now.modified().ok() == self.opened.modified().ok() {
            return Ok(());
        }
        Err(Error::new(ErrorKind::Changed, "changed while it was being read; search a copy"))
    }
}
