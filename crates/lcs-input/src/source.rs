//! Where an input comes from: a file to map, or a stream to copy.

use std::fmt;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lcs_formats::internal::{INDEX_MAGIC, Lent, LentRows};
use lcs_formats::{Content, Format, Items};
use lcs_store::{
    Error, Result, Stamp, Store, copy_stream, escape, escape_path, read_file, read_stdin, threads,
};

use crate::Options;
use crate::catalog::companions::is_indexed_bin;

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
        let origin = Origin::Lent(Store::lent(data), Lent { items, ends: ends.into(), rows: None });
        Self::new(escape(name.as_bytes()), origin)
    }

    /// Says that its [lent](Self::lent) documents are the pieces of these `rows`.
    #[doc(hidden)]
    #[must_use]
    pub fn in_rows(mut self, rows: LentRows) -> Self {
        if let Origin::Lent(_, lent) = &mut self.origin {
            lent.rows = Some(rows);
        }
        self
    }

    /// Whether it is no folder and no list.
    #[doc(hidden)]
    pub fn is_one_file(&self) -> bool {
        !self.is_list && !self.path().is_some_and(Path::is_dir)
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
        Stamp::of_pipe(path).map(Stamp::identity).or(otherwise)
    }

    /// Maps the source if it can, and otherwise copies it.
    pub(crate) fn read(self, options: &Options) -> Result<Content> {
        options.check_cancel()?;
        let (mut lent, index) = (None, self.path().map(|path| read_index(path, options)));
        let read = match self.origin {
            Origin::Path(path) => {
                File::open(path).map_err(Error::read).and_then(|file| read_file(file, options))
            }
            Origin::Stdin => read_stdin(options),
            Origin::Reader(reader) => copy_stream(reader, options).map(|store| (store, None)),
            Origin::Lent(store, own) => {
                lent.insert(own).check(store.bytes()).map(|()| (store, None))
            }
        };
        let (store, watch) = read.map_err(|error| error.in_file(&self.name))?;
        let mut content = Content::new(self.name, store);
        (content.watch, content.lent) = (watch, lent);
        content.index = index.transpose()?.flatten();
        Ok(content)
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

/// The Megatron index beside the file at `path`, unless the options say to read that file alone.
fn read_index(path: &Path, options: &Options) -> Result<Option<Store>> {
    let is_alone = options.detects_fewer
        || options.format.is_sequence()
        || matches!(options.format, Format::Bytes | Format::Text | Format::U16 | Format::U32);
    if is_alone || !is_indexed_bin(path) {
        return Ok(None);
    }
    let index = Source::from(path.with_extension("idx")).read(options)?.store;
    Ok(index.bytes().starts_with(INDEX_MAGIC).then_some(index))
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
