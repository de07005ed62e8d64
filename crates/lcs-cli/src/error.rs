//! Why a search failed, in classes that a host can turn into its own exceptions.
//!
//! Code that both the command and a host use returns this. The command turns it into a
//! [`Failure`](crate::failure::Failure).

use crate::wording;
use lcs_input::ErrorKind;
use std::fmt::Display;
use std::io;

pub(crate) const CHANGED: &str = "an input changed during the run; search a copy";

/// One line that may name flags, in the class that decides what a host raises.
#[derive(Debug)]
pub enum Error {
    /// An option or an input's content is at fault.
    Invalid(String),
    /// A file could not be read or written.
    System(String),
    /// The system or the budget had too little memory.
    Memory(String),
}

impl Error {
    pub(crate) fn invalid(message: impl Display) -> Self {
        Self::Invalid(message.to_string())
    }

    /// For a match that cannot be located. That happens only if a mapped file was overwritten.
    pub(crate) fn changed() -> Self {
        Self::System(CHANGED.to_owned())
    }
}

impl From<lcs_input::Error> for Error {
    fn from(error: lcs_input::Error) -> Self {
        let message = error.naming(wording::flag);
        match error.kind() {
            ErrorKind::Read | ErrorKind::TempFile | ErrorKind::Changed | ErrorKind::Write => {
                Self::System(message)
            }
            _ => Self::Invalid(message),
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::OutOfMemory => Self::Memory(error.to_string()),
            io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => Self::invalid(error),
            _ => Self::System(error.to_string()),
        }
    }
}
