//! A file that is written beside the list on standard output: a plot or a report.

use crate::failure::Failure;
use lcs_store::Draft;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

pub(crate) struct SideFile<'a> {
    path: &'a Path,
    what: &'static str,
}

impl<'a> SideFile<'a> {
    /// Tries the file at once, so that a bad path costs no search, but leaves it as it is. It will hold
    /// `what`, whose name must have this `extension`.
    pub(crate) fn claim(
        path: &'a Path,
        [what, extension]: [&'static str; 2],
        is_input: bool,
    ) -> Result<Self, Failure> {
        let file = Self { path, what };
        if is_input {
            return Err(file.failure("it is one of the inputs"));
        }
        if path.as_os_str() == "-" || is_same_file(path, "/dev/stdout".as_ref()) {
            return Err(file.failure("standard output holds the list of matches"));
        }
        if !is_stream(path) {
            if !path.extension().is_some_and(|end| end.eq_ignore_ascii_case(extension)) {
                return Err(file.failure(format_args!("its name must end in .{extension}")));
            }
            draft(path).map_err(|error| file.failure(error))?;
        }
        Ok(file)
    }

    /// Fills it with what `fill` writes.
    pub(crate) fn save(
        &self,
        fill: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let write = |file: &File| {
            let mut out = BufWriter::new(file);
            fill(&mut out).and_then(|()| out.flush())
        };
        let written = match is_stream(self.path) {
            true => File::create(self.path).and_then(|file| write(&file)),
            false => draft(self.path)
                .and_then(|draft| write(draft.file()).and_then(|()| draft.replace())),
        };
        written.map_err(|error| self.failure(error))
    }

    fn failure(&self, cause: impl Display) -> Failure {
        Failure::at(self.path, &format!("write the {}", self.what), cause)
    }
}

/// A pipe or a device has nothing to lose, and opening it twice would end its reader.
fn is_stream(path: &Path) -> bool {
    path.metadata().is_ok_and(|kind| !kind.is_file() && !kind.is_dir())
}

/// A link stays one, and a file that may not be written is not replaced either.
fn draft(path: &Path) -> io::Result<Draft> {
    let Ok(existing) = fs::canonicalize(path) else { return Draft::new(path, None) };
    File::options().append(true).open(&existing)?;
    Draft::new(&existing, Some(&existing))
}

/// Sees through links, and opens neither file, since one may be a pipe.
pub(crate) fn is_same_file(path: &Path, input: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path).ok().map(|file| (file.dev(), file.ino()))
    };
    #[cfg(not(unix))]
    let identity = |path: &Path| fs::canonicalize(path).ok();

    let input = if input.as_os_str() == "-" { "/dev/stdin".as_ref() } else { input };
    identity(path).is_some_and(|file| identity(input) == Some(file))
}
