//! The parts of a text that a round still has to cover, and their division into tasks.
//!
//! A round starts with each whole text as one *region*. Later steps get only the regions that
//! earlier ones could not settle. A [`Cursor`] cuts regions into [`Chunk`]s, one for each task.

use std::ops::Range;

use crate::Symbol;
use crate::extension::Texts;

/// A text and disjoint, increasing ranges of it. Only matches within one range count.
#[derive(Clone, Copy)]
pub(crate) struct Regions<'a, S> {
    pub(crate) text: &'a [S],
    /// `None` is the whole text.
    ranges: Option<&'a [Range<usize>]>,
}

impl<'a, S: Symbol> Regions<'a, S> {
    pub(crate) fn whole(text: &'a [S]) -> Self {
        Self { text, ranges: None }
    }

    pub(crate) fn both(texts: Texts<'a, S>) -> [Self; 2] {
        [Self::whole(texts.a), Self::whole(texts.b)]
    }

    pub(crate) fn new(text: &'a [S], ranges: &'a [Range<usize>]) -> Self {
        Self { text, ranges: Some(ranges) }
    }

    fn get(self, index: usize) -> Option<Range<usize>> {
        match self.ranges {
            Some(ranges) => ranges.get(index).cloned(),
            None => (index == 0 && !self.text.is_empty()).then_some(0..self.text.len()),
        }
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Range<usize>> {
        (0..).map_while(move |index| self.get(index))
    }

    /// The number of symbols in all ranges.
    pub(crate) fn len(self) -> usize {
        self.iter().map(|range| range.len()).sum()
    }

    pub(crate) fn cursor(self) -> Cursor<'a, S> {
        Cursor { regions: self, index: 0, offset: 0, passed: 0 }
    }
}

/// One task's share of a region. The task answers for the positions `within`, and may read all of
/// `region` to do so.
#[derive(Clone)]
pub(crate) struct Chunk {
    pub(crate) region: Range<usize>,
    pub(crate) within: Range<usize>,
}

/// Cuts regions into chunks, from left to right.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a, S> {
    pub(crate) regions: Regions<'a, S>,
    index: usize,
    offset: usize,
    /// The number of symbols handed out.
    pub(crate) passed: usize,
}

impl<S: Symbol> Cursor<'_, S> {
    /// The next `len` symbols, or fewer where a region ends.
    pub(crate) fn next(&mut self, len: usize) -> Option<Chunk> {
        let region = self.regions.get(self.index)?;
        let start = region.start + self.offset;
        let within = start..start.saturating_add(len).min(region.end);
        self.passed += within.len();
        self.offset += within.len();
        if within.end == region.end {
            (self.index, self.offset) = (self.index + 1, 0);
        }
        Some(Chunk { region, within })
    }

    pub(crate) fn is_done(&self) -> bool {
        self.regions.get(self.index).is_none()
    }
}
