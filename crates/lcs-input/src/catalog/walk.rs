//! Finds the files that a folder or a list stands for.

use std::fs::{self, Metadata};
use std::io;
use std::path::Path;

use lcs_formats::Content;
use lcs_formats::internal::unicode_to_utf8;
use lcs_store::{Error, ErrorKind, Result, Spool, Stamp};

use crate::Options;

const DEEPEST: usize = 256;

pub(super) fn unreadable(path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |cause| Error::read(cause).at(path)
}

/// The path whose encoded bytes are `bytes`.
#[cfg(unix)]
pub(super) fn as_path(bytes: &[u8]) -> &Path {
    Path::new(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes))
}

/// A name that is not Unicode becomes empty, and so an error when it is opened.
#[cfg(not(unix))]
pub(super) fn as_path(bytes: &[u8]) -> &Path {
    Path::new(str::from_utf8(bytes).unwrap_or_default())
}

/// Visits the regular files in and below `folder`, by the bytes of their names, through links.
/// `above` holds the folders that lead to it.
pub(super) fn folder(
    options: &Options,
    folder: &Path,
    above: &mut Vec<[u64; 2]>,
    is_excluded: &dyn Fn(&Path) -> bool,
    visit: &mut dyn FnMut(&Path, &Metadata) -> Result<()>,
) -> Result<()> {
    let identity = Stamp::of(&fs::metadata(folder).map_err(unreadable(folder))?).identity();
    if identity != [0; 2] && above.contains(&identity) || above.len() == DEEPEST {
        let message = format!("links to a folder above it, or lies over {DEEPEST} folders deep");
        return Err(Error::new(ErrorKind::Limit, message).at(folder));
    }
    let (mut names, mut starts) = (Spool::new(options), Vec::new());
    for entry in fs::read_dir(folder).map_err(unreadable(folder))? {
        starts.push(names.len());
        names.extend(entry.map_err(unreadable(folder))?.file_name().as_encoded_bytes())?;
        names.push(0u8)?;
    }
    let names = names.finish()?;
    // The NUL after each name sorts first, so two names that differ compare as their tails do.
    starts.sort_unstable_by_key(|&start| &names.bytes()[start..]);
    above.push(identity);
    for start in starts {
        let name = names.bytes()[start..].split(|&byte| byte == 0).next().unwrap_or_default();
        let path = folder.join(as_path(name));
        if is_excluded(&path) {
            continue;
        }
        let metadata = fs::metadata(&path).map_err(unreadable(&path))?;
        if metadata.is_dir() {
            self::folder(options, &path, above, is_excluded, visit)?;
        } else if metadata.is_file() {
            visit(&path, &metadata)?;
        }
    }
    above.pop();
    Ok(())
}

/// Visits the paths in `list`, which are on lines of their own or each before a NUL.
pub(super) fn list(
    options: &Options,
    list: &Content,
    mut visit: impl FnMut(&Path) -> Result<()>,
) -> Result<()> {
    let store = unicode_to_utf8(options, &list.store).map_err(|error| error.in_file(&list.name))?;
    let names = store.bytes();
    let ends: &[u8] = if names.contains(&0) { b"\0" } else { b"\r\n" };
    let mut names =
        names.split(|byte| ends.contains(byte)).filter(|name| !name.trim_ascii().is_empty());
    names.try_for_each(|name| {
        // No system has such paths, and an error would print all of it.
        if name.len() > 1 << 15 {
            return Err(Error::new(ErrorKind::Malformed, "is no list of files").in_file(&list.name));
        }
        visit(as_path(name))
    })
}
