//! One task of selecting: which windows it takes, and how their anchors reach the buckets.

use std::ops::Range;

use lcs_runtime::spill::{Dealer, Store};
use lcs_runtime::{mix, prefetch};

use super::selector::{BATCH, Selector};
use super::{AnchorFormat, Holds, Recent, Rule, Sieve, fingerprint};
use crate::round::Pass;
use crate::text::{GramHasher, Joined};
use crate::{Strands, Symbol};

/// The text is taken in slices of this size, so that each can be prefetched while the one before is
/// scanned.
const SLICE_BYTES: usize = 1 << 15;

/// Some windows, given by their starts on the forward strand.
pub(crate) struct Starts<'a> {
    pub(crate) range: Range<usize>,
    /// Only the windows within these ranges of symbols, which are disjoint and in order.
    pub(crate) regions: &'a [Range<usize>],
    /// Whether the windows themselves are meant, or their reverse complements, or both.
    pub(crate) strands: Strands,
}

impl<'a> Starts<'a> {
    /// All windows of this length in `regions`.
    pub(crate) fn new(regions: &'a [Range<usize>], window: usize, strands: Strands) -> Self {
        let start = regions.first().map_or(0, |first| first.start);
        let end = regions.last().map_or(0, |last| (last.end + 1).saturating_sub(window));
        Self { range: start..end.max(start), regions, strands }
    }

    /// Their starts in `text`, with those in the mirror last.
    pub(super) fn ranges<S: Symbol>(
        &self,
        text: &Joined<S>,
        window: usize,
    ) -> impl Iterator<Item = Range<usize>> {
        let Range { start, end } = self.range;
        let first = self.regions.partition_point(|region| region.end <= start);
        let symbols = self.regions[first..]
            .iter()
            .take_while(move |region| region.start < end)
            .map(move |region| region.start.max(start)..region.end.min(end + window - 1))
            .filter(move |symbols| symbols.len() >= window);
        let forward = symbols.clone().take_while(|_| self.strands != Strands::Reverse);
        let mirror = symbols.take_while(|_| self.strands != Strands::Forward);
        forward
            .chain(mirror.map(|symbols| text.reflect(symbols)))
            .map(move |symbols| symbols.start..symbols.end + 1 - window)
    }

    pub(crate) fn count<S: Symbol>(&self, text: &Joined<S>, window: usize) -> usize {
        self.ranges(text, window).map(|range| range.len()).sum()
    }
}

/// Windows to find anchors for.
#[derive(Clone, Copy)]
pub(crate) struct Scan<'a> {
    pub(crate) starts: &'a Starts<'a>,
    pub(crate) rule: Rule,
    pub(crate) yields: Yields<'a>,
}

/// Which anchors a scan passes on.
#[derive(Clone, Copy)]
pub(crate) enum Yields<'a> {
    All,
    /// Those whose hashes fall into class `index`, of `classes` equally likely ones.
    Class {
        index: u64,
        classes: u64,
    },
    /// All of them. The scan also adds its text to the sieve.
    AllAndFills(&'a Sieve),
    /// None. The scan only adds its text to the sieve.
    OnlyFills(&'a Sieve),
    /// Those of the windows that pass the sieve.
    Sifted(&'a Sieve),
}

impl<'a> Scan<'a> {
    pub(crate) fn new(starts: &'a Starts<'a>, rule: Rule) -> Self {
        Self { starts, rule, yields: Yields::All }
    }

    /// Takes ranges of starts until `next` has no more. Returns the number of anchors that it yields.
    pub(super) fn run<S: Symbol>(
        &self,
        pass: &Pass<S>,
        next: &dyn Fn() -> Option<Range<usize>>,
        mut dealer: Dealer<1>,
        mut recent: Option<Recent<S>>,
    ) -> u64 {
        let selector = &mut Selector::new(self.rule, pass.format);
        let hasher = GramHasher::new(self.rule.gram, pass.rule.seed);
        let mut hashes = [0; BATCH];
        let mut count = 0;
        let mut anchor = |symbols: &[S], start: usize| {
            selector.select(symbols, start, &mut |indexes, anchors| {
                hasher.hash_each(symbols, indexes, |index, hash| {
                    hashes[index % BATCH] = hash;
                    prefetch(symbols, indexes[index] + SLICE_BYTES / size_of::<S>());
                });
                let passed = match self.yields {
                    Yields::AllAndFills(sieve) if sieve.holds == Holds::Anchors => {
                        sieve.insert_anchors(&hashes[..anchors.len()]);
                        anchors.len()
                    }
                    Yields::OnlyFills(sieve) => {
                        return sieve.insert_anchors(&hashes[..anchors.len()]);
                    }
                    Yields::Sifted(sieve) if sieve.holds == Holds::Anchors => {
                        sieve.sift_anchors(anchors, &mut hashes)
                    }
                    _ => anchors.len(),
                };
                let anchors = &mut anchors[..passed];
                let kept = recent.as_mut().map_or(anchors.len(), |recent| {
                    recent.sift(symbols, start, anchors, &mut hashes)
                });
                let dealt = match pass.presumes {
                    true => fingerprint::deal(
                        pass,
                        (symbols, start),
                        &anchors[..kept],
                        &hashes,
                        &mut dealer,
                    ),
                    false => self.deal(pass, &anchors[..kept], &hashes, &mut dealer),
                };
                count += dealt + (anchors.len() - kept) as u64;
            });
        };
        let tasks = std::iter::from_fn(next);
        for (start, symbols) in tasks.flat_map(|task| pass.text.fragments(task, self.rule.window)) {
            let mut anchor =
                |range: Range<usize>| anchor(&symbols[range.clone()], start + range.start);
            match self.yields {
                Yields::Sifted(sieve) if sieve.holds == Holds::Grams => {
                    sieve.candidates(symbols, &mut anchor)
                }
                Yields::OnlyFills(sieve) if sieve.holds == Holds::Grams => sieve.insert(symbols),
                _ => slices(symbols, self.rule).for_each(anchor),
            }
            if let Yields::AllAndFills(sieve) = self.yields
                && sieve.holds == Holds::Grams
            {
                sieve.insert(symbols);
            }
        }
        recent.into_iter().for_each(|mut recent| recent.open.close());
        count
    }

    /// Returns how many of the anchors were kept.
    fn deal<S>(
        &self,
        pass: &Pass<S>,
        anchors: &[u64],
        hashes: &[u64],
        dealer: &mut Dealer<1>,
    ) -> u64 {
        let Pass { format, store: &Store { buckets, .. }, .. } = *pass;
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
fn slices<S: Symbol>(text: &[S], rule: Rule) -> impl Iterator<Item = Range<usize>> {
    let len = (SLICE_BYTES / size_of::<S>()).max(64 * rule.window);
    let mut start = 0;
    std::iter::from_fn(move || {
        let last_window = text.len().checked_sub(rule.window).filter(|&last| last >= start)?;
        let last = last_window.min(start + len);
        let end = last + rule.run_at(&text[last..]).map_or(rule.window, |(_, len)| len);
        Some(std::mem::replace(&mut start, end + 1 - rule.window)..end)
    })
}
