//! Errors, and the escaping that keeps each on one line.

use std::path::Path;
use std::{fmt, io};

use crate::message::{Message, Piece, Setting, as_code};

/// A result with our [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why files could not be read, searched or written.
///
/// It displays as one line with the file, the cause, the place, and the setting that helps.
/// Names and input text in that line are escaped.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    file: Option<String>,
    message: Message,
    os_code: Option<i32>,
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
    /// An output could not be written.
    Write,
    /// The system or the budget had too little memory.
    Memory,
}

impl Error {
    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The escaped name of the file at fault, if one is.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The system's code for the cause, such as `ENOSPC`, if it has one.
    pub fn raw_os_error(&self) -> Option<i32> {
        self.os_code
    }

    /// The settings that are at fault or would help.
    pub fn settings(&self) -> impl Iterator<Item = Setting> {
        self.message.settings()
    }

    /// The line that the error displays as, but with settings in your own terms. `name` gets the path
    /// of each, such as `Options::format`, and returns what your users call it.
    pub fn naming(&self, name: impl Fn(&str) -> String) -> String {
        self.worded(|setting| setting.named(&name))
    }

    /// Like [`naming`](Self::naming), but `word` also gives the value that a setting should have.
    pub fn worded(&self, word: impl Fn(Setting) -> String) -> String {
        let message = self.message.render(&word);
        match &self.file {
            Some(file) => format!("{file}: {message}"),
            None => message,
        }
    }
}

/// For the crates that make errors. Text from inputs must already be [`escape`]d.
#[doc(hidden)]
impl Error {
    pub fn new(kind: ErrorKind, message: impl Piece) -> Self {
        Self { kind, file: None, message: message.to_message(), os_code: None }
    }

    pub fn options(message: impl Piece) -> Self {
        Self::new(ErrorKind::Options, message)
    }

    /// A fault at byte `offset` of a file with lines.
    pub fn malformed(data: &[u8], offset: usize, cause: &str, advice: impl Piece) -> Self {
        let count = |end| memchr::memchr_iter(end, &data[..offset]).count();
        let line = 1 + count(b'\n').max(count(b'\r'));
        Self::new(ErrorKind::Malformed, crate::message!("line {line}: {cause}; {}", advice))
    }

    pub fn read(cause: io::Error) -> Self {
        Self::new(ErrorKind::Read, describe(&cause)).caused_by(&cause)
    }

    pub fn write(cause: io::Error) -> Self {
        Self::new(ErrorKind::Write, format!("cannot write: {}", describe(&cause))).caused_by(&cause)
    }

    /// For a match that cannot be located. That happens only if a mapped file was overwritten.
    pub fn changed() -> Self {
        Self::new(ErrorKind::Changed, "an input changed during the run; search a copy")
    }

    pub fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    pub fn caused_by(self, cause: &io::Error) -> Self {
        Self { os_code: cause.raw_os_error(), ..self }
    }

    /// Names the file, unless one is named.
    pub fn in_file(mut self, name: &str) -> Self {
        self.file.get_or_insert_with(|| name.to_owned());
        self
    }

    pub fn at(self, path: &Path) -> Self {
        self.in_file(&escape_path(path))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.naming(as_code))
    }
}

impl std::error::Error for Error {}

/// The system's words for `cause`, without the error number.
pub fn describe(cause: &io::Error) -> String {
    let words = cause.to_string();
    escape(words.split(" (os error").next().unwrap_or_default().as_bytes())
}

/// Makes `path` safe to print on one line of a terminal. Different paths stay different, because a
/// backslash that would read as the start of an escape becomes `\x5c`.
pub fn escape_path(path: &Path) -> String {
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
pub fn escape(raw: &[u8]) -> String {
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
