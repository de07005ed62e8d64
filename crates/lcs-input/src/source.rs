//! Where an input comes from: a file to map, or a stream to copy.

use std::fmt;
use std::fs::{self, File, Metadata};
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::UNIX_EPOCH;

use crate::error::{Error, ErrorKind, Result, escape, escape_path};
use crate::lent::{Items, Lent};
use crate::store::{CHUNK, Spool, Store};
use crate::{Options, threads};

/// Files up to this size are copied, which is quicker than mapping them.
const WORTH_MAPPING: u64 = 32 << 10;

/// One input before it is read. Any path converts into one.
pub struct Source {
    pub(crate) name: String,
    origin: Origin,
    pub(crate) is_list: bool,
}

enum Origin {
    Path(PathBuf),
    Stdin,
    Reader(Box<dyn Read + Send>),
    Lent(Store, Lent),
}

impl Source {
    fn new(name: String, origin: Origin) -> Self {
        Self { name, origin, is_list: false }
    }

    /// A command-line argument: `-` is standard input, and anything else is a path.
    pub fn argument(argument: impl AsRef<Path>) -> Self {
        if argument.as_ref().as_os_str() == "-" { Self::stdin() } else { argument.into() }
    }

    /// Standard input.
    pub fn stdin() -> Self {
        Self::new("standard input".to_owned(), Origin::Stdin)
    }

    /// Bytes in memory. `name` serves as the file name, in messages and for its extension.
    pub fn bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self::reader(name, Cursor::new(bytes.into()))
    }

    /// A stream, read to its end. `name` serves as the file name.
    pub fn reader(name: &str, reader: impl Read + Send + 'static) -> Self {
        Self::new(escape(name.as_bytes()), Origin::Reader(Box::new(reader)))
    }

    /// Documents that lie end to end in `data`, which is searched in place where it can be. They end
    /// after these counts of bytes or tokens. No format is detected, and CRLF stays two characters.
    pub fn lent(
        name: &str,
        items: Items,
        data: impl AsRef<[u8]> + Send + Sync + 'static,
        ends: impl Into<Arc<[usize]>>,
    ) -> Self {
        let origin = Origin::Lent(Store::lent(data), Lent { items, ends: ends.into() });
        Self::new(escape(name.as_bytes()), origin)
    }

    pub(crate) fn is_lent(&self) -> bool {
        matches!(self.origin, Origin::Lent(..))
    }

    /// The files and folders that `list` names, one on each line or each before a
    /// NUL. Only a [`Catalog`](crate::Catalog) takes such a source.
    pub fn files_from(list: impl Into<Self>) -> Self {
        Self { is_list: true, ..list.into() }
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        match &self.origin {
            Origin::Path(path) => Some(path),
            _ => None,
        }
    }

    /// What identifies the stream, if reading this source would leave nothing for another.
    fn stream(&self) -> Option<[u64; 2]> {
        let (path, otherwise) = match &self.origin {
            Origin::Path(path) => (path.as_path(), None),
            Origin::Stdin => (Path::new("/dev/stdin"), Some([0; 2])),
            Origin::Reader(_) | Origin::Lent(..) => return None,
        };
        let pipe = fs::metadata(path).ok().filter(system::is_pipe);
        pipe.map(|pipe| Stamp::of(&pipe).identity()).or(otherwise)
    }

    /// Maps the source if it can, and otherwise copies it.
    pub(crate) fn read(self, options: &Options) -> Result<Content> {
        options.cancel.check()?;
        let copied = |store| (store, None);
        let read = match self.origin {
            Origin::Path(path) => {
                File::open(path).map_err(Error::read).and_then(|file| read_file(file, options))
            }
            Origin::Stdin => match system::stdin_as_file() {
                Some(file) => read_file(file, options),
                None => copy(io::stdin().lock(), options).map(copied),
            },
            Origin::Reader(reader) => copy(reader, options).map(copied),
            Origin::Lent(store, lent) => {
                lent.check(store.bytes()).map_err(|error| error.in_file(&self.name))?;
                return Ok(Content { name: self.name, store, watch: None, lent: Some(lent) });
            }
        };
        let (store, watch) = read.map_err(|error| error.in_file(&self.name))?;
        Ok(Content { name: self.name, store, watch, lent: None })
    }

    /// Reads all `sources`. Pipes are drained side by side, since one program may feed several.
    pub(crate) fn read_all(options: &Options, sources: Vec<Self>) -> Result<Vec<Content>> {
        let streams: Vec<_> = sources.iter().filter_map(Self::stream).collect();
        if (1..streams.len()).any(|index| streams[..index].contains(&streams[index])) {
            let inputs = if sources.len() == 2 { "two inputs" } else { "inputs" };
            return Err(Error::options(format!(
                "standard input or a pipe can be only one of the {inputs}; save it to a file first"
            )));
        }
        threads::map(streams.len(), sources, |source| source.read(options))
    }
}

