//! Read-only views that let one algorithm read a slice in either direction.

use core::ops::Range;

use crate::arch::{common_prefix, common_suffix};
use crate::symbol::Symbol;

/// A read-only string: a slice `&[S]`, or a [`Reversed`] one. Copying a view copies no symbols.
///
/// For an array, a `Vec` or a `str`, see [`StringMethods`](crate::StringMethods).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a slice of symbols",
    note = "pass `text.as_slice()` for an array or a `Vec`, and `text.as_bytes()` for a string",
    note = "or import `stringology_core::StringMethods` and call `text.shortest_period()` and the like"
)]
pub trait Text: Copy + Send + Sync + sealed::Sealed {
    /// The type of the letters.
    type Symbol: Symbol;

    /// Whether the text is [`storage`](Self::storage) read backwards.
    const REVERSED: bool;

    /// The symbols in memory order, for kernels that load many at once.
    fn storage(&self) -> &[Self::Symbol];

    /// The number of symbols.
    #[inline(always)]
    fn len(&self) -> usize {
        self.storage().len()
    }

    /// Whether there are no symbols.
    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The symbol at `index`.
    ///
    /// # Panics
    /// Like slice indexing, if `index` is not below the length.
    #[inline(always)]
    fn at(&self, index: usize) -> Self::Symbol {
        Self::Symbol::tally(1);
        let symbols = self.storage();
        let stored =
            if Self::REVERSED { symbols.len().wrapping_sub(index).wrapping_sub(1) } else { index };
        let symbol = &symbols[stored];
        Self::Symbol::touch(core::slice::from_ref(symbol), 1);
        *symbol
    }

    /// The part of `range` that lies within the text.
    #[must_use]
    fn fragment(self, range: Range<usize>) -> Self;

    /// The text from `start` on; empty if `start` is past the end.
    #[must_use]
    #[inline(always)]
    fn suffix(self, start: usize) -> Self {
        self.fragment(start..usize::MAX)
    }

    /// The length of the longest common prefix with `other`.
    #[inline(always)]
    fn common_prefix(self, other: Self) -> usize {
        let scan = if Self::REVERSED { common_suffix } else { common_prefix };
        scan(self.storage(), other.storage())
    }

    /// The length of the longest common suffix with `other`.
    #[inline(always)]
    fn common_suffix(self, other: Self) -> usize {
        let scan = if Self::REVERSED { common_prefix } else { common_suffix };
        scan(self.storage(), other.storage())
    }
}

mod sealed {
    pub trait Sealed {}
    impl<S> Sealed for &[S] {}
    impl<S> Sealed for super::Reversed<'_, S> {}
}

#[inline(always)]
fn clamp(range: Range<usize>, len: usize) -> Range<usize> {
    let end = range.end.min(len);
    range.start.min(end)..end
}

impl<S: Symbol> Text for &[S] {
    type Symbol = S;
    const REVERSED: bool = false;

    #[inline(always)]
    fn storage(&self) -> &[S] {
        self
    }

    #[inline(always)]
    fn fragment(self, range: Range<usize>) -> Self {
        &self[clamp(range, self.len())]
    }
}

/// A slice read from its last symbol to its first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reversed<'a, S>(&'a [S]);

impl<'a, S> Reversed<'a, S> {
    /// Views `symbols` backwards.
    #[inline(always)]
    pub fn new(symbols: &'a [S]) -> Self {
        Self(symbols)
    }
}

impl<S: Symbol> Text for Reversed<'_, S> {
    type Symbol = S;
    const REVERSED: bool = true;

    #[inline(always)]
    fn storage(&self) -> &[S] {
        self.0
    }

    #[inline(always)]
    fn fragment(self, range: Range<usize>) -> Self {
        let len = self.0.len();
        let range = clamp(range, len);
        Self(&self.0[len - range.end..len - range.start])
    }
}
