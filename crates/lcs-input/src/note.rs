//! Remarks for the user.

use std::fmt;

/// A remark on the inputs. It displays as one escaped line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    message: String,
    is_warning: bool,
}

impl Note {
    pub(crate) fn choice(message: String) -> Self {
        Self { message, is_warning: false }
    }

    pub(crate) fn warning(message: String) -> Self {
        Self { message, is_warning: true }
    }

    /// Whether the files differ in a way that may hide matches. Other notes report a choice.
    pub fn is_warning(&self) -> bool {
        self.is_warning
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
