//! Round 1 as a task: which windows it takes, and how their anchors reach the buckets.

use std::ops::Range;

use super::anchor::AnchorFormat;
use super::plan::Plan;
use super::select::{Anchors, Rule, Selector};
use super::text::Joined;
use crate::Symbol;
use crate::fingerprint::{GramHasher, mix};
use crate::runtime::prefetch;
use crate::sampling::Filter;
use crate::spill::Dealer;

/// How far ahead of a scan that skips through the text it is loaded.
const PREFETCHED_BYTES: usize = 2048;

/// Some windows, given by their starts on the forward strand.
#[derive(Clone)]
pub(super) struct Starts<'a> {
    pub(super) range: Range<usize>,
    /// Only the windows within these ranges of symbols, which are disjoint and in order.
    pub(super) regions: &'a [Range<usize>],
    /// Whether it is their reverse complements that are meant.
    pub(super) in_mirror: bool,
}

impl Starts<'_> {
    pub(super) fn ranges<S: Symbol>(
        &self,
        text: &Joined<S>,
        window: usize,
    ) -> impl Iterator<Item = Range<usize>> {
        let first = self.regions.partition_point(|region| region.end <= self.range.start);
        let regions =
            self.regions[first..].iter().take_while(|region| region.start < self.range.end);
        regions.filter_map(move |region| {
            let (start, end) =
                (region.start.max(self.range.start), region.end.min(self.range.end + window - 1));
            let symbols = (start + window <= end).then_some(start..end)?;
            let symbols = if self.in_mirror { text.reflect(symbols) } else { symbols };
            Some(symbols.start..symbols.end + 1 - window)
        })
    }
}

/// How many windows there are in all.
pub(super) fn count<S: Symbol>(starts: &[Starts], text: &Joined<S>, window: usize) -> usize {
    starts.iter().flat_map(|starts| starts.ranges(text, window)).map(|range| range.len()).sum()
}

/// Windows to find anchors for, and which of those to keep.
#[derive(Clone, Copy)]
pub(super) struct Scan<'a> {
    pub(super) starts: &'a [Starts<'a>],
    pub(super) rule: Rule,
    pub(super) only: Only<'a>,
    /// Takes the grams that are kept.
    pub(super) fills: Option<&'a Filter>,
    /// False if the scan only fills the filter.
    pub(super) deals: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Only<'a> {
    All,
    In(&'a Filter),
    /// One of several equal shares of the hashes.
    Class {
        index: u64,
        classes: u64,
    },
}

impl<'a> Scan<'a> {
    pub(super) fn new(starts: &'a [Starts<'a>], rule: Rule) -> Self {
        Self { starts, rule, only: Only::All, fills: None, deals: true }
    }

    /// Takes ranges of starts until `next` has no more. Returns the number of anchors dealt.
    pub(super) fn run<S: Symbol>(
        &self,
        plan: &Plan<S>,
        next: &dyn Fn() -> Option<Range<usize>>,
        mut dealer: Dealer<1>,
    ) -> u64 {
        let Plan { text, seed, format, buckets, .. } = *plan;
        let (mut selector, hasher) =
            (Selector::new(self.rule), GramHasher::new(self.rule.gram, seed));
        let (mut hashes, mut kept, mut count) = ([0; Selector::BATCH], [0; Selector::BATCH], 0);
        while let Some(starts) = next() {
            selector.select(text, starts, &mut |Anchors { symbols, start, indexes, offsets }| {
                hasher.hash_each(symbols, indexes, |index, hash| {
                    hashes[index % Selector::BATCH] = hash;
                    prefetch(symbols, indexes[index] + PREFETCHED_BYTES / size_of::<S>());
                });
                let hashes = &hashes[..indexes.len()];
                let anchor = move |index: usize| {
                    let anchor = format.pack(hashes[index], start + indexes[index], offsets[index]);
                    (hashes[index] as usize & (buckets - 1), [anchor])
                };
                let kept = match (self.only, self.fills) {
                    (Only::All, None) if !format.is_wide() => {
                        count += hashes.len() as u64;
                        return dealer.extend((0..hashes.len()).map(anchor));
                    }
                    (Only::All, _) => indexes_of(hashes, &mut kept, |_| true),
                    (Only::In(filter), _) => {
                        indexes_of(hashes, &mut kept, |hash| filter.may_contain(hash))
                    }
                    (Only::Class { index, classes }, _) => {
                        indexes_of(hashes, &mut kept, |hash| mix(hash, 1) % classes == index)
                    }
                };
                if let Some(filter) = self.fills {
                    kept.iter().for_each(|&index| filter.insert(hashes[index]));
                }
                if self.deals {
                    count += kept.len() as u64;
                    for &index in kept {
                        let (bucket, [anchor]) = anchor(index);
                        if format.is_wide() {
                            dealer.push(bucket, [AnchorFormat::whole_hash(hashes[index], anchor)]);
                        }
                        dealer.push(bucket, [anchor]);
                    }
                }
            });
        }
        count
    }
}

/// The indexes of the hashes that pass `test`, found without branching on it.
#[inline(always)]
fn indexes_of<'a>(
    hashes: &[u64],
    indexes: &'a mut [usize; Selector::BATCH],
    test: impl Fn(u64) -> bool,
) -> &'a [usize] {
    let mut len = 0;
    for (index, &hash) in hashes.iter().enumerate() {
        indexes[len % Selector::BATCH] = index;
        len += usize::from(test(hash));
    }
    &indexes[..len]
}
