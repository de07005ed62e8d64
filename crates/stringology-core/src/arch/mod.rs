//! Mismatch scans. Most end within a few bytes, so the first word is compared inline and only
//! longer scans pay for choosing a kernel.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod portable;
mod sieve;
#[cfg(test)]
mod tests;

pub(crate) use portable::word_at;
pub(crate) use sieve::Sieve;

use crate::{Symbol, as_bytes};

/// The length of the longest common prefix of `a` and `b`, in time linear in that length.
#[inline(always)]
pub fn common_prefix<S: Symbol>(a: &[S], b: &[S]) -> usize {
    let (a, b) = (as_bytes(a), as_bytes(b));
    let equal_bytes = match (a.first_chunk(), b.first_chunk()) {
        (Some(x), Some(y)) if x != y => portable::word_prefix(x, y),
        _ => prefix_bytes(a, b),
    };
    in_symbols::<S>(equal_bytes)
}

/// The length of the longest common suffix of `a` and `b`, in time linear in that length.
#[inline(always)]
pub fn common_suffix<S: Symbol>(a: &[S], b: &[S]) -> usize {
    let (a, b) = (as_bytes(a), as_bytes(b));
    let equal_bytes = match (a.last_chunk(), b.last_chunk()) {
        (Some(x), Some(y)) if x != y => portable::word_suffix(x, y),
        _ => suffix_bytes(a, b),
    };
    in_symbols::<S>(equal_bytes)
}

#[inline(always)]
fn in_symbols<S: Symbol>(equal_bytes: usize) -> usize {
    let equal = equal_bytes / size_of::<S>();
    S::tally(equal + 1);
    equal
}

fn prefix_bytes(a: &[u8], b: &[u8]) -> usize {
    #[cfg(target_arch = "x86_64")]
    if let Some(kernel) = avx2::Kernel::detect() {
        return kernel.prefix(a, b);
    }
    portable::prefix(a, b)
}

fn suffix_bytes(a: &[u8], b: &[u8]) -> usize {
    #[cfg(target_arch = "x86_64")]
    if let Some(kernel) = avx2::Kernel::detect() {
        return kernel.suffix(a, b);
    }
    portable::suffix(a, b)
}
