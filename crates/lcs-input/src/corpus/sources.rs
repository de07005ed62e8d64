//! The source of a stretch that is trimmed to whole characters when it is located.

use lcs_formats::internal::Kind;

use super::loaded::Corpus;
use super::side::{Passage, Span};

#[doc(hidden)]
impl Corpus {
    /// Whether the symbols are bytes of UTF-8, and a span of the last side may start within a character.
    pub fn splits_characters(&self) -> bool {
        self.scheme().kind == Kind::Rows
            && !self.catalog.reader.options.whole_characters
            && self.last().parts().any(|part| !part.index.is_ascii)
    }

    /// Locates `copy`, on the first side, which has the symbols of `window`, on the last. If `window`
    /// starts within what one character was folded to, such as the `fi` of `ﬁ`, then both lose the
    /// rest of that. Returns `None` if `copy` leaves its document.
    #[inline]
    pub fn locate_copy(&self, window: Span, copy: Span) -> Option<Passage<'_>> {
        let lost = self.last().placed_parts.get(window.batch)?.part.rest_of_folded(window.start);
        let start = copy.start.saturating_add(lost).min(copy.end.saturating_sub(1)).max(copy.start);
        self.first().locate(Span { start, ..copy })
    }
}
