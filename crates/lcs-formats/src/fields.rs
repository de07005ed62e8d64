//! The fields to take from each row.

use lcs_store::{Message, escape, message};

use crate::Settings;
use crate::setting::{FIELDS, ID_FIELDS};

#[derive(Clone, Copy)]
pub(crate) struct Fields<'a> {
    pub(crate) text: &'a str,
    pub(crate) id: Option<&'a str>,
}

impl<'a> Fields<'a> {
    /// How many of a row's fields a message names.
    pub(crate) const MOST_NAMED: usize = 30;

    /// Those of side 0 or 1.
    pub(crate) fn of(settings: &'a Settings, side: usize) -> Self {
        Self {
            text: settings.fields[side].as_deref().unwrap_or("text"),
            id: settings.id_fields[side].as_deref(),
        }
    }

    /// The cause and the advice if `name`, which is one of these, is not among the `present`.
    pub(crate) fn missing(self, name: &str, present: &[Vec<u8>]) -> (String, Message) {
        let cause =
            format!("no field {}; the fields are {}", quoted(name.as_bytes()), Self::list(present));
        (cause, message!("choose one with {}", if name == self.text { FIELDS } else { ID_FIELDS }))
    }

    pub(crate) fn list(present: &[Vec<u8>]) -> String {
        let mut names: Vec<_> =
            present.iter().take(Self::MOST_NAMED).map(|name| quoted(name)).collect();
        names.extend((present.len() > Self::MOST_NAMED).then(|| "...".to_owned()));
        if names.is_empty() { "none".to_owned() } else { names.join(", ") }
    }
}

fn quoted(name: &[u8]) -> String {
    format!("\"{}\"", escape(&name[..name.len().min(80)]))
}
