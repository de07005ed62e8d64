//! The fields to take from each row.

use crate::Options;
use crate::error::escape;

#[derive(Clone, Copy)]
pub(crate) struct Fields<'a> {
    pub(crate) text: &'a str,
    pub(crate) id: Option<&'a str>,
}

impl<'a> Fields<'a> {
    /// How many of a row's fields a message names.
    pub(super) const MOST_NAMED: usize = 30;
    pub(super) const ADVICE: &'static str = "choose one with \0Options::fields";

    /// Those of side 0 or 1.
    pub(crate) fn of(options: &'a Options, side: usize) -> Self {
        Self {
            text: options.fields[side].as_deref().unwrap_or("text"),
            id: options.id_fields[side].as_deref(),
        }
    }

    /// The cause and the advice if `name`, which is one of these, is not among the `present`.
    pub(super) fn missing(self, name: &str, present: &[Vec<u8>]) -> (String, &'static str) {
        let cause =
            format!("no field {}; the fields are {}", quoted(name.as_bytes()), Self::list(present));
        (
            cause,
            if name == self.text { Self::ADVICE } else { "choose one with \0Options::id_fields" },
        )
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
