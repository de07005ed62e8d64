//! Comparing texts for up to about a window's length.
//!
//! Where such a comparison ends is unpredictable, so a loop over words would spend most of its time
//! on wrongly guessed branches. The functions here compare 32 or 64 bytes at once, even if fewer
//! are asked for, and then cut the result down to the limit.

use stringology_core::{as_bytes, common_prefix, common_suffix};

use super::differences::{HALF, differences};
use crate::Symbol;

const BLOCK: usize = 2 * HALF;

/// The symbols before a position, and those from it on.
pub(crate) type Around<'a, S> = (&'a [S], &'a [S]);

/// Numbers of symbols to the left of a position, and from it on.
#[derive(Clone, Copy)]
pub(crate) struct Widths {
    pub(crate) left: usize,
    pub(crate) right: usize,
}

/// How many symbols a comparison reads at once, if it never needs more than `bound`.
#[inline(always)]
pub(super) fn looked_at<S>(bound: usize) -> usize {
    (if bound <= HALF / size_of::<S>() { HALF } else { BLOCK }) / size_of::<S>()
}

/// How far the texts agree around two positions, up to `most`.
///
/// `bounds` are upper bounds on `most` that stay the same from call to call. They choose the width
/// of the comparison, so that branch is always predicted.
#[inline(always)]
pub(crate) fn agree_around<S: Symbol>(
    x: Around<S>,
    y: Around<S>,
    most: Widths,
    bounds: Widths,
) -> Widths {
    let is_short = |bound| looked_at::<S>(bound) * size_of::<S>() == HALF;
    let counted = |bytes: u32, most: usize| {
        S::tally(bytes as usize / size_of::<S>() + 1);
        most.min(bytes as usize / size_of::<S>())
    };
    let left = match (as_bytes(x.0).last_chunk(), as_bytes(y.0).last_chunk()) {
        (Some(x), Some(y)) if is_short(bounds.left) => {
            counted(differences(x, y).leading_zeros(), most.left)
        }
        _ => agree_behind(x.0, y.0, most.left),
    };
    let right = match (as_bytes(x.1).first_chunk(), as_bytes(y.1).first_chunk()) {
        (Some(x), Some(y)) if is_short(bounds.right) => {
            counted(differences(x, y).trailing_zeros(), most.right)
        }
        _ => agree_ahead(x.1, y.1, most.right),
    };
    for (before, after) in [x, y] {
        S::touch_end(before, left + 1);
        S::touch(after, right + 1);
    }
    Widths { left, right }
}

/// How many symbols at the start of `a` and `b` agree, up to `most`.
#[inline(always)]
pub(crate) fn agree_ahead<S: Symbol>(a: &[S], b: &[S], most: usize) -> usize {
    let most = most.min(a.len()).min(b.len());
    let mut equal = 0;
    for (x, y) in as_bytes(a).as_chunks().0.iter().zip(as_bytes(b).as_chunks().0).take(2) {
        let more = block_differences(x, y).trailing_zeros() as usize / size_of::<S>();
        S::tally(more + 1);
        equal += more;
        S::touch(a, equal + 1);
        S::touch(b, equal + 1);
        if (more < BLOCK / size_of::<S>()) | (equal >= most) {
            return equal.min(most);
        }
    }
    equal + common_prefix(&a[equal..most], &b[equal..most])
}

/// How many symbols at the end of `a` and `b` agree, up to `most`.
#[inline(always)]
pub(crate) fn agree_behind<S: Symbol>(a: &[S], b: &[S], most: usize) -> usize {
    let most = most.min(a.len()).min(b.len());
    if let (Some(x), Some(y)) = (as_bytes(a).last_chunk(), as_bytes(b).last_chunk()) {
        let equal = block_differences(x, y).leading_zeros() as usize / size_of::<S>();
        S::tally(equal + 1);
        S::touch_end(a, equal + 1);
        S::touch_end(b, equal + 1);
        if equal.min(most) < BLOCK / size_of::<S>() {
            return equal.min(most);
        }
    }
    common_suffix(&a[a.len() - most..], b)
}

#[inline(always)]
fn block_differences(x: &[u8; BLOCK], y: &[u8; BLOCK]) -> u64 {
    let (x, y) = (x.as_chunks().0, y.as_chunks().0);
    u64::from(differences(&x[0], &y[0])) | u64::from(differences(&x[1], &y[1])) << HALF
}
