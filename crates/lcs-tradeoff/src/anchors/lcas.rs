//! Theorem 7: the Longest Common Anchored Substring in O(n log n) time and O(N) words for N
//! anchors.
//!
//! The match through two anchors is as long as the texts agree before them plus as long as they
//! agree from them on. So we sort the anchors twice: by what precedes them, read backwards, and by
//! what follows them. Each order, with the longest common prefixes (LCPs) of neighbours, describes
//! a trie. The best pair maximises the sum of its two LCPs, which is the Two String Families LCP
//! problem.
//!
//! The paper joins four strings with separators into one tree. We sort views of the texts in place.

use std::error::Error;
use std::fmt;
use std::ops::{ControlFlow, Range};

use lcs_runtime::{ALONE, Workers};
use sparse_suffix_tree::{Sorter, SparseSuffixArray};
use stringology_core::Reversed;
use two_families_lcp::{Families, Trie, Witness};

use crate::costs::{NANOS_PER_ANCHOR, SORTED_SYMBOLS_PER_NANO};
use crate::extension::Texts;
use crate::{Match, Symbol};

/// The longest common substring that has an anchor of `a_anchors` and one of `b_anchors` at the
/// same offset, or `None` if that is empty. An anchor may stand just past the substring's end.
///
/// Deterministic; O(n log n) time and O(N) words for N anchors, in any order.
///
/// # Errors
/// If an anchor is greater than its text's length, or there are 2³¹ anchors or more.
pub fn longest_anchored<S: Symbol>(
    a: &[S],
    b: &[S],
    a_anchors: &[usize],
    b_anchors: &[usize],
) -> Result<Option<Match>, AnchorError> {
    for (text, anchors) in [(a, a_anchors), (b, b_anchors)] {
        if let Some(&anchor) = anchors.iter().find(|&&anchor| anchor > text.len()) {
            return Err(AnchorError::OutOfRange { anchor, text_len: text.len() });
        }
    }
    if a_anchors.len() + b_anchors.len() > AnchorTries::MOST_ANCHORS {
        return Err(AnchorError::TooMany);
    }
    let anchors = [a_anchors, b_anchors].map(|anchors| anchors.iter().copied());
    let sorter = Sorter::deterministic();
    let tries = AnchorTries::new(Texts { a, b }, anchors, [usize::MAX; 2], sorter, &ALONE);
    Ok(tries.longest::<S>(1).map(|pair| pair.to_match(a_anchors[pair.a], b_anchors[pair.b])))
}

/// Why [`longest_anchored`] refused its anchors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnchorError {
    /// An anchor lies past the end of its text.
    #[non_exhaustive]
    OutOfRange {
        /// The anchor.
        anchor: usize,
        /// The length of its text.
        text_len: usize,
    },
    /// There are 2³¹ anchors or more.
    TooMany,
}

impl fmt::Display for AnchorError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfRange { anchor, text_len } => {
                write!(f, "anchor {anchor} is past the end of a text of length {text_len}")
            }
            Self::TooMany => f.write_str("2^31 anchors or more"),
        }
    }
}

impl Error for AnchorError {}

/// Two anchors, by their index on each side, and how far the texts agree around them.
#[derive(Clone, Copy)]
pub(crate) struct AnchorPair {
    pub(crate) a: usize,
    pub(crate) b: usize,
    left: usize,
    right: usize,
}

impl AnchorPair {
    pub(crate) fn to_match(self, x: usize, y: usize) -> Match {
        Match::new(x - self.left, y - self.left, self.left + self.right)
    }
}

/// The anchors of both texts, sorted by their left contexts and by their right ones.
pub(crate) struct AnchorTries {
    sorted: [SparseSuffixArray; 2],
    a_count: usize,
}

impl AnchorTries {
    /// On a 32-bit machine, the bytes for more anchors could not be counted in a word.
    pub(crate) const MOST_ANCHORS: usize =
        if usize::BITS > 32 { Families::MAX_PAIRS } else { usize::MAX / 128 };

    /// The peak heap of `new` and `longest`.
    pub(crate) fn heap_bytes(anchors: usize) -> usize {
        Self::peak_with(anchors, Families::heap_bytes(anchors))
    }

    /// The peak heap of `new` and `for_each_pair`.
    pub(crate) fn enumeration_heap_bytes(anchors: usize) -> usize {
        Self::peak_with(anchors, Families::enumeration_heap_bytes(anchors))
    }

