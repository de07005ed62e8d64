//! Documents as Python sees them: numbered through their side, with text in characters.

use lcs_input::{Location, Passage, Side};
use std::ops::Range;

/// The positions of `at` within its document.
pub(crate) fn range(at: &Location) -> Range<usize> {
    let start = at.start_in_document().unwrap_or(at.start());
    at.characters().unwrap_or(start..start + (at.end() - at.start()))
}

/// Numbers the documents of a side that may come in portions.
#[derive(Default)]
pub(crate) struct Numbering {
    /// The documents before each file.
    before: Vec<usize>,
    count: usize,
}

impl Numbering {
    pub(crate) fn of(side: &Side) -> Self {
        if side.files().len() == 1 {
            return Self { before: vec![0], count: 0 };
        }
        let mut numbering = Self::default();
        numbering.extend(side, |_| {});
        numbering
    }

    /// Numbers the documents of `side` and passes each to `visit`. Files that an earlier portion also
    /// had are skipped.
    pub(crate) fn extend(&mut self, side: &Side, mut visit: impl FnMut(&Passage)) {
        if side.files().end > self.before.len() {
            for document in side.documents() {
                self.before.resize(document.file + 1, self.count);
                self.count += 1;
                visit(&document);
            }
            self.before.resize(side.files().end, self.count);
        }
    }

    pub(crate) fn number(&self, at: &Passage) -> usize {
        self.before[at.file] + at.document
    }
}