impl<P: AsRef<Path>> From<P> for Source {
    fn from(path: P) -> Self {
        Self::new(escape_path(path.as_ref()), Origin::Path(path.as_ref().to_owned()))
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("name", &self.name).finish_non_exhaustive()
    }
}

/// All the bytes of one input.
#[derive(Clone, Debug)]
pub(crate) struct Content {
    pub(crate) name: String,
    pub(crate) store: Store,
    pub(crate) watch: Option<Watch>,
    pub(crate) lent: Option<Lent>,
}

/// The extensions of a file's name or path in lower case, last first.
pub(crate) fn extensions(name: &str) -> impl Iterator<Item = String> {
    let file = name.rsplit(std::path::is_separator).next().unwrap_or_default();
    let extensions = file.split_once('.').map_or("", |(_, extensions)| extensions);
    extensions.rsplit('.').map(str::to_ascii_lowercase)
}

fn read_file(mut file: File, options: &Options) -> Result<(Store, Option<Watch>)> {
    let metadata = file.metadata().map_err(Error::read)?;
    if metadata.is_dir() {
        return Err(Error::new(ErrorKind::Read, "is a folder, not a file"));
    }
    let is_large = metadata.is_file() && metadata.len() > WORTH_MAPPING;
    let store = match (is_large || system::is_disk(&metadata)).then(|| map(&mut file, options)) {
        Some(Ok(store)) => store,
        Some(Err(cause)) if cause.kind() == io::ErrorKind::OutOfMemory => {
            return Err(Error::new(ErrorKind::Limit, "does not fit in the address space"));
        }
        // Kernel files have content although they report no size, or cannot be mapped.
        _ => copy(&file, options)?,
    };
    let has_stamp = metadata.is_file() && metadata.len() > 0;
    Ok((store, has_stamp.then(|| Watch { file: Arc::new(file), opened: Stamp::of(&metadata) })))
}

/// Maps the rest of `file`. Only seeking tells the size of a disk, or how much of standard input
/// an earlier program has taken.
fn map(file: &mut File, options: &Options) -> io::Result<Store> {
    let start = file.stream_position()?;
    let len = usize::try_from(file.seek(SeekFrom::End(0))?);
    let len = len.map_err(|_| io::ErrorKind::OutOfMemory.into());
    let mapped = len.and_then(|len| Store::map_lasting(file, len, options.threads));
    if mapped.is_err() {
        file.seek(SeekFrom::Start(start))?;
    }
    mapped.map(|all| all.slice(all.len().min(start as usize)..all.len()))
}

fn copy(mut stream: impl Read, options: &Options) -> Result<Store> {
    let mut spool = Spool::new(options);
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
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Stamp(pub(crate) [u64; 4]);

impl Stamp {
    pub(crate) fn of(metadata: &Metadata) -> Self {
        let age = metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        let [device, number] = system::identity(metadata);
        Self([device, number, metadata.len(), age.map_or(0, |age| age.as_nanos() as u64)])
    }

    /// The same for all names of one file. It is zero where the system does not tell.
    pub(crate) fn identity(self) -> [u64; 2] {
        [self.0[0], self.0[1]]
    }

    /// Without the identity, which differs between machines that share a file.
    pub(crate) fn portable(self) -> Self {
        Self([0, 0, self.0[2], self.0[3]])
    }

    pub(crate) fn size(self) -> u64 {
        self.0[2]
    }

    pub(crate) fn check(self, now: Self) -> Result<()> {
        if self == now || self == now.portable() {
            return Ok(());
        }
        Err(Error::new(ErrorKind::Changed, "changed while it was being read; search a copy"))
    }
}

/// An open file, and its state when it was opened.
#[derive(Clone, Debug)]
pub(crate) struct Watch {
    file: Arc<File>,
    pub(crate) opened: Stamp,
}

impl Watch {
    pub(crate) fn check(&self) -> Result<()> {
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
