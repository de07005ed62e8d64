//! The answers of the searches for repeats and matches.

use std::ops::Range;

use crate::windows::{Joined, Span};
use crate::{Place, Statistics, Symbol};

/// A substring, given by two places that hold it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Passage {
    /// Where it starts in the reference. In a search without a reference, its first place.
    pub a: Place,
    /// Where it starts in the other documents. In a search without a reference, its other place.
    pub b: Place,
    /// Its length.
    pub len: usize,
    /// Whether one place holds the reverse complement of the other. Each is still given by its
    /// leftmost symbol as written.
    pub is_reversed: bool,
}

impl Passage {
    /// For a match with the reference, whose source has this rank.
    pub(super) fn new<S: Symbol>(text: &Joined<S>, at: Range<usize>, source: usize) -> Self {
        let ((b, _), (a, is_reversed)) = (text.place(at.start), text.place(source));
        Self { a, b, len: at.len(), is_reversed }
    }

    pub(super) fn of_span<S: Symbol>(text: &Joined<S>, span: Span) -> Self {
        Self::new(text, span.start..span.end, span.source())
    }
}

/// The result of a search for passages.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// The longest passage found, if one reaches the minimum length.
    pub longest: Option<Passage>,
    /// False if the search was stopped early, so that longer or further passages may exist.
    pub is_final: bool,
    /// What ran, and what it took.
    pub statistics: Statistics,
}