    /// Both directions are sorted at once. Afterwards both results are held beside the
    /// `sweep_bytes` that the search for pairs needs.
    fn peak_with(anchors: usize, sweep_bytes: usize) -> usize {
        let sorting = anchors * size_of::<usize>() + Sorter::heap_bytes(anchors);
        let sorted = anchors * (size_of::<u32>() + size_of::<usize>());
        (2 * sorting).max(2 * sorted + sweep_bytes)
    }

    /// Looks at most `caps` symbols to the left and to the right of each anchor.
    pub(crate) fn new<S: Symbol>(
        texts: Texts<S>,
        anchors: [impl ExactSizeIterator<Item = usize> + Clone + Sync; 2],
        caps: [usize; 2],
        sorter: Sorter,
        workers: &Workers,
    ) -> Self {
        // The sorter's time bound grows with the length of its texts, so it gets only the parts
        // that it may need to read.
        let in_a = hull(anchors[0].clone(), caps, texts.a.len());
        let in_b = hull(anchors[1].clone(), caps, texts.b.len());
        let (a, b) = (&texts.a[in_a.clone()], &texts.b[in_b.clone()]);
        let count = anchors[0].len() + anchors[1].len();
        let positions = |offset: fn(&Range<usize>, usize) -> usize| {
            let mut positions = Vec::with_capacity(count);
            // The sorter numbers its texts end to end, with one position between them.
            for (anchors, hull, base) in
                [(&anchors[0], &in_a, 0), (&anchors[1], &in_b, a.len() + 1)]
            {
                positions.extend(anchors.clone().map(|at| base + offset(hull, at)));
            }
            positions
        };
        let mut sorted = [None, None];
        let nanos =
            count.saturating_mul(NANOS_PER_ANCHOR + caps[1].min(a.len()) / SORTED_SYMBOLS_PER_NANO);
        workers.run(sorted.iter_mut().enumerate(), nanos, |(direction, slot)| {
            let sorter = sorter.depth_limit(caps[direction]);
            *slot = Some(if direction == 0 {
                sorter.sort(
                    &[Reversed::new(a), Reversed::new(b)],
                    &positions(|hull, at| hull.end - at),
                )
            } else {
                sorter.sort(&[a, b], &positions(|hull, at| at - hull.start))
            });
        });
        let [Some(Ok(left)), Some(Ok(right))] = sorted else {
            unreachable!("both tasks ran, on anchors that lie in their hull");
        };
        Self { sorted: [left, right], a_count: anchors[0].len() }
    }

    /// The pair with the longest match, if that has at least `floor` symbols.
    pub(crate) fn longest<S: Symbol>(&self, floor: usize) -> Option<AnchorPair> {
        let mut families = self.families();
        let witness = families.max_pair_lcp_at_least(floor);
        S::tally(families.steps());
        witness.map(|witness| self.pair(witness))
    }

    /// Every pair whose match has at least `min_len` symbols, fewer than `left_below` of them
    /// before the anchors. Also returns the steps taken.
    pub(crate) fn for_each_pair(
        &self,
        min_len: usize,
        left_below: usize,
        visit: &mut dyn FnMut(AnchorPair) -> ControlFlow<()>,
    ) -> (ControlFlow<()>, usize) {
        let mut families = self.families();
        let flow = families.for_each_pair(min_len, left_below, |witness| visit(self.pair(witness)));
        (flow, families.steps())
    }

    fn families(&self) -> Families<'_> {
        let [left, right] =
            self.sorted.each_ref().map(|array| Trie::new(array.order(), array.lcps()));
        Families::new(left, right, self.a_count).expect("both tries hold the same anchors")
    }

    fn pair(&self, witness: Witness) -> AnchorPair {
        let (left, right) = (witness.first_lcp, witness.second_lcp);
        AnchorPair { a: witness.p, b: witness.q, left, right }
    }
}

/// The smallest range of a text of `len` symbols that holds the anchors, with `caps` symbols to
/// their left and right.
fn hull(anchors: impl Iterator<Item = usize>, caps: [usize; 2], len: usize) -> Range<usize> {
    let (mut first, mut last) = (usize::MAX, 0);
    for anchor in anchors {
        (first, last) = (first.min(anchor), last.max(anchor));
    }
    first.min(last).saturating_sub(caps[0])..last.saturating_add(caps[1]).min(len)
}
