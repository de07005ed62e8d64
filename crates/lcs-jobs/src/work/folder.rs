//! The files of a work folder. Each appears only when it is complete, and is never replaced.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{LazyLock, OnceLock};

use lcs_store::{Draft, Error, ErrorKind, Result, describe, escape_path, read_at};
use lcs_tradeoff::{Task, TaskResults};

use super::round::{Round, Way};

pub(super) const MANIFEST: &str = "manifest";
pub(super) const INPUTS: &str = "inputs";
pub(super) const LOCK: &str = "lock";

const WAYS: [(Way, &str); 2] = [(Way::Whole, "whole\n"), (Way::InSteps, "in steps\n")];

const BUFFER_BYTES: usize = 256 << 10;

#[derive(Debug)]
pub(super) struct Folder(pub(super) PathBuf, pub(super) SearchFormat);

/// The format of the search results that a folder was made for.
#[derive(Debug, PartialEq)]
pub(super) enum SearchFormat {
    Current,
    /// Its search rounds are computed again, under other names.
    Older,
}

pub(super) fn failure(path: &Path, action: &str, cause: io::Error) -> Error {
    Error::new(ErrorKind::Write, format!("cannot {action}: {}", describe(&cause)))
        .caused_by(&cause)
        .at(path)
}

/// NFS keeps a file under such a name if it is removed while it is open.
fn is_left_by_nfs(name: &str) -> bool {
    name.starts_with(".nfs") || name.starts_with(".fuse_hidden")
}

impl Folder {
    pub(super) fn result(&self, round: Round, share: usize) -> PathBuf {
        let mut path = self.plain_result(round, share);
        if self.1 == SearchFormat::Older && !round.loads() {
            path.as_mut_os_string().push(format!("-format-{}", Task::FORMAT));
        }
        path
    }

    /// Whether a task has a result only in an older format.
    pub(super) fn is_outdated(&self, round: Round, share: usize) -> bool {
        self.1 == SearchFormat::Older
            && self.plain_result(round, share).exists()
            && !self.result(round, share).exists()
    }

    fn plain_result(&self, round: Round, share: usize) -> PathBuf {
        self.0.join(format!("round-{round}-share-{share}"))
    }

    fn way_path(&self, round: Round) -> PathBuf {
        self.0.join(format!("way-of-round-{round}"))
    }

    /// The way of `round`, once it is chosen.
    pub(super) fn way(&self, round: Round) -> Option<Way> {
        let word = fs::read(self.way_path(round)).ok()?;
        WAYS.into_iter().find(|(_, known)| known.as_bytes() == word).map(|(way, _)| way)
    }

    /// The same. If none is chosen yet, it will be the `preferred` one, or that of a quicker process.
    pub(super) fn choose_way(&self, round: Round, preferred: Way) -> Result<Way> {
        if round.steps(Way::InSteps).is_empty() {
            return Ok(Way::Whole);
        } else if let Some(way) = self.way(round) {
            return Ok(way);
        }
        let (path, (_, word)) = (self.way_path(round), WAYS[preferred as usize]);
        self.publish(&path, |out| {
            out.write_all(word.as_bytes()).map(|()| true).map_err(Error::write)
        })?;
        self.holds(&path).then(|| self.way(round)).flatten().ok_or_else(|| {
            Error::new(ErrorKind::Malformed, "is damaged; empty its folder and start again")
                .at(&path)
        })
    }

    /// Whether the folder holds `path`. NFS remembers a failed lookup for a while, but forgets that
    /// when the folder is listed.
    pub(super) fn holds(&self, path: &Path) -> bool {
        path.exists() || self.names().any(|name| path.ends_with(name))
    }

    /// The paths of all its files, by one listing.
    pub(super) fn listing(&self) -> HashSet<PathBuf> {
        self.names().map(|name| self.0.join(name)).collect()
    }

    /// Makes the folder, and waits until no other process is setting it up.
    pub(super) fn lock(&self) -> Result<File, Error> {
        let open = |()| File::options().append(true).create(true).open(self.0.join(LOCK));
        let file = fs::create_dir_all(&self.0).and_then(open);
        let file = file.map_err(|cause| failure(&self.0, "hold the work", cause))?;
        // Where a file system has no locks, processes only repeat the listing.
        let _ = file.lock();
        Ok(file)
    }

