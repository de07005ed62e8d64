//! A corpus of source files, cut from the archive of a Linux tree.

use anyhow::Result;
use std::io::Read;

const FOLDERS: [&str; 4] = ["Documentation/", "fs/", "kernel/", "net/"];

/// The UTF-8 files of a few folders end to end, and the same as JSON Lines with `id` and `text`.
pub(super) fn cut(archive: &[u8]) -> Result<[Vec<u8>; 2]> {
    let (mut joined, mut lines) = (Vec::new(), Vec::new());
    for entry in tar::Archive::new(archive).entries()? {
        let (mut entry, mut text) = (entry?, String::new());
        let path = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
        let name = path.split_once('/').map_or("", |(_, name)| name);
        let is_wanted = entry.header().entry_type().is_file()
            && FOLDERS.iter().any(|folder| name.starts_with(folder));
        if is_wanted && entry.read_to_string(&mut text).is_ok() {
            joined.extend(text.as_bytes());
            serde_json::to_writer(&mut lines, &serde_json::json!({"id": name, "text": text}))?;
            lines.push(b'\n');
        }
    }
    Ok([joined, lines])
}
