//! Errors, worded for the user of the `lcs` command.

use std::path::Path;
use std::{fmt, io};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why inputs could not be read, or written again.
///
/// It displays as one line with the file, the cause, the place, and the `lcs` flag that helps.
/// Names and input text in that line are escaped.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    file: Option<String>,
    message: String,
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An option is unknown, or does not suit the inputs.
    Options,
    /// An input could not be opened or read.
    Read,
    /// An archive is cut or corrupt.
    Archive,
    /// The content is not valid in its format or encoding.
    Malformed,
    /// An input is past a stated limit.
    Limit,
    /// A temporary file could not be made or written.
    TempFile,
    /// A mapped file changed after it was opened.
    Changed,
    /// A cleaned file could not be written.
    Write,
}

impl Error {
    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, file: None, message: message.into() }
    }

    pub(crate) fn options(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Options, message)
    }

    /// A fault at byte `offset` of a file with lines.
    pub(crate) fn malformed(data: &[u8], offset: usize, cause: &str, advice: &str) -> Self {
        let count = |end| memchr::memchr_iter(end, &data[..offset]).count();
        let line = 1 + count(b'\n').max(count(b'\r'));
        Self::new(ErrorKind::Malformed, format!("line {line}: {cause}; {advice}"))
    }

    pub(crate) fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    pub(crate) fn read(cause: io::Error) -> Self {
        Self::new(ErrorKind::Read, describe(&cause))
    }

    /// Names the file, whose name is already escaped, unless one is named.
    pub(crate) fn in_file(mut self, name: &str) -> Self {
        self.file.get_or_insert_with(|| name.to_owned());
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{file}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// The system's words for `cause`, without the error number.
pub(crate) fn describe(cause: &io::Error) -> String {
    let words = cause.to_string();
    escape(words.split(" (os error").next().unwrap_or_default().as_bytes())
}

/// Makes `path` safe to print on one line of a terminal.
pub(crate) fn escape_path(path: &Path) -> String {
    escape(path.as_os_str().as_encoded_bytes())
}

/// Makes `raw` safe to print on one line of a terminal.
pub(crate) fn escape(raw: &[u8]) -> String {
    const HARMLESS: [char; 3] = ['\\', '\'', '"'];
    let mut safe = String::new();
    for chunk in raw.utf8_chunks() {
        // Unlike a character's escape, a string's spares the combining marks within a word.
        for part in chunk.valid().split_inclusive(HARMLESS) {
            let text = part.strip_suffix(HARMLESS).unwrap_or(part);
            safe.extend(text.escape_debug());
            safe.push_str(&part[text.len()..]);
        }
        safe.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    safe
}
