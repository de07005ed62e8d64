//! Grows a pair of positions, one in each text, into the match around it.
//!
//! Most pairs that a search tries are not part of a long match, so the work is staged. First the
//! nearest symbols are compared. If those agree, a few distant spots are checked, which a long
//! enough match would have to cover. Only then is the match read in full, by several threads if it
//! is very long.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use lcs_runtime::Workers;
use stringology_core::{Reversed, Text, common_prefix, common_suffix};

use crate::costs::COMPARED_BYTES_PER_NANO;
use crate::{Match, Symbol};

/// How far to compare before trying to rule a candidate out by distant symbols.
pub(crate) const NEAR_BYTES: usize = 192;
/// How much is compared at each distant spot.
const SPOT_BYTES: usize = 32;
/// The share of a very long scan that one thread takes at a time.
const SCAN_TASK_BYTES: usize = 1 << 20;

/// The two texts. Positions `x` are in `a` and positions `y` in `b`.
#[derive(Clone, Copy)]
pub(crate) struct Texts<'a, S> {
    pub(crate) a: &'a [S],
    pub(crate) b: &'a [S],
}

impl<S: Symbol> Texts<'_, S> {
    pub(crate) fn total_len(self) -> usize {
        self.a.len() + self.b.len()
    }

    /// How many symbols before `x` and `y` agree, up to `cap`.
    #[inline(always)]
    pub(crate) fn left(self, x: usize, y: usize, cap: usize) -> usize {
        common_suffix(&self.a[x.saturating_sub(cap)..x], &self.b[..y])
    }

    /// How many symbols from `x` and `y` on agree, up to `cap`.
    #[inline(always)]
    pub(crate) fn right(self, x: usize, y: usize, cap: usize) -> usize {
        let ahead = &self.a[x..];
        common_prefix(&ahead[..cap.min(ahead.len())], &self.b[y..])
    }

    /// The match through `x` and `y`, followed for at most `cap` symbols each way. One that
    /// cannot reach `wanted` symbols may come back shorter than it is.
    #[inline(always)]
    pub(crate) fn extend(
        self,
        (x, y): (usize, usize),
        wanted: usize,
        cap: usize,
        workers: &Workers,
    ) -> Match {
        let near = cap.min(NEAR_BYTES / size_of::<S>());
        let (left, right) = (self.left(x, y, near), self.right(x, y, near));
        let found = Match::new(x - left, y - left, left + right);
        if (left < near && right < near) || self.ruled_out(x, y, wanted.min(cap)) {
            return found;
        }
        self.grow(found, cap - left, cap - right, workers)
    }

    /// `found`, extended as far as the texts agree.
    pub(crate) fn maximal(self, found: Match, workers: &Workers) -> Match {
        self.grow(found, usize::MAX, usize::MAX, workers)
    }

    /// Whether spot checks show that no match of `wanted` symbols passes through `x` and `y`. Such
    /// a match would reach at least `wanted / 2` symbols to the left or to the right, so it is
    /// enough to find a mismatch within that distance on each side.
    fn ruled_out(self, x: usize, y: usize, wanted: usize) -> bool {
        let (reach, spot) = (wanted / 2, SPOT_BYTES / size_of::<S>());
        if reach * size_of::<S>() < 2 * NEAR_BYTES {
            return false;
        }
        let agree = |x, y| self.right(x, y, spot) == spot;
        let spots = [reach, reach / 2 + spot];
        let room_ahead = (self.a.len() - x).min(self.b.len() - y);
        let ahead = room_ahead >= reach && spots.iter().all(|d| agree(x + d - spot, y + d - spot));
        !(ahead || (x.min(y) >= reach && spots.iter().all(|d| agree(x - d, y - d))))
    }

    fn grow(self, found: Match, most_left: usize, most_right: usize, workers: &Workers) -> Match {
        let (a, b) = (found.a_range(), found.b_range());
        let before = Reversed::new(&self.a[..a.start]).fragment(0..most_left);
        let left = long_common_prefix(before, Reversed::new(&self.b[..b.start]), workers);
        let after = self.a.suffix(a.end).fragment(0..most_right);
        let right = long_common_prefix(after, &self.b[b.end..], workers);
        Match::new(a.start - left, b.start - left, left + found.len + right)
    }
}

/// The common prefix, with threads sharing the scan and its page faults once it proves long.
fn long_common_prefix<T: Text>(a: T, b: T, workers: &Workers) -> usize {
    let step = SCAN_TASK_BYTES / size_of::<T::Symbol>();
    let scan = |start: usize| a.fragment(start..start + step).common_prefix(b.suffix(start));
    let first = scan(0);
    if first < step {
        return first;
    }
    let len = a.len().min(b.len());
    let mismatch = AtomicUsize::new(len);
    workers.run((step..len).step_by(step), len / COMPARED_BYTES_PER_NANO, |start| {
        if start < mismatch.load(Relaxed) {
            let equal = scan(start);
            if equal < step {
                mismatch.fetch_min(start + equal, Relaxed);
            }
        }
    });
    mismatch.into_inner()
}
