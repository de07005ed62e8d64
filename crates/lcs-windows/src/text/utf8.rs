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

use super::Joined;
use crate::Symbol;
use crate::confirm::Span;

/// The most bytes that follow the first one of a character.
pub(crate) const LONGEST_TAIL: usize = 3;

/// How many of `symbols` come before the first whole character.
#[inline(always)]
pub(crate) fn tail_len<'a, S: Symbol>(symbols: impl Iterator<Item = &'a S>) -> usize {
    symbols.take(LONGEST_TAIL).take_while(|symbol| symbol.to_u64() >> 6 == 2).count()
}

impl<S: Symbol> Joined<'_, S> {
    /// How many windows after the first one of a stretch may decide its source.
    #[inline(always)]
    pub(crate) fn most_skipped(&self) -> usize {
        if self.is_utf8 { LONGEST_TAIL } else { 0 }
    }
}

/// Which window of a span its source is for. Both numbers count from the span's start. A span knows
/// this from the time when it is found, so that merging need not read the text.
#[derive(Clone, Copy, Default)]
pub(crate) struct Deciding {
    /// Where the first whole character starts.
    pub(crate) tail: u8,
    /// Where the window starts.
    pub(crate) skipped: u8,
}

impl Deciding {
    /// For a span of the first `len` of these symbols, all of which equal those of one source.
    #[inline(always)]
    pub(crate) fn new<S: Symbol>(symbols: &[S], len: usize, window: usize) -> Self {
        S::touch(symbols, LONGEST_TAIL);
        let tail = tail_len(symbols.iter());
        let last = tail.min(len - window);
        // A window that ends within the tail says nothing of what follows.
        Self { tail: tail as u8, skipped: if last + window > tail { last as u8 } else { 0 } }
    }

    /// Of two spans that start close together, the source for their union, and its window.
    #[inline(never)]
    pub(crate) fn better(x: Span, y: Span, window: usize) -> (usize, Self) {
        let start = x.start.min(y.start);
        let key = |Span { start, source, deciding: Self { tail, skipped }, .. }| {
            let (character, first) = (start + usize::from(tail), start + usize::from(skipped));
            let held = (first + window).saturating_sub(character);
            (source == usize::MAX, character, Reverse(held), first, source)
        };
        let (_, character, _, first, source) = key(x).min(key(y));
        if character - start > LONGEST_TAIL {
            // Only a span without a source can start so much earlier, and that starts no stretch.
            return (usize::MAX, Self::default());
        }
        (source, Self { tail: (character - start) as u8, skipped: (first - start) as u8 })
    }
}
