//! The fields to take from each row, and the pieces that they give.

use std::fmt;

use bytemuck::{Pod, Zeroable};
use lcs_store::{Error, Message, Result, escape, message};

use crate::Settings;
use crate::setting::{FIELDS, ID_FIELDS};

/// In a field's path, this stands for each item of a list.
pub(crate) const EACH: &str = "[]";

/// The most lists that one path may reach into.
const MOST_LISTS: usize = 5;

/// Which string or list of tokens a piece is, within its row. The pieces of a row come in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub struct PieceId {
    /// The place of its path among the fields.
    pub field: u32,
    /// Its index in each list on that path, and then zeros.
    pub items: [u32; MOST_LISTS],
}

impl PieceId {
    /// Stands for a row that has no value, and for a document that is no row.
    pub const NONE: Self = Self { field: u32::MAX, items: [0; MOST_LISTS] };

    pub(crate) fn first_of(field: usize) -> Self {
        Self { field: field as u32, ..Self::NONE }
    }
}

/// The name of one piece of a row. It displays as its path, such as `messages[2].content`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field<'a> {
    path: &'a str,
    piece: PieceId,
}

#[doc(hidden)]
impl<'a> Field<'a> {
    /// `paths` are the fields of the piece's side.
    pub fn new(mut paths: impl Iterator<Item = &'a str>, piece: PieceId) -> Self {
        Self { path: paths.nth(piece.field as usize).unwrap_or_default(), piece }
    }

    pub fn piece(self) -> PieceId {
        self.piece
    }
}

impl fmt::Display for Field<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts = self.path.split(EACH);
        out.write_str(parts.next().unwrap_or_default())?;
        parts.zip(self.piece.items).try_for_each(|(part, item)| write!(out, "[{item}]{part}"))
    }
}

impl Settings {
    /// The paths of the fields that hold the documents of side 0 or 1.
    pub fn field_paths(&self, side: usize) -> impl Iterator<Item = &str> + Clone {
        Fields::of(self, side).paths()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Fields<'a> {
    pub(crate) first: &'a str,
    further: &'a [String],
    pub(crate) id: Option<&'a str>,
}

impl<'a> Fields<'a> {
    /// How many of a row's fields a message names.
    pub(crate) const MOST_NAMED: usize = 30;

    /// Those of side 0 or 1.
    pub(crate) fn of(settings: &'a Settings, side: usize) -> Self {
        Self {
            first: settings.fields[side].as_deref().unwrap_or("text"),
            further: &settings.further_fields[side],
            id: settings.id_fields[side].as_deref(),
        }
    }

    pub(crate) fn paths(self) -> impl Iterator<Item = &'a str> + Clone {
        [self.first].into_iter().chain(self.further.iter().map(String::as_str))
    }

    /// Whether a row may have several pieces.
    pub(crate) fn has_pieces(self) -> bool {
        !self.further.is_empty() || self.first.contains(EACH)
    }

    pub(crate) fn name_of(self, piece: PieceId) -> Field<'a> {
        Field::new(self.paths(), piece)
    }

    pub(crate) fn check(self) -> Result<()> {
        match self.paths().find(|path| path.matches(EACH).count() > MOST_LISTS) {
            Some(path) => Err(Error::options(message!(
                "{} {} reaches into more than {MOST_LISTS} lists",
                FIELDS,
                quoted(path.as_bytes())
            ))),
            None => Ok(()),
        }
    }

    /// The cause and the advice if none of the paths is among the `present`.
    pub(crate) fn missing(self, present: &[Vec<u8>]) -> (String, Message) {
        let names = Vec::from_iter(self.paths().map(|path| quoted(path.as_bytes())));
        (Self::absence(&names.join(" or "), present), message!("choose one with {}", FIELDS))
    }

    /// Likewise for the field of the IDs.
    pub(crate) fn missing_id(self, present: &[Vec<u8>]) -> (String, Message) {
        let name = quoted(self.id.unwrap_or_default().as_bytes());
        (Self::absence(&name, present), message!("choose one with {}", ID_FIELDS))
    }

    fn absence(names: &str, present: &[Vec<u8>]) -> String {
        format!("no field {names}; the fields are {}", Self::list(present))
    }

    pub(crate) fn list(present: &[Vec<u8>]) -> String {
        let mut names: Vec<_> =
            present.iter().take(Self::MOST_NAMED).map(|name| quoted(name)).collect();
        names.extend((present.len() > Self::MOST_NAMED).then(|| "...".to_owned()));
        if names.is_empty() { "none".to_owned() } else { names.join(", ") }
    }
}

pub(crate) fn quoted(name: &[u8]) -> String {
    format!("\"{}\"", escape(&name[..name.len().min(80)]))
}
