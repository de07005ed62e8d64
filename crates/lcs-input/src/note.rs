//! Remarks for the user.

use std::fmt;

use crate::wording;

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

    /// The line with settings in your own terms, as for [`Error::naming`](crate::Error::naming).
    pub fn naming(&self, name: impl Fn(&str) -> String) -> String {
        wording::render(&self.message, &name)
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.naming(wording::as_code))
    }
}
