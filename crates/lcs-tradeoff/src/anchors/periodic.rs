//! Proposition 14, the periodic case: O(n/d) anchors for runs of at least d symbols, found in O(n)
//! time and O(1) space.
//!
//! Deep inside a run all positions look alike, so a partitioning set selects none of them. But a
//! match that contains a long run still has a position that both texts can name:
//!
//! - If the run starts or ends within the match, it does so in both texts. Anchor that end.
//! - Otherwise the match lies wholly within a run in each text. It can be slid left, a period at a
//!   time, until it covers the first or second occurrence of the run's *Lyndon root*, the least
//!   rotation of its period. Anchor those two.
//!
//! The paper's proof reports the second Lyndon root of a run at i + 2Δ. It is at i + Δ + per.

use stringology_core::{Run, runs};

use crate::Symbol;

/// Anchors for every common substring that contains a run of at least `min_len` symbols with a
/// period of at most `max_period`. The guarantee needs `min_len >= 3 * max_period - 1`.
///
/// Each such run gives four: its first and last position, and the first two occurrences of its
/// Lyndon root. Some may coincide.
pub fn periodic_anchors<S: Symbol>(
    text: &[S],
    min_len: usize,
    max_period: usize,
) -> impl Iterator<Item = usize> {
    runs(text, min_len, max_period).flat_map(move |run| anchors_of_run(text, &run, 1))
}

/// The four anchors of a run. The pipeline groups anchors by the `context` symbols that follow
/// them, and those must belong to the match. So the last anchor stands that far before the run's
/// end. Two texts that agree on the end agree on that position too.
pub(crate) fn anchors_of_run<S: Symbol>(text: &[S], run: &Run, context: usize) -> [usize; 4] {
    let root = run.lyndon_root(text);
    [run.start, root, root + run.period, run.end - context.clamp(1, run.end - run.start)]
}
