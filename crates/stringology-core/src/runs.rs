//! The (d, ρ)-runs of a text, which are its runs of at least d symbols with a period of at most ρ,
//! in linear time and constant space.
//!
//! This is the lemma of Ben-Nun, Golan, Kociumaka and Kraus. A window of 2ρ symbols inside such a
//! run has the run's shortest period, so it is enough to find the period of a few windows and
//! extend each in both directions.
//!
//! Their windows lie on a fixed grid. Here, if the next run can start at `s` at the earliest, the
//! window is placed to end at `s + d`. Every run that starts between `s` and the window contains it,
//! so one window settles all those starts.

use core::iter::FusedIterator;

use crate::period::period_of_prefix;
use crate::{Text, least_rotation};

/// A periodic fragment that cannot grow on either side and keep its shortest period.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Run {
    /// The first position.
    pub start: usize,
    /// One past the last position.
    pub end: usize,
    /// The shortest period, at most half the length.
    pub period: usize,
}

impl Run {
    /// The position in `text` at which the run's Lyndon root, the least rotation of its first
    /// `period` symbols, first occurs within the run. O(`period`) time.
    ///
    /// `text` is the text that the run was found in; with another the result means nothing.
    pub fn lyndon_root<T: Text>(&self, text: T) -> usize {
        self.start + least_rotation(text.suffix(self.start).fragment(0..self.period))
    }
}

/// Every run of at least `min_len` symbols with a period of at most `max_period`, once each, from
/// left to right. The whole iteration takes O(n) time and O(1) space.
///
/// The bound needs `min_len >= 3 * max_period - 1`. A larger `max_period` is lowered to
/// `(min_len + 1) / 3`.
///
/// ```
/// let text = &b"to bananananas"[..];
/// let run = stringology_core::runs(text, 6, 2).next().unwrap();
/// assert_eq!((run.start, run.end, run.period), (4, 13, 2));
/// assert_eq!(run.lyndon_root(text), 4);
/// ```
pub fn runs<T: Text>(text: T, min_len: usize, max_period: usize) -> Runs<T> {
    let max_period = max_period.min(min_len.saturating_add(1) / 3);
    let earliest = if max_period == 0 { usize::MAX } else { 0 };
    Runs { text, min_len, max_period, earliest }
}

/// The iterator that [`runs`] returns.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Runs<T> {
    text: T,
    min_len: usize,
    max_period: usize,
    /// No run that is still to be reported starts before this.
    earliest: usize,
}

impl<T: Text> Iterator for Runs<T> {
    type Item = Run;

    fn next(&mut self) -> Option<Run> {
        let Self { text, min_len, max_period, .. } = *self;
        let latest = text.len().checked_sub(min_len)?;
        while self.earliest <= latest {
            let window_end = self.earliest + min_len;
            let window = window_end - 2 * max_period;
            self.earliest = window + 1;
            let Some(period) = period_of_prefix(text.suffix(window), 2 * max_period) else {
                continue;
            };
            let before = |end| text.fragment(0..end);
            let start = window - before(window).common_suffix(before(window + period));
            let end = window_end
                + text.suffix(window_end).common_prefix(text.suffix(window_end - period));
            // Two runs overlap by less than the sum of their periods.
            self.earliest = end - period - max_period + 1;
            if end - start >= min_len {
                return Some(Run { start, end, period });
            }
        }
        None
    }
}

impl<T: Text> FusedIterator for Runs<T> {}
