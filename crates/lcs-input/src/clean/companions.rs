//! Writes the companions without which a cleaned file cannot be opened, such as Megatron's index.

use std::fs::File;
use std::path::Path;

use lcs_formats::{Content, Edits};
use lcs_store::{Error, ErrorKind, Result};

use super::Cleaner;
use super::cleaner::draft;

impl Cleaner {
    /// Writes the index of `file`, if it is `stored` with one.
    pub(super) fn write_index(&self, file: usize, stored: &Content, edits: &Edits) -> Result<()> {
        if stored.index.is_none() {
            return Ok(());
        }
        let original = self.catalog.sides[self.side].path(file).with_extension("idx");
        write(&original, &self.output(file).with_extension("idx"), |out| {
            self.catalog.reader.choice.write_index(stored, edits.clone(), out)
        })
    }
}

/// Makes the companion at `path`, in place of its `original`.
pub(super) fn write(
    original: &Path,
    path: &Path,
    fill: impl FnOnce(&File) -> Result<()>,
) -> Result<()> {
    if path.canonicalize().is_ok_and(|path| original.canonicalize().is_ok_and(|own| own == path)) {
        return Err(Error::options("belongs to an input; choose another folder").at(path));
    }
    let written = draft(path, Some(original)).map_err(Error::write).and_then(|draft| {
        fill(draft.file())?;
        draft.replace().map_err(Error::write)
    });
    written.map_err(|error| if error.kind() == ErrorKind::Write { error.at(path) } else { error })
}
