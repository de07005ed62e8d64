//! Round 1 as a task: which windows it takes, and how their anchors reach the buckets.

use std::ops::Range;

use super::anchor::AnchorFormat;
use super::plan::Plan;
use super::recent::Recent;
use super::rule::Rule;
use super::select::{BATCH, Selector};
use super::sieve::Sieve;
use super::text::Joined;
use crate::Symbol;
use crate::fingerprint::{GramHasher, mix};
use crate::runtime::prefetch;
use crate::spill::Dealer;

/// The text is taken in pieces of this size, so that each can be prefetched while the one before is
/// scanned.
const PIECE_BYTES: usize = 1 << 15;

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

/// Windows to find anchors for.
#[derive(Clone, Copy)]
pub(super) struct Scan<'a> {
    pub(super) starts: &'a [Starts<'a>],
    pub(super) rule: Rule,
    pub(super) yields: Yields<'a>,
}

/// Which anchors a scan passes on.
#[derive(Clone, Copy)]
pub(super) enum Yields<'a> {
    All,
    /// Those whose hashes fall into class `index`, of `classes` equally likely ones.
    Class {
        index: u64,
        classes: u64,
    },
    /// All of them. The scan also adds its text to the sieve.
    AllAndFills(&'a Sieve),
    /// Those of the windows that pass the sieve.
    Sifted(&'a Sieve),
}

impl<'a> Scan<'a> {
    pub(super) fn new(starts: &'a [Starts<'a>], rule: Rule) -> Self {
        Self { starts, rule, yields: Yields::All }
    }

    /// Takes ranges of starts until `next` has no more. Returns the number of anchors that it yields.
    pub(super) fn run<S: Symbol>(
        &self,
        plan: &Plan<S>,
        next: &dyn Fn() -> Option<Range<usize>>,
        mut dealer: Dealer<1>,
        mut recent: Option<Recent<S>>,
    ) -> u64 {
        let selector = &mut Selector::new(self.rule, plan.format);
        let hasher = GramHasher::new(self.rule.gram, plan.seed);
        let (mut hashes, mut count) = ([0; BATCH], 0);
        let mut anchor = |symbols: &[S], start: usize| {
            selector.select(symbols, start, &mut |indexes, anchors| {
                hasher.hash_each(symbols, indexes, |index, hash| {
                    hashes[index % BATCH] = hash;
                    prefetch(symbols, indexes[index] + PIECE_BYTES / size_of::<S>());
                });
                let kept = recent.as_mut().map_or(anchors.len(), |recent| {
                    recent.sift(symbols, start, anchors, &mut hashes)
                });
                let dealt =
                    self.deal(plan.format, plan.buckets, &anchors[..kept], &hashes, &mut dealer);
                count += dealt + (anchors.len() - kept) as u64;
            });
        };
        let tasks = std::iter::from_fn(next);
        for (start, symbols) in tasks.flat_map(|task| plan.text.fragments(task, self.rule.window)) {
            match self.yields {
                Yields::Sifted(sieve) => sieve.candidates(symbols, &mut |range| {
                    anchor(&symbols[range.clone()], start + range.start);
                }),
                _ => pieces(symbols, self.rule)
                    .for_each(|range| anchor(&symbols[range.clone()], start + range.start)),
            }
            if let Yields::AllAndFills(sieve) = self.yields {
                sieve.insert(symbols);
            }
        }
        recent.into_iter().for_each(Recent::finish);
        count
    }

    /// Returns how many of the anchors were kept.
    fn deal(
        &self,
        format: AnchorFormat,
        buckets: usize,
        anchors: &[u64],
        hashes: &[u64],
        dealer: &mut Dealer<1>,
    ) -> u64 {
        let record = |(&anchor, &hash): (&u64, &u64)| {
            (hash as usize & (buckets - 1), [format.with_hash(anchor, hash)])
        };
        let class = match self.yields {
            Yields::Class { index, classes } => Some((index, classes)),
            _ => None,
        };
        if class.is_none() && !format.is_wide() {
            dealer.extend(anchors.iter().zip(hashes).map(record));
            return anchors.len() as u64;
        }
        let mut count = 0;
        for (anchor, hash) in anchors.iter().zip(hashes) {
            if class.is_none_or(|(index, classes)| mix(*hash, 1) % classes == index) {
                let (bucket, [anchor]) = record((anchor, hash));
                if format.is_wide() {
                    dealer.push(bucket, [AnchorFormat::whole_hash(*hash, anchor)]);
                }
                dealer.push(bucket, [anchor]);
                count += 1;
            }
        }
        count
    }
}

/// Ranges of `text` that hold each of its windows once. A run is not cut, since its ends get anchors.
fn pieces<S: Symbol>(text: &[S], rule: Rule) -> impl Iterator<Item = Range<usize>> {
    let (len, mut start) = ((PIECE_BYTES / size_of::<S>()).max(64 * rule.window), 0);
    std::iter::from_fn(move || {
        let last_window = text.len().checked_sub(rule.window).filter(|&last| last >= start)?;
        let last = last_window.min(start + len);
        let end = last + rule.run_at(&text[last..]).map_or(rule.window, |(_, len)| len);
        Some(std::mem::replace(&mut start, end + 1 - rule.window)..end)
    })
}
