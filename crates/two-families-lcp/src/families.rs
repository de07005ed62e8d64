//! The problem's input and its queries.

use alloc::vec;
use core::ops::ControlFlow;

use crate::leaf::Leaf;
use crate::reach::{Reaches, saturate};
use crate::{Error, best, divide, enumerate};

/// A compacted trie of one string from each pair, given by its leaves from left to right.
///
/// Any order will do in which the LCP of two leaves is the least adjacent LCP between them, as it
/// is in sorted order. Equal strings are allowed.
#[derive(Clone, Copy, Debug)]
pub struct Trie<'a> {
    order: &'a [u32],
    lcps: &'a [usize],
}

impl<'a> Trie<'a> {
    /// `order` lists the pair ids `0..N` in leaf order, and `lcps[i]` is the LCP of leaves `i - 1`
    /// and `i`. `lcps[0]` is ignored. [`Families::new`] checks both.
    pub fn new(order: &'a [u32], lcps: &'a [usize]) -> Self {
        Self { order, lcps }
    }

    pub(crate) fn len(self) -> usize {
        self.order.len()
    }

    #[inline(always)]
    pub(crate) fn leaves(
        self,
        p_len: usize,
    ) -> impl DoubleEndedIterator<Item = Leaf> + ExactSizeIterator + Clone {
        let leaves = self.order.iter().zip(self.lcps);
        leaves.map(move |(&id, &lcp)| Leaf::new(id as usize, id as usize >= p_len, lcp))
    }

    fn is_permutation(self) -> bool {
        let mut seen = vec![false; self.len()];
        for &id in self.order {
            let Some(seen) = seen.get_mut(id as usize) else { return false };
            *seen = true;
        }
        seen.iter().fold(true, |all, &seen| all & seen)
    }
}

/// A pair from each family, with the LCPs of their first and of their second strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Witness {
    /// The pair from family P, by its index there.
    pub p: usize,
    /// The pair from family Q, by its index there.
    pub q: usize,
    /// Their LCP in the first trie.
    pub first_lcp: usize,
    /// Their LCP in the second trie.
    pub second_lcp: usize,
}

impl Witness {
    /// From two first-trie leaves of different families, in either order. `q` is still an id.
    pub(crate) fn new(x: Leaf, y: Leaf, first_lcp: usize, second_lcp: usize) -> Self {
        Self { p: x.key().min(y.key()), q: x.key().max(y.key()), first_lcp, second_lcp }
    }

    fn with_index_in_q(self, p_len: usize) -> Self {
        Self { q: self.q - p_len, ..self }
    }
}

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
        if [first.lcps.len(), second.len(), second.lcps.len()] != [len; 3] {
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
