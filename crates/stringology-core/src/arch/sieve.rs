//! A filter that finds where a pattern may start by looking at a few of its symbols.

use core::ops::Range;

use super::portable;
use crate::{Symbol, Text};

/// The pattern offsets that a start must agree on, the most telling first.
pub(super) type Probes = [usize; 8];

/// Probes that adapt to the input. An offset that exposed one false candidate tends to expose the
/// next ones too, so repetitive texts soon yield few candidates, with no table of frequencies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sieve(pub(super) Probes);

impl Sieve {
    #[inline(always)]
    pub(crate) fn new(pattern_len: usize) -> Self {
        let spread = |last: usize| Self([0, 7, 3, 5, 1, 6, 2, 4].map(|part| last * part / 7));
        // Probes within 32 symbols share their cache lines, and the usual case is a constant.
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
        let found = self.scan(pattern, text, starts.start..end);
        T::Symbol::tally(found.min(end).saturating_sub(starts.start) + 1);
        (found < end).then_some(found)
    }

    #[inline(always)]
    fn scan<T: Text>(&self, pattern: T, text: T, starts: Range<usize>) -> usize {
        #[cfg(target_arch = "x86_64")]
        if let Some(kernel) = super::avx2::Kernel::detect() {
            return kernel.sift(&self.0, pattern, text, starts);
        }
        portable::sift(&self.0, pattern, text, starts)
    }
}

/// Where in the storage of a text of `len` symbols the `count` symbols from `index` on begin.
#[inline(always)]
pub(super) fn stored_at<T: Text>(len: usize, index: usize, count: usize) -> usize {
    if T::REVERSED { len - index - count } else { index }
}

/// Like [`Text::at`], for kernels whose caller does the counting.
#[inline(always)]
pub(super) fn peek<T: Text>(text: T, index: usize) -> u64 {
    text.storage()[stored_at::<T>(text.len(), index, 1)].to_u64()
}
