//! The two inner loops of the crate, and the choice of their implementation for this processor.
//!
//! - A *mismatch scan* finds how far two slices agree, from their starts or from their ends.
//! - [`sift`] finds the next position at which a text agrees with eight symbols of a pattern.
//!
//! `portable` does both with 64-bit words. `vector` does both with any SIMD instructions, which
//! `avx2` and `neon` supply. All give the same results, and none reads outside its slices.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod layout;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
mod portable;
#[cfg(test)]
mod tests;
#[cfg(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
))]
mod vector;

use core::ops::Range;

use crate::symbol::{Symbol, as_bytes};
pub(crate) use layout::Probes;
pub use portable::equal_bytes;
pub(crate) use portable::word_at;

/// Calls the function of this name in the best kernel that the processor supports.
macro_rules! best_kernel {
    ($($call:tt)*) => {'chosen: {
        #[cfg(target_arch = "x86_64")]
        if let Some(kernel) = avx2::Avx2::detect() {
            break 'chosen kernel.$($call)*;
        }
        #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
        if let Some(kernel) = neon::Neon::detect() {
            break 'chosen kernel.$($call)*;
        }
        break 'chosen portable::$($call)*;
    }};
}

/// The length of the longest common prefix of `a` and `b`, in time linear in that length.
#[inline(always)]
pub fn common_prefix<S: Symbol>(a: &[S], b: &[S]) -> usize {
    // Most scans end within the first word, so only longer ones pay for choosing a kernel.
    let equal_bytes = match (as_bytes(a).first_chunk(), as_bytes(b).first_chunk()) {
        (Some(x), Some(y)) if x != y => portable::word_prefix(x, y),
        _ => prefix_bytes(as_bytes(a), as_bytes(b)),
    };
    let equal = in_symbols::<S>(equal_bytes);
    S::touch(a, equal + 1);
    S::touch(b, equal + 1);
    equal
}

/// The length of the longest common suffix of `a` and `b`, in time linear in that length.
#[inline(always)]
pub fn common_suffix<S: Symbol>(a: &[S], b: &[S]) -> usize {
    let equal_bytes = match (as_bytes(a).last_chunk(), as_bytes(b).last_chunk()) {
        (Some(x), Some(y)) if x != y => portable::word_suffix(x, y),
        _ => suffix_bytes(as_bytes(a), as_bytes(b)),
    };
    let equal = in_symbols::<S>(equal_bytes);
    S::touch_end(a, equal + 1);
    S::touch_end(b, equal + 1);
    equal
}

#[inline(always)]
fn in_symbols<S: Symbol>(equal_bytes: usize) -> usize {
    let equal = equal_bytes / size_of::<S>();
    S::tally(equal + 1);
    equal
}

fn prefix_bytes(a: &[u8], b: &[u8]) -> usize {
    best_kernel!(prefix(a, b))
}

fn suffix_bytes(a: &[u8], b: &[u8]) -> usize {
    best_kernel!(suffix(a, b))
}

/// The first of `starts` at which `text` agrees with `pattern` at all the offsets in `probes`, or
/// else any number from `starts.end` on. The pattern must fit in the text at each of the starts.
/// If `REVERSED`, both are read from their ends.
#[inline(always)]
pub(crate) fn sift<S: Symbol, const REVERSED: bool>(
    probes: &Probes,
    pattern: &[S],
    text: &[S],
    starts: Range<usize>,
) -> usize {
    best_kernel!(sift::<S, REVERSED>(probes, pattern, text, starts))
}
