//! Where a symbol lies in memory, in a slice that is read forwards or backwards.

use crate::symbol::Symbol;

/// The offsets at which a text is compared with a pattern. Those most likely to differ come first.
pub(crate) type Probes = [usize; 8];

/// Where in a slice of `len` symbols the `count` symbols from `index` on begin. If `reversed`,
/// `index` counts from the end of the slice.
#[inline(always)]
pub(super) fn stored_at(reversed: bool, len: usize, index: usize, count: usize) -> usize {
    if reversed { len - index - count } else { index }
}

/// The value of the symbol at `index`.
#[inline(always)]
pub(super) fn value_at<S: Symbol>(reversed: bool, symbols: &[S], index: usize) -> u64 {
    symbols[stored_at(reversed, symbols.len(), index, 1)].to_u64()
}
