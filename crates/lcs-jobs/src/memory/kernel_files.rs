//! Reads the small text files under `/proc` and `/sys`. Where there are none, nothing is known.

use std::fs::File;
use std::io::Read;
use std::path::Path;

/// The start of a kernel file, in one system call, because every run pays for it.
pub(super) fn read(path: impl AsRef<Path>) -> Option<String> {
    let mut start = [0; 8192];
    let len = File::open(path).ok()?.read(&mut start).ok()?;
    Some(String::from_utf8_lossy(&start[..len]).into_owned())
}

/// The number after `key`, in the line of `text` whose first word that is.
pub(super) fn value(text: &str, key: &str) -> Option<u64> {
    let mut lines = text.lines().map(str::split_whitespace);
    lines.find_map(|mut words| (words.next()? == key).then(|| words.next())?)?.parse().ok()
}

/// The bytes in the line `key N kB` of a file under `/proc`.
pub(super) fn kibibytes(file: &str, key: &str) -> Option<u64> {
    value(&read(file)?, key)?.checked_mul(1024)
}
