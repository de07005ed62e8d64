//! Difference covers: the simplest way to sample two copies of a substring at the same offset.
//!
//! The set does not depend on the text, and pays for that with a density of about √(2/ℓ) where a
//! partitioning set has O(1/ℓ). Ben-Nun, Golan, Kociumaka and Kraus use it as a warm-up.

use core::ops::Range;

/// A periodic set of positions such that for any i and j, both i + s and j + s belong to it for
/// some shift s below the span.
///
/// Modulo the span it holds 0, 1, …, r − 1 and the multiples of r up to half the span, with
/// r ≈ √(span/2). Half is enough because i − j or j − i is that small modulo the span. About
/// √(2/span) of all positions belong to it.
///
/// ```
/// use partitioning_sets::DifferenceCover;
///
/// let cover = DifferenceCover::new(100);
/// let shift = cover.shift(17, 4242);
/// assert!(shift < 100 && cover.contains(17 + shift) && cover.contains(4242 + shift));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DifferenceCover {
    span: usize,
    step: usize,
    last_multiple: usize,
}

impl DifferenceCover {
    /// The cover with period `span`. A span of 0 counts as 1.
    pub fn new(span: usize) -> Self {
        let half = span / 2;
        let step = half.isqrt().max(1);
        Self { span: span.max(1), step, last_multiple: half.next_multiple_of(step) }
    }

    /// The period, which bounds every [`shift`](Self::shift).
    pub fn span(&self) -> usize {
        self.span
    }

    /// Whether `position` belongs to the cover.
    #[inline]
    pub fn contains(&self, position: usize) -> bool {
        let residue = position % self.span;
        residue < self.step || (residue <= self.last_multiple && residue.is_multiple_of(self.step))
    }

    /// A shift below the span that takes both `i` and `j` into the cover, in O(1) time.
    #[inline]
    pub fn shift(&self, i: usize, j: usize) -> usize {
        let (i, j) = (i % self.span, j % self.span);
        let (behind, ahead) = if self.distance(i, j) <= self.span / 2 { (i, j) } else { (j, i) };
        let difference = self.distance(behind, ahead);
        self.distance(behind, difference.next_multiple_of(self.step) - difference)
    }

    /// The number of positions below `n`, exactly.
    pub fn expected_len(&self, n: usize) -> usize {
        n / self.span * self.residues_below(self.span) + self.residues_below(n % self.span)
    }

    /// Calls `emit` with the positions in `within`, in increasing order and O(1) time each.
    pub fn for_each_position(&self, within: Range<usize>, mut emit: impl FnMut(usize)) {
        let mut residue = within.start % self.span;
        let mut origin = within.start - residue;
        if residue > self.step && residue <= self.last_multiple {
            residue = residue.next_multiple_of(self.step);
        }
        loop {
            if residue > self.last_multiple {
                (origin, residue) = (origin.saturating_add(self.span), 0);
            }
            let position = origin.saturating_add(residue);
            if position >= within.end {
                return;
            }
            emit(position);
            residue += if residue < self.step { 1 } else { self.step };
        }
    }

    /// The number of steps forward from one residue to another.
    #[inline]
    fn distance(&self, from: usize, to: usize) -> usize {
        if from <= to { to - from } else { self.span - (from - to) }
    }

    fn residues_below(&self, end: usize) -> usize {
        end.min(self.step) + end.saturating_sub(1).min(self.last_multiple) / self.step
    }
}
