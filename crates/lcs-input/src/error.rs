//! Errors, and the escaping that keeps each on one line.

use std::path::Path;
use std::{fmt, io};

use crate::wording;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why inputs could not be read, or written again.
///
/// It displays as one line with the file, the cause, the place, and the setting that helps.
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

    /// The line that the error displays as, but with settings in your own terms. `name` gets the path
    /// of each, such as `Options::format`, and returns what your users call it.
    ///
    /// ```
    /// use lcs_input::{Options, Source};
    ///
    /// let [a, b] = ["a", "b"].map(|name| Source::bytes(name, "text"));
    /// let error = Options::new().encoding("morse").open(a, b).unwrap_err();
    /// assert!(error.to_string().starts_with("unknown `Options::encoding`"));
    /// let in_a_menu = |path: &str| path.replace("Options::", "Settings > ");
    /// assert!(error.naming(in_a_menu).starts_with("unknown Settings > encoding"));
    /// ```
    pub fn naming(&self, name: impl Fn(&str) -> String) -> String {
        let message = wording::render(&self.message, &name);
        match &self.file {
            Some(file) => format!("{file}: {message}"),
            None => message,
        }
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
        f.write_str(&self.naming(wording::as_code))
    }
}

impl std::error::Error for Error {}

/// The system's words for `cause`, without the error number.
pub(crate) fn describe(cause: &io::Error) -> String {
    let words = cause.to_string();
    escape(words.split(" (os error").next().unwrap_or_default().as_bytes())
}

/// Makes `path` safe to print on one line of a terminal. Different paths stay different, because a
/// backslash that would read as the start of an escape becomes `\x5c`.
pub(crate) fn escape_path(path: &Path) -> String {
    let raw = path.as_os_str().as_encoded_bytes();
    // On Windows backslashes divide folders, as in `build\x64`, and no name holds a control character.
    if cfg!(windows) {
        return escape(raw);
    }
    let reads_as_escape = |at: &usize| match raw[at + 1..] {
        [b'x', high, low, ..] => high.is_ascii_hexdigit() && low.is_ascii_hexdigit(),
        [b'u', b'{', ..] | [b'n' | b'r' | b't', ..] => true,
        _ => false,
    };
    let (mut safe, mut start) = (String::new(), 0);
    for at in memchr::memchr_iter(b'\\', raw).filter(reads_as_escape) {
        safe.extend([&escape(&raw[start..at]), r"\x5c"]);
        start = at + 1;
    }
    safe + &escape(&raw[start..])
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