    /// Whether the folder holds any file besides those that an unfinished attempt to set it up
    /// leaves.
    pub(super) fn is_in_use(&self) -> bool {
        let is_own = |name: &str| [LOCK, INPUTS].contains(&name) || Draft::is_interim(name);
        self.names().any(|name| !is_own(&name) && !is_left_by_nfs(&name))
    }

    /// Removes what killed tasks have left. Call it only when all results are there.
    pub(super) fn tidy(&self) {
        self.names()
            .filter(|name| Draft::is_interim(name))
            .for_each(|name| _ = fs::remove_file(self.0.join(name)));
    }

    fn names(&self) -> impl Iterator<Item = String> {
        let entries = fs::read_dir(&self.0).into_iter().flatten().flatten();
        entries.map(|entry| entry.file_name().to_string_lossy().into_owned())
    }

    /// Makes `path` from what `write` gives, if that returns true.
    pub(super) fn publish(
        &self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> Result<bool>,
    ) -> Result<bool> {
        Ok(self.write(path, write)?.map(Written::publish).transpose()?.is_some())
    }

    /// The first half of that.
    pub(super) fn write(
        &self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> Result<bool>,
    ) -> Result<Option<Written>> {
        let unwritable = |cause| failure(path, "be written", cause);
        let draft = Draft::new(path, None).map_err(unwritable)?;
        let mut out =
            Watched { out: BufWriter::with_capacity(BUFFER_BYTES, draft.file()), failure: None };
        let is_whole = write(&mut out);
        out.failure.take().map_or_else(|| out.flush(), Err).map_err(unwritable)?;
        drop(out);
        Ok(is_whole?.then(|| Written(Some((draft, path.to_owned())))))
    }
}

/// A complete result that has no name yet. The default stands for one that is already there.
#[derive(Default)]
pub(super) struct Written(Option<(Draft, PathBuf)>);

impl Written {
    /// If another run of the same task has finished first, its file stays.
    pub(super) fn publish(self) -> Result<()> {
        let Some((draft, path)) = self.0 else { return Ok(()) };
        draft.publish_once().map_err(|cause| failure(&path, "be written", cause))
    }
}

/// Keeps a failure to write, which otherwise would not name its file.
struct Watched<W> {
    out: W,
    failure: Option<io::Error>,
}

impl<W: Write> Write for Watched<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.out.write_all(bytes).map(|()| bytes.len());
        written.map_err(|cause| self.failure.insert(cause).kind().into())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// How many more results the process may keep open. Several jobs may run in it, beside other work.
static SPARE_FILES: LazyLock<AtomicUsize> = LazyLock::new(|| (most_open_files() / 3).into());

/// The results of one round. Each is opened once, unless there are more than the process may hold.
pub(super) struct Results {
    paths: Vec<PathBuf>,
    held: Vec<OnceLock<File>>,
}

impl Results {
    pub(super) fn new(paths: Vec<PathBuf>) -> Self {
        let take = |spare: usize| Some(spare.saturating_sub(paths.len()));
        let spare = SPARE_FILES.fetch_update(Relaxed, Relaxed, take).unwrap_or(0);
        Self { held: paths.iter().take(spare).map(|_| OnceLock::new()).collect(), paths }
    }
}

impl Drop for Results {
    fn drop(&mut self) {
        SPARE_FILES.fetch_add(self.held.len(), Relaxed);
    }
}

#[cfg(unix)]
fn most_open_files() -> usize {
    let limit = rustix::process::getrlimit(rustix::process::Resource::Nofile).current;
    limit.and_then(|limit| limit.try_into().ok()).unwrap_or(usize::MAX)
}

#[cfg(not(unix))]
fn most_open_files() -> usize {
    usize::MAX
}

impl TaskResults for Results {
    fn read_at(&self, share: usize, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let (path, held) = (&self.paths[share], self.held.get(share));
        let read = match held.and_then(OnceLock::get) {
            Some(file) => read_at(file, offset, buffer),
            None => File::open(path).and_then(|file| match held {
                Some(held) => read_at(held.get_or_init(|| file), offset, buffer),
                None => read_at(&file, offset, buffer),
            }),
        };
        read.map_err(|cause| match cause.kind() {
            io::ErrorKind::UnexpectedEof | io::ErrorKind::InvalidInput => io::Error::new(
                io::ErrorKind::InvalidData,
                format!("{} is cut short", escape_path(path)),
            ),
            _ => io::Error::other(Error::read(cause).at(path)),
        })
    }
}
