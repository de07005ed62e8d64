//! Proposition 14, the periodic case: O(n/d) anchors, found in O(n) time and O(1) space.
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

/// Any fixed distance from a run's end is as well synchronised as the end itself, so the last
/// anchor stands `context` symbols before it, where those symbols belong to the match.
pub(crate) fn anchors_of_run<S: Symbol>(text: &[S], run: &Run, context: usize) -> [usize; 4] {
    let root = run.lyndon_root(text);
    [run.start, root, root + run.period, run.end - context.clamp(1, run.end - run.start)]
}
