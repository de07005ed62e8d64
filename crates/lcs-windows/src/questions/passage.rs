//! The answers of the searches for repeats and matches.

use std::ops::Range;

use crate::confirm::Span;
use crate::text::Joined;
use crate::{Place, Symbol};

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
    pub(crate) fn new<S: Symbol>(text: &Joined<S>, at: Range<usize>, source: usize) -> Self {
        let (a, is_reversed) = text.place(source);
        Self { a, b: text.place(at.start).0, len: at.len(), is_reversed }
    }

    pub(crate) fn of_span<S: Symbol>(text: &Joined<S>, span: Span) -> Self {
        Self::new(text, span.start..span.end, span.source())
    }
}
