//! Why a run ends early.

use crate::escape;
use std::fmt::Display;
use std::path::{Path, is_separator};
use std::{io, panic};

/// The exit status after an error.
pub(crate) const FAILED: u8 = 2;

/// The end of a run that could not deliver its answer.
#[derive(Debug)]
pub(crate) enum Failure {
    /// The reader of standard output has left, as `head` does. This is no error.
    ClosedPipe,
    /// One line for the user.
    Message(String),
}

impl Failure {
    pub(crate) fn new(message: impl Display) -> Self {
        Self::Message(message.to_string())
    }

    /// A failure to `action` the file or folder at `path`.
    pub(crate) fn at(path: &Path, action: &str, cause: impl Display) -> Self {
        let path = escape::path(path);
        Self::Message(format!("{path}: cannot {action}: {cause}"))
    }
}

/// Lets the run go on to its usual exit status although nobody reads its output.
pub(crate) fn ignore_closed_pipe(result: Result<(), impl Into<Failure>>) -> Result<(), Failure> {
    match result.map_err(Into::into) {
        Err(Failure::ClosedPipe) => Ok(()),
        other => other,
    }
}

/// A bare I/O error is one of standard output. All others name their file through [`Failure::at`].
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Message(format!("cannot write to standard output: {error}")),
        }
    }
}

impl From<lcs_jobs::Error> for Failure {
    fn from(error: lcs_jobs::Error) -> Self {
        Self::Message(error.naming(crate::flags::flag))
    }
}

/// The Parquet and Arrow readers panic on some corrupt files, which `lcs-input` turns into an error. That
/// error's line should be the only one.
pub fn quiet_caught_panics() {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        let mut folders = panic.location().map_or("", |at| at.file()).split(is_separator);
        if !folders
            .any(|name| ["parquet-", "arrow-", "bytes-"].iter().any(|own| name.starts_with(own)))
        {
            report(panic);
        }
    }));
}
