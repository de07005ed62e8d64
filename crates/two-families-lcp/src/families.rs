//! The problem's input and its queries.

use core::ops::ControlFlow;

use crate::leaf::Leaf;
use crate::reach::{Reaches, saturate};
use crate::{Error, Trie, Witness, best, divide, enumerate};

/// Two families of string pairs, P and Q, with N pairs in all.
///
/// Every query is deterministic and frees its memory before it returns. Sums do not overflow.
#[derive(Clone, Debug)]
pub struct Families<'a> {
    tries: [Trie<'a>; 2],
    p_len: usize,
    steps: usize,
}

impl<'a> Families<'a> {
    /// The most pairs that the two families may have together: 2³¹ − 1.
    pub const MAX_PAIRS: usize = Leaf::NO_KEY;

    /// Ids below `p_len` belong to family P and the rest to Q. O(N) time.
    ///
    /// # Errors
    /// If the tries do not both list the ids `0..N` with one LCP each, if `p_len` exceeds N, or if
    /// N exceeds [`MAX_PAIRS`](Self::MAX_PAIRS).
    pub fn new(first: Trie<'a>, second: Trie<'a>, p_len: usize) -> Result<Self, Error> {
        let len = first.len();
        if !(first.has_len(len) && second.has_len(len)) {
            Err(Error::LengthMismatch)
        } else if len > Self::MAX_PAIRS {
            Err(Error::TooManyPairs)
        } else if p_len > len {
            Err(Error::FamilyTooLong)
        } else if !(first.is_permutation() && second.is_permutation()) {
            Err(Error::NotAPermutation)
        } else {
            Ok(Self { tries: [first, second], p_len, steps: 0 })
        }
    }

    /// A pair from P and one from Q with the greatest `first_lcp + second_lcp`, or `None` if a
    /// family is empty. O(N log N) time, within [`heap_bytes`](Self::heap_bytes).
    pub fn max_pair_lcp(&mut self) -> Option<Witness> {
        self.max_pair_lcp_at_least(0)
    }

    /// Like [`max_pair_lcp`](Self::max_pair_lcp), but `None` unless the sum reaches `floor`. A
    /// higher floor saves time and memory. Which of several best pairs is returned may depend on it.
    pub fn max_pair_lcp_at_least(&mut self, floor: usize) -> Option<Witness> {
        Some(best::find(self.reaches()?, floor, &mut self.steps)?.with_index_in_q(self.p_len))
    }

    /// Calls `visit` once for each pair from P and pair from Q with `first_lcp < first_below` and
    /// `first_lcp + second_lcp >= min_sum`, until it breaks. The order depends only on the tries
    /// and the arguments.
    ///
    /// O(N log² N + visits) time, within [`enumeration_heap_bytes`](Self::enumeration_heap_bytes).
    pub fn for_each_pair(
        &mut self,
        min_sum: usize,
        first_below: usize,
        mut visit: impl FnMut(Witness) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Some(reaches) = self.reaches() else { return ControlFlow::Continue(()) };
        let lists = reaches.into_lists(saturate(min_sum), &mut self.steps);
        let visit = |witness: Witness| visit(witness.with_index_in_q(self.p_len));
        enumerate::visit_all(lists, min_sum, first_below, visit, &mut self.steps)
    }

    /// The elementary steps that the queries have taken so far: about one for each leaf in each
    /// pass over a list. It checks the time bounds without a clock.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The most heap that [`new`](Self::new) and a search for the best pair use for `n` pairs:
    /// 40 bytes each on a 64-bit target. The borrowed tries are not counted.
    pub const fn heap_bytes(n: usize) -> usize {
        n.saturating_mul(divide::BYTES_PER_PAIR)
    }

    /// The most heap that [`new`](Self::new) and [`for_each_pair`](Self::for_each_pair) use for `n`
    /// pairs: 52 bytes each on a 64-bit target. The borrowed tries are not counted.
    pub const fn enumeration_heap_bytes(n: usize) -> usize {
        n.saturating_mul(enumerate::BYTES_PER_PAIR)
    }

    /// `None` if a family is empty.
    fn reaches(&mut self) -> Option<Reaches<'a>> {
        let both = (1..self.tries[0].len()).contains(&self.p_len);
        both.then(|| Reaches::new(self.tries, self.p_len, &mut self.steps))
    }
}
