//! Where an input comes from: a file to map, or a stream to copy.

use std::fmt;
use std::fs::{self, File, Metadata};
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use crate::archive::Codec;
use crate::error::{Error, ErrorKind, Result, escape};
use crate::input::Layout;
use crate::store::{CHUNK, Spool, Store};
use crate::{Format, Input, Options};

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

    /// Maps the source if it can, and otherwise copies it.
    pub(crate) fn read(self, options: &Options) -> Result<Content> {
        let read = match self.origin {
            Origin::Path(path) => read_file(&path, options),
            Origin::Stdin => copy(io::stdin().lock(), options).map(|store| (store, None)),
            Origin::Reader(reader) => copy(reader, options).map(|store| (store, None)),
        };
        let (store, watch) = read.map_err(|error| error.in_file(&self.name))?;
        Ok(Content { name: self.name, store, watch })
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

/// All the bytes of one input.
pub(crate) struct Content {
    pub(crate) name: String,
    pub(crate) store: Store,
    pub(crate) watch: Option<Watch>,
}

impl Content {
    /// The extensions of the name in lower case, last first.
    pub(crate) fn extensions(&self) -> impl Iterator<Item = String> {
        let file = self.name.rsplit(std::path::is_separator).next().unwrap_or_default();
        let extensions = file.split_once('.').map_or("", |(_, extensions)| extensions);
        extensions.rsplit('.').map(str::to_ascii_lowercase)
    }

    /// The last extension that names no archive; empty if there is none.
    pub(crate) fn format_extension(&self) -> String {
        self.extensions().find(|last| Codec::of_extension(last).is_none()).unwrap_or_default()
    }

    /// Builds the input's layout from its bytes, and names the file in any error.
    pub(crate) fn into_input<L: Layout + 'static>(
        self,
        format: Format,
        build: impl FnOnce(Store) -> Result<L>,
    ) -> Result<Input> {
        let layout = build(self.store).map_err(|error| error.in_file(&self.name))?;
        Ok(Input { name: self.name, format, layout: Box::new(layout), watch: self.watch })
    }
}

fn read_file(path: &Path, options: &Options) -> Result<(Store, Option<Watch>)> {
    let file = File::open(path).map_err(Error::read)?;
    let metadata = file.metadata().map_err(Error::read)?;
    if metadata.is_dir() {
        return Err(Error::new(ErrorKind::Read, "is a folder, not a file"));
    }
    // Kernel files have content although they report no size, or cannot be mapped.
    if metadata.is_file() && metadata.len() > 0 {
        match Store::map(&file, options) {
            Ok(store) => return Ok((store, Some(Watch { file, opened: metadata }))),
            Err(cause) if cause.kind() == io::ErrorKind::OutOfMemory => {
                return Err(Error::new(ErrorKind::Limit, "does not fit in the address space"));
            }
            Err(_) => {}
        }
    }
    Ok((copy(file, options)?, None))
}

fn copy(mut stream: impl Read, options: &Options) -> Result<Store> {
    let mut spool = Spool::new(options);
    let mut buffer = vec![0; 4 * CHUNK];
    loop {
        match stream.read(&mut buffer) {
            Ok(0) => return spool.finish(),
            Ok(read) => spool.extend(&buffer[..read])?,
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(cause) => return Err(Error::read(cause)),
        }
    }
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
