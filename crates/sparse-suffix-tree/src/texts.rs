//! Global positions in a list of texts.
//!
//! The texts are numbered as if they were joined, with one extra position after each for its empty
//! suffix. Finding the text of a position needs a table of their starts. To stay within a sort's
//! heap, the table may list only some of them, and a look-up then walks from the nearest.

use alloc::vec::Vec;

use stringology_core::{Symbol, Text};

/// Up to this many texts are searched one by one, with no table.
const FEW_TEXTS: usize = 8;

/// Where the texts start. Each text takes `len + 1` positions.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// The start of every `stride`-th text but the first.
    checkpoints: Vec<usize>,
    stride: usize,
    /// The number of leading texts whose positions fit in a `usize`.
    count: usize,
    end: usize,
}

impl Layout {
    /// Takes at most `words` words of heap. A look-up passes over `texts.len() / words` texts.
    pub(crate) fn new<T: Text>(texts: &[T], words: usize) -> Self {
        let stride = texts.len().div_ceil(words.saturating_add(1)).max(FEW_TEXTS);
        let checkpoints = Vec::with_capacity(texts.len().saturating_sub(1) / stride);
        let mut layout = Self { checkpoints, stride, count: 0, end: 0 };
        for text in texts {
            let Some(end) = layout.end.checked_add(text.len() + 1) else { break };
            if layout.count > 0 && layout.count.is_multiple_of(stride) {
                layout.checkpoints.push(layout.end);
            }
            layout.count += 1;
            layout.end = end;
        }
        layout
    }

    /// Joins the layout to the texts that it was made from.
    pub(crate) fn of<'a, T>(&'a self, texts: &'a [T]) -> Texts<'a, T> {
        Texts { texts: &texts[..self.count], layout: self }
    }
}

/// Texts addressed by global position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Texts<'a, T> {
    texts: &'a [T],
    layout: &'a Layout,
}

impl<T: Text> Texts<'_, T> {
    /// The number of positions.
    #[inline]
    pub(crate) fn end(self) -> usize {
        self.layout.end
    }

    /// Each text with the position of its first symbol.
    pub(crate) fn iter(self) -> impl Iterator<Item = (usize, T)> {
        self.texts.iter().scan(0, |next, &text| {
            let start = *next;
            *next += text.len() + 1;
            Some((start, text))
        })
    }

    /// The suffix at `position`, which must be below [`end`](Self::end).
    #[inline(always)]
    pub(crate) fn suffix(self, position: usize) -> T {
        // Two texts are the usual case, and a branch between them cannot be predicted.
        if let [first, _] = self.texts {
            let index = usize::from(position > first.len());
            return self.texts[index].suffix(position - index * (first.len() + 1));
        }
        let (mut index, mut offset) = (0, position);
        let passed = self.layout.checkpoints.partition_point(|&start| start <= position);
        if passed > 0 {
            index = passed * self.layout.stride;
            offset -= self.layout.checkpoints[passed - 1];
        }
        while offset > self.texts[index].len() {
            T::Symbol::tally(1);
            offset -= self.texts[index].len() + 1;
            index += 1;
        }
        self.texts[index].suffix(offset)
    }
}
