//! The randomised construction: minimizers between runs.
//!
//! The paper cites Birenzwige, Golan and Porat for this result. The rule here is a simpler one
//! with the same τ, δ and size; it is set out on [`LasVegas`], with the words *gram* and *window*.
//! A gram's hash is called its *key*.
//!
//! Each module uses only those in the rows below it:
//!
//! | Modules | Job |
//! |---|---|
//! | `select` | picks the kernel and reserves the stack space |
//! | `rule` | finds the runs, and picks a search for the grams between them |
//! | `doubling`, `buffer`, `blocks` | find sliding-window minima, for short, medium and long windows |
//! | `search`, `window` | what those three have in common |
//! | `strided`, `universal` | compute the keys: quickly, or with a proved bound |
//! | `fingerprint` | what those two have in common |
//! | `kernel` | the inner loops, for each instruction set |

mod blocks;
mod buffer;
mod doubling;
mod fingerprint;
mod kernel;
mod rule;
mod search;
mod select;
mod strided;
#[cfg(test)]
mod tests;
mod universal;
mod window;

use alloc::vec::Vec;
use core::ops::Range;

use stringology_core::Text;

use crate::seeds::Seeds;
use crate::set::{PartitioningSet, surroundings};
use kernel::GROUP;
use rule::Shape;
use select::select;
use strided::Strided;
use universal::Universal;

/// Below this span a window is so short that sampling saves little.
const MIN_SAMPLED_SPAN: usize = 14;

/// A seeded (τ,τ)-partitioning set, with about three positions per τ symbols on ordinary text.
///
/// The seed affects only the size: every seed gives a valid set.
///
/// # The rule
/// A *gram* is a fragment of k ≈ τ/3 symbols, and it is *periodic* if it has a period of at most
/// ρ ≈ k/4. A *window* is all the grams within τ consecutive symbols. Selected are the starts of
///
/// - the first and the last gram of each run of periodic grams, and
/// - the leftmost gram with the least fingerprint in each window that has no periodic gram.
///
/// So the span is τ and the context is k.
///
/// # Size
/// A window's choice changes only when its least gram has just left or just entered. Any ρ + 1
/// consecutive grams of a window are distinct, so 5-wise independent fingerprints make each event
/// happen with probability under 1.6/ρ. The expected size is thus under 3.2 n/ρ + O(1) on every
/// input, and a seed meets [`max_len`](PartitioningSet::max_len) with constant probability. With
/// a 61-bit field, collisions are provably too rare to matter for τ up to about 2²¹; beyond that
/// the bound assumes that they are no more frequent than chance.
///
/// On bytes, the first seed uses a much faster fingerprint without such a proof. Wider symbols
/// and every [`reseeded`](Self::reseeded) construction use the proved one.
///
/// # Time
/// O(n + τ) in expectation, in O(1) words. A seed that selects too much also takes longer: each
/// position costs up to max(4096, τ/100) steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LasVegas {
    span: usize,
    seed: u64,
    universal: bool,
}

/// A set that met its size limit, from [`LasVegas::build`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Built {
    /// The selected positions, in increasing order.
    pub positions: Vec<usize>,
    /// The construction that selected them. Use it for texts that must agree with this one.
    pub construction: LasVegas,
    /// The number of seeds tried, the successful one included.
    pub attempts: usize,
}

impl LasVegas {
    /// The sparsest set whose [`span`](PartitioningSet::span) is at most `span`, as are its τ and
    /// δ. A span of 0 counts as 1, and spans below 14 select every position.
    pub fn for_span(span: usize, seed: u64) -> Self {
        Self { span: span.max(1), seed, universal: false }
    }

    /// The construction with the same parameters and the next seed.
    #[must_use]
    pub fn reseeded(&self) -> Self {
        Self { span: self.span, seed: Seeds::new(self.seed).bits(), universal: true }
    }

    /// Builds the set, reseeding until it has at most [`max_len`](PartitioningSet::max_len)
    /// positions. The expected number of attempts is O(1).
    pub fn build<T: Text>(&self, text: T) -> Built {
        self.build_within(text, self.max_len(text.len()), usize::MAX)
            .expect("each seed succeeds with constant probability")
    }

    /// Like [`build`](Self::build), with the caller's `limit` on the size. Returns `None` if
    /// `max_attempts` seeds in a row exceed it.
    pub fn build_within<T: Text>(
        &self,
        text: T,
        limit: usize,
        max_attempts: usize,
    ) -> Option<Built> {
        // Working a piece at a time lets a bad seed be dropped early.
        let piece = self.span.saturating_mul(32).max(1 << 18);
        let (mut construction, mut positions) = (*self, Vec::new());
        for attempts in 1..=max_attempts {
            let fits = (0..text.len()).step_by(piece).all(|start| {
                construction.for_each_position(text, start..start.saturating_add(piece), |at| {
                    if positions.len() <= limit {
                        positions.push(at);
                    }
                });
                positions.len() <= limit
            });
            if fits {
                return Some(Built { positions, construction, attempts });
            }
            positions.clear();
            construction = construction.reseeded();
        }
        None
    }

    /// `None` if every position is selected.
    fn shape(&self) -> Option<Shape> {
        (self.span >= MIN_SAMPLED_SPAN).then(|| {
            let gram = (self.span / 3 + 5) / GROUP * GROUP;
            // The period is limited to a quarter of a gram. With a third, the many cubes in
            // Fibonacci-like words would count as periodic grams, and each would add positions.
            Shape { gram, window: self.span - gram + 1, max_period: (gram + 1) / 4 }
        })
    }
}

impl PartitioningSet for LasVegas {
    fn tau(&self) -> usize {
        self.shape().map_or(1, |_| self.span)
    }

    fn delta(&self) -> usize {
        self.tau() - 1
    }

    fn max_period(&self) -> usize {
        self.shape().map_or(0, |shape| shape.max_period)
    }

    fn span(&self) -> usize {
        self.span
    }

    fn run_len(&self) -> usize {
        self.context()
    }

    fn context(&self) -> usize {
        self.shape().map_or(self.span, |shape| shape.gram)
    }

    fn expected_len(&self, n: usize) -> usize {
        self.shape().map_or(n, |shape| n.div_ceil(shape.window.div_ceil(2)))
    }

    fn max_len(&self, n: usize) -> usize {
        // Keys have 32 bits, so a window longer than that has ties.
        self.shape()
            .map_or(n, |shape| (n / shape.max_period.min(1 << 28) + 1).saturating_mul(4).min(n))
    }

    fn for_each_position<T: Text>(
        &self,
        text: T,
        within: Range<usize>,
        mut emit: impl FnMut(usize),
    ) {
        let within = within.start..within.end.min(text.len());
        let Some(shape) = self.shape() else { return within.for_each(emit) };
        let (text, offset) = surroundings(text, &within, shape.window, self.span);
        if within.is_empty() || text.len() < shape.gram {
            return;
        }
        let emit = &mut |position| {
            if within.contains(&(offset + position)) {
                emit(offset + position);
            }
        };
        if size_of::<T::Symbol>() == 1 && !self.universal {
            select(shape, &Strided::new(text, shape.gram, self.seed), emit);
        } else {
            select(shape, &Universal::new(text, shape.gram, self.seed), emit);
        }
    }
}
