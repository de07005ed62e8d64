//! Remarks for the user.

use std::fmt;

use crate::message::{Message, Piece, Setting, as_code};

/// A remark on the inputs. It displays as one escaped line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    message: Message,
    is_warning: bool,
}

impl Note {
    #[doc(hidden)]
    pub fn hint(message: impl Piece) -> Self {
        Self { message: message.to_message(), is_warning: false }
    }

    #[doc(hidden)]
    pub fn warning(message: impl Piece) -> Self {
        Self { message: message.to_message(), is_warning: true }
    }

    /// Whether it tells of something that may change the verdict. Other notes are hints.
    pub fn is_warning(&self) -> bool {
        self.is_warning
    }

    /// The line with settings in your own terms, as for [`Error::naming`](crate::Error::naming).
    pub fn naming(&self, name: impl Fn(&str) -> String) -> String {
        self.worded(|setting| setting.named(&name))
    }

    /// Likewise, as for [`Error::worded`](crate::Error::worded).
    pub fn worded(&self, word: impl Fn(Setting) -> String) -> String {
        self.message.render(&word)
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.naming(as_code))
    }
}
