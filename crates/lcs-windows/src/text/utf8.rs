//! The source of a stretch of UTF-8 that starts within a character.
//!
//! The caller will trim such a stretch, so the copy of its first window may hold too little of what
//! is left. The source is then that of the last window which has a copy and starts no later than
//! the first whole character. No window's copy holds more from there on. For N = 3:
//!
//! ```text
//! stretch    © = c2 [a9 a  b  c]
//!            é = c3  a9 a  b  !     the copy of its first window
//!                    z  a  b  c     its source
//! ```

use std::cmp::Reverse;

use super::{Joined, agree_ahead};
use crate::Symbol;
use crate::confirm::Span;

/// The most bytes that follow the first one of a character.
const LONGEST_TAIL: usize = 3;

/// How many of `symbols` come before the first whole character.
#[inline(always)]
pub(crate) fn tail_len<S: Symbol>(symbols: &[S]) -> usize {
    symbols.iter().take(LONGEST_TAIL).take_while(|symbol| symbol.to_u64() >> 6 == 2).count()
}

impl<S: Symbol> Joined<'_, S> {
    /// How many windows after the first one of a stretch may decide its source.
    #[inline(always)]
    pub(crate) fn most_skipped(&self) -> usize {
        if self.is_utf8 { LONGEST_TAIL } else { 0 }
    }

    /// The first whole character of `span`, the place that faces it in the source, and how much of
    /// a window that holds.
    fn first_character(&self, span: Span, window: usize) -> (usize, usize, usize) {
        let own = self.around_in_extent(span.start).1;
        let start = span.start + tail_len(own);
        let copy = if span.source < self.len { self.around_in_extent(span.source).1 } else { &[] };
        let tail = tail_len(copy);
        // A window that ends within the tail says nothing of what follows.
        let most = if tail < window { window } else { 0 };
        let held = agree_ahead(&own[tail_len(own)..], &copy[tail..], most);
        (start, span.source.saturating_add(tail), held)
    }

    /// Of two spans that start close together, the source for their union.
    #[inline(never)]
    pub(crate) fn better_source(&self, x: Span, y: Span, window: usize) -> usize {
        if tail_len(self.around(x.start.min(y.start)).1) == 0 {
            return (x.start, x.source).min((y.start, y.source)).1;
        }
        let key = |span: Span| match self.first_character(span, window) {
            (start, _, 0) => (start, Reverse(0), span.start, span.source),
            (start, source, held) => (start, Reverse(held), source, span.source),
        };
        key(x).min(key(y)).3
    }

    /// How far into the stretch `span` the window lies that decides its source, and that source.
    pub(crate) fn deciding_window(&self, span: Span, window: usize) -> (usize, usize) {
        if !self.is_utf8 || tail_len(self.around(span.start).1) == 0 {
            return (0, span.source());
        }
        match self.first_character(span, window) {
            (start, source, held) if held > 0 && start + held >= span.start + window => {
                (start + held - window - span.start, (source + held).saturating_sub(window))
            }
            _ => (0, span.source()),
        }
    }
}
