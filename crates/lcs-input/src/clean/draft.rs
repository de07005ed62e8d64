//! A file that gets its name only when it is complete.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use tempfile::{Builder, TempPath};

pub(super) struct Draft<'a> {
    path: &'a Path,
    file: File,
    /// Absent if the file has no name yet, so that it vanishes if the process is killed.
    interim: Option<TempPath>,
}

impl<'a> Draft<'a> {
    /// Makes the folders of `path`. The file gets the permissions of its `original`.
    pub(super) fn new(path: &'a Path, original: Option<&Path>) -> io::Result<Self> {
        let folder = folder_of(path);
        fs::create_dir_all(folder)?;
        let (file, interim) = match unnamed::create(folder) {
            Some(file) => (file, None),
            None => {
                let (file, interim) =
                    interim_name().make_in(folder, |name| File::create_new(name))?.into_parts();
                (file, Some(interim))
            }
        };
        if let Some(Ok(original)) = original.map(fs::metadata) {
            // Some file systems have no permissions.
            let _ = file.set_permissions(original.permissions());
        }
        Ok(Self { path, file, interim })
    }

    pub(super) fn file(&self) -> &File {
        &self.file
    }

    pub(super) fn publish(self) -> io::Result<()> {
        let interim = match self.interim {
            // Network file systems end up here, and may report a full disk no sooner than this.
            Some(interim) => self.file.sync_data().map(|()| interim)?,
            None => match unnamed::link(&self.file, self.path) {
                Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {
                    let link = |name: &Path| unnamed::link(&self.file, name);
                    interim_name().make_in(folder_of(self.path), link)?.into_temp_path()
                }
                linked => return linked,
            },
        };
        Ok(interim.persist(self.path)?)
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn interim_name() -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(".lcs-").suffix(".partial");
    builder
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;
    use std::{fs::File, io, path::Path};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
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
