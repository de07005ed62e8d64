//! The one way in which an output is written: it gets its name only when it is complete and on the
//! disk. So after a kill, a full disk or a power cut, a name holds the old file or the whole new one.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

const INTERIM_PREFIX: &str = ".lcs-";
const INTERIM_SUFFIX: &str = ".partial";

/// A file that is being written. Dropping it leaves nothing behind.
#[derive(Debug)]
pub struct Draft {
    path: PathBuf,
    file: File,
    /// Absent if the file has no name yet, so that it vanishes if the process is killed.
    interim: Option<TempPath>,
}

impl Draft {
    /// For `path`, whose folder must exist. The file gets the permissions of its `original`.
    pub fn new(path: &Path, original: Option<&Path>) -> io::Result<Self> {
        let draft = match unnamed::create(folder_of(path)) {
            Some(file) => Self { path: path.to_owned(), file, interim: None },
            None => Self::named(path)?,
        };
        if let Some(Ok(original)) = original.map(fs::metadata) {
            // Some file systems have no permissions.
            let _ = draft.file.set_permissions(original.permissions());
        }
        Ok(draft)
    }

    fn named(path: &Path) -> io::Result<Self> {
        // Unlike the default for temporary files, this lets other users of a cluster read it.
        let made = interim_name().make_in(folder_of(path), |name| File::create_new(name))?;
        let (file, interim) = made.into_parts();
        Ok(Self { path: path.to_owned(), file, interim: Some(interim) })
    }

    /// Whether a file of this `name` is a draft, such as a killed process may leave.
    pub fn is_interim(name: &str) -> bool {
        name.starts_with(INTERIM_PREFIX) && name.ends_with(INTERIM_SUFFIX)
    }

    /// Where to write.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Gives the file its name, in place of any that has it.
    pub fn replace(self) -> io::Result<()> {
        let (interim, path) = self.finish()?;
        interim.map_or(Ok(()), |interim| Ok(interim.persist(path)?))
    }

    /// Gives the file its name, unless another process has been quicker. That is no error.
    pub fn publish_once(self) -> io::Result<()> {
        let (Some(interim), path) = self.finish()? else { return Ok(()) };
        match interim.persist_noclobber(&path) {
            Err(lost) if lost.error.kind() != ErrorKind::AlreadyExists && !path.exists() => {
                // Some file systems can neither link nor rename on a condition. There, only a file
                // that has appeared since this look is replaced.
                Ok(lost.path.persist(&path)?)
            }
            _ => Ok(()),
        }
    }

    /// Syncs the file. Returns its interim name, unless it could take the final one at once.
    fn finish(mut self) -> io::Result<(Option<TempPath>, PathBuf)> {
        // This is also where a network file system reports a full disk.
        match self.file.sync_data() {
            Err(cause)
                if [ErrorKind::InvalidInput, ErrorKind::Unsupported].contains(&cause.kind()) => {}
            synced => synced?,
        }
        if self.interim.is_some() || unnamed::link(&self.file, &self.path).is_ok() {
            return Ok((self.interim, self.path));
        }
        let link = |name: &Path| unnamed::link(&self.file, name);
        if let Ok(linked) = interim_name().make_in(folder_of(&self.path), link) {
            return Ok((Some(linked.into_temp_path()), self.path));
        }
        // Without hard links, a file that has no name cannot get one.
        let mut copy = Self::named(&self.path)?;
        let _ = copy.file.set_permissions(self.file.metadata()?.permissions());
        self.file.rewind()?;
        io::copy(&mut self.file, &mut copy.file)?;
        copy.finish()
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn interim_name() -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(INTERIM_PREFIX).suffix(INTERIM_SUFFIX).rand_bytes(12);
    builder
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;
    use std::{fs::File, io, path::Path};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let file = File::from(open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        Path::new(&handle(&file)).exists().then_some(file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use std::{fs::File, io, path::Path};

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
