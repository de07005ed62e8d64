//! What every construction promises.

use alloc::vec::Vec;
use core::ops::Range;

use stringology_core::Text;

/// A rule that selects a (τ,δ)-partitioning set in any text, as Birenzwige, Golan and Porat
/// define it.
///
/// - **Consistency.** Whether a position at least δ away from both ends is selected depends only
///   on the symbols at most δ away from it, in whichever text they occur.
/// - **Compactness.** The selected positions cut the text into blocks. A block longer than τ has
///   a period of at most [`max_period`](Self::max_period), from its first symbol to its last.
/// - **Span.** Every string of at least [`span`](Self::span) symbols either contains
///   [`run_len`](Self::run_len) symbols with a period of at most `max_period`, or has an offset
///   that is selected in each of its occurrences, with at least [`context`](Self::context)
///   symbols of the string from that offset on.
///
/// Texts with different symbol types may be treated differently.
pub trait PartitioningSet: Sync {
    /// τ, the length past which a block is periodic.
    fn tau(&self) -> usize;

    /// δ, how far a decision looks to each side.
    fn delta(&self) -> usize;

    /// ρ ≤ τ, the bound on the period of a long block. It is 0 if every position is selected.
    fn max_period(&self) -> usize;

    /// The length from which a string without a run is sure to hold a selected offset.
    fn span(&self) -> usize;

    /// A string need not hold a selected offset if it contains this many symbols with a period of
    /// at most ρ. The length is at least 3ρ − 1 and 2ρ.
    fn run_len(&self) -> usize;

    /// In a string of [`span`](Self::span) symbols without a run, the least number of symbols from
    /// its selected offset to its end.
    fn context(&self) -> usize;

    /// The typical size of the set in an ordinary text of `n` symbols. It is not a bound.
    fn expected_len(&self, n: usize) -> usize;

    /// A size in O(n/τ + 1) for texts of `n` symbols. A deterministic construction never exceeds
    /// it; a randomised one that does should be given another seed.
    fn max_len(&self, n: usize) -> usize;

    /// Calls `emit` with the positions of the whole text's set that lie in `within`, in
    /// increasing order.
    ///
    /// It reads only `within` and O(τ + δ) symbols around it, so threads can take separate
    /// ranges. The constructions of this crate use no heap and under 64 KiB of stack.
    fn for_each_position<T: Text>(&self, text: T, within: Range<usize>, emit: impl FnMut(usize));

    /// The whole set, in increasing order.
    fn positions<T: Text>(&self, text: T) -> Vec<usize> {
        let mut positions = Vec::new();
        self.for_each_position(text, 0..text.len(), |position| positions.push(position));
        positions
    }
}

/// The part of `text` that decides the positions in `within`, and where that part starts.
pub(crate) fn surroundings<T: Text>(
    text: T,
    within: &Range<usize>,
    before: usize,
    after: usize,
) -> (T, usize) {
    let start = within.start.saturating_sub(before);
    (text.fragment(start..within.end.saturating_add(after)), start)
}
