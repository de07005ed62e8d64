//! The SVG file that a plot goes to.

use crate::failure::Failure;
use lcs_store::Draft;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// The margin left of a plot and its title.
pub(super) const LEFT: usize = 64;

pub(super) struct PlotFile<'a>(&'a Path);

impl<'a> PlotFile<'a> {
    /// Tries the file at once, so that a bad path costs no search, but leaves it as it is.
    pub(super) fn claim(path: &'a Path, is_input: bool) -> Result<Self, Failure> {
        if is_input {
            return Err(failure(path, "it is one of the inputs"));
        }
        if path.as_os_str() == "-" || is_same_file(path, "/dev/stdout".as_ref()) {
            return Err(failure(path, "standard output holds the list of matches"));
        }
        if !is_stream(path) {
            if !path.extension().is_some_and(|end| end.eq_ignore_ascii_case("svg")) {
                return Err(failure(path, "its name must end in .svg"));
            }
            draft(path).map_err(|error| failure(path, error))?;
        }
        Ok(Self(path))
    }

    /// Writes the frame and the title, around what `draw` writes.
    pub(super) fn save(
        &self,
        [width, height]: [usize; 2],
        title: &str,
        is_final: bool,
        draw: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let caveat = if is_final { "" } else { " (interrupted, not final)" };
        let write = |file: &File| {
            let mut out = BufWriter::new(file);
            writeln!(
                out,
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">
<title>{title}{caveat}</title>
<rect width="100%" height="100%" fill="white"/>
<text x="{LEFT}" y="24" font-size="16">{title}{caveat}</text>"#
            )?;
            draw(&mut out)?;
            writeln!(out, "</svg>")?;
            out.flush()
        };
        let written = match is_stream(self.0) {
            true => File::create(self.0).and_then(|file| write(&file)),
            false => {
                draft(self.0).and_then(|draft| write(draft.file()).and_then(|()| draft.replace()))
            }
        };
        written.map_err(|error| failure(self.0, error))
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

fn failure(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::at(path, "write the plot", cause)
}

/// Sees through links, and opens neither file, since one may be a pipe.
pub(super) fn is_same_file(path: &Path, input: &Path) -> bool {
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
