//! Finds by their names the files that belong together, record by record or line by line.

use std::path::{Path, PathBuf};

/// The two ends of sequenced fragments. Other numbered files end in 1 and 2 as well, so a bare number
/// counts only for FASTQ.
pub(super) const READS: &[&[&str]] = &[&["R1", "R2"], &["r1", "r2"], &["forward", "reverse"]];
pub(super) const FASTQ: &[&[&str]] = &[READS[0], READS[1], READS[2], &["1", "2"]];

/// The sides of a translation, and the arrays that a trainer reads together.
pub(super) const PARALLEL: &[&[&str]] = &[
    &[
        "en", "af", "am", "ar", "bg", "bn", "ca", "cs", "cy", "da", "de", "el", "es", "et", "eu",
        "fa", "fi", "fr", "ga", "gu", "ha", "he", "hi", "hr", "hu", "id", "is", "it", "ja", "kk",
        "km", "ko", "lt", "lv", "mr", "ms", "ne", "nl", "no", "pl", "ps", "pt", "ro", "ru", "si",
        "sk", "sl", "sr", "sv", "sw", "ta", "te", "th", "tr", "uk", "ur", "vi", "zh",
    ],
    &[
        "eng", "ara", "ces", "deu", "fra", "hin", "ita", "jpn", "kor", "nld", "por", "rus", "spa",
        "zho",
    ],
    &["src", "tgt", "trg", "source", "target"],
    &["input_ids", "tokens", "labels", "attention_mask", "loss_mask", "label_mask"],
];

/// Extensions of source code. Some are also codes of languages, as in `train.cs` beside `train.en`.
const CODE: [&str; 24] = [
    "c", "cc", "cpp", "cs", "css", "el", "go", "h", "hpp", "html", "java", "js", "kt", "php", "pl",
    "ps", "py", "rb", "rs", "sh", "sv", "swift", "ts", "tsx",
];

fn is_code(path: &Path) -> bool {
    path.extension().is_some_and(|extension| CODE.iter().any(|code| extension == *code))
}

/// A file beside `path` whose name differs only in having another word of the same group.
pub(super) fn mate(path: &Path, groups: &[&[&str]]) -> Option<PathBuf> {
    let name = path.file_name()?.to_str()?;
    let words = groups.iter().flat_map(|group| group.iter().map(move |word| (group, word)));
    let mut places =
        words.flat_map(|(group, word)| name.match_indices(word).map(move |found| (group, found)));
    places.find_map(|(group, (at, word))| {
        let (before, after) = (&name[..at], &name[at + word.len()..]);
        if before.ends_with(char::is_alphanumeric) || after.starts_with(char::is_alphanumeric) {
            return None;
        }
        let others = group.iter().filter(|&&other| other != word);
        others
            .map(|other| path.with_file_name([before, other, after].concat()))
            .find(|mate| !(is_code(path) && is_code(mate)) && mate.is_file())
    })
}
