//! A filter that finds where a pattern may start, by comparing only eight of its symbols.
//!
//! The offsets of those symbols are the *probes*. A start that passes them all is a candidate, which
//! the caller compares in full. If that fails, the offset of the mismatch becomes a probe, since it
//! tends to expose the next false candidates too. So a search for `aaaaaaaaabaaaaaa` in a long run of
//! `a` soon probes the `b`, without any table of symbol frequencies.

use core::ops::Range;

use crate::arch::{Probes, sift};
use crate::{Symbol, Text};

/// The current probes, the newest first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sieve(Probes);

impl Sieve {
    #[inline(always)]
    pub(crate) fn new(pattern_len: usize) -> Self {
        let spread = |last: usize| Self([0, 7, 3, 5, 1, 6, 2, 4].map(|part| last * part / 7));
        // Spreading the probes over at most 32 symbols keeps their loads in the same cache lines.
        if pattern_len >= 32 { spread(31) } else { spread(pattern_len.saturating_sub(1)) }
    }

    /// Probes `offset`, which must lie within the pattern, in place of the oldest probe.
    #[inline(always)]
    pub(crate) fn learn(&mut self, offset: usize) {
        let [a, b, c, d, e, f, g, _] = self.0;
        self.0 = [offset, a, b, c, d, e, f, g];
    }

    /// The first of `starts` at which the non-empty `pattern` fits in `text` and passes all probes.
    /// The time is linear in the number of starts passed over.
    #[inline(always)]
    pub(crate) fn find<T: Text>(&self, pattern: T, text: T, starts: Range<usize>) -> Option<usize> {
        let end = starts.end.min((text.len() + 1).saturating_sub(pattern.len()));
        let (view, pattern, text) = (text, pattern.storage(), text.storage());
        let found = if T::REVERSED {
            sift::<_, true>(&self.0, pattern, text, starts.start..end)
        } else {
            sift::<_, false>(&self.0, pattern, text, starts.start..end)
        };
        T::Symbol::tally(found.min(end).saturating_sub(starts.start) + 1);
        T::Symbol::touch(view.fragment(starts.start..found.min(end)).storage(), usize::MAX);
        (found < end).then_some(found)
    }
}
