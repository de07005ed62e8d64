//! Confirming with [carried](crate::carry) text.
//!
//! The links of a long copy follow each other on one diagonal. They are joined into a *claim*, so
//! that the copy is carried once, and not once for each anchor:
//!
//! ```text
//! links     ────┼────
//!              ────┼────
//!                    ────┼────
//! claim     ──────────────────
//! ```
//!
//! A claim goes to its source, picks up the text there, and goes on to its target to be compared.
//! It skips that detour if settling has compared the text, or if the source is near the target.

use std::sync::atomic::Ordering::Relaxed;

use lcs_runtime::spill::{Buckets, Chain, Dealer, Memory, Parcel, Reading, drain_in_order};
use lcs_runtime::{GOLDEN_RATIO, slot};
use stringology_core::as_bytes;

use super::OpenSpan;
use super::stretches::Diagonal;
use crate::Symbol;
use crate::round::{Pass, Step};
use crate::settle::link::{self, Link, PRESUMED};
use crate::text::{Widths, agree_ahead, agree_behind, as_symbols};

/// So many diagonals can be followed side by side.
const OPEN_CLAIMS: usize = 64;
/// A claim may grow to this many windows, or more. Each cut carries up to two windows twice.
const WINDOWS_PER_CLAIM: usize = 8;

/// A range of one extent of the targets, whose windows may equal those from `source` on.
#[derive(Clone, Copy)]
struct Claim {
    start: usize,
    end: usize,
    source: usize,
    /// Whether all of them are known to be equal.
    is_compared: bool,
    /// The start and the end of the part that fingerprints have shown to be equal, or else zeros.
    presumed: (usize, usize),
}

/// Stands in a record for the presumed part of a claim that is compared.
const COMPARED: u64 = u64::MAX;

impl Claim {
    /// For the windows of `link` that the pass reports.
    fn new<S: Symbol>(pass: &Pass<S>, link: Link) -> Option<Self> {
        let Pass { text, rule, targets, .. } = pass;
        let (target, source, equal) = link::unpack(link);
        let Widths { left, right } = if equal == PRESUMED {
            pass.fingerprinted()
        } else if equal.is_empty() {
            let (own, copy) = (text.extent(target).range, text.extent(source).range);
            let left = rule.slack().min(target - own.start).min(source - copy.start);
            Widths { left, right: rule.window.min(own.end - target).min(copy.end - source) }
        } else {
            Widths { left: equal.end - 1, right: rule.window - equal.start }
        };
        let start = (target - left).max(targets.start);
        let end = (target + right).min(targets.end - 1 + rule.window);
        let (source, is_compared) = (source + start - target, !equal.is_empty());
        let presumed = if equal == PRESUMED { (start, end) } else { (0, 0) };
        (start + rule.window <= end).then_some(Self { start, end, source, is_compared, presumed })
    }

    fn diagonal(self) -> (usize, bool) {
        (self.source.wrapping_sub(self.start), self.is_compared)
    }

    /// One claim for both, if they overlap on one diagonal and it has at `most` so many symbols.
    #[inline(always)]
    fn joined(self, other: Self, most: usize) -> Option<Self> {
        let union = |(start, end): (usize, usize), (other_start, other_end)| {
            (start < other_end && other_start < end)
                .then(|| (start.min(other_start), end.max(other_end)))
        };
        // Claims that overlap lie in the same extents.
        let (start, end) = union((self.start, self.end), (other.start, other.end))?;
        let presumed = match (self.presumed, other.presumed) {
            ((_, 0), only) | (only, (_, 0)) => only,
            (x, y) => union(x, y)?,
        };
        let joined = Self { start, end, source: self.source.min(other.source), presumed, ..self };
        (self.diagonal() == other.diagonal() && end - start <= most).then_some(joined)
    }

    /// The start comes first, as the key.
    fn pack(self) -> [u64; 4] {
        let [from, to] =
            [self.presumed.0, self.presumed.1].map(|at| at.saturating_sub(self.start) as u64);
        let presumed = if self.is_compared { COMPARED } else { from << 32 | to };
        [self.start as u64, self.end as u64, self.source as u64, presumed]
    }
}

/// Sends a packed claim to its target, with the text of its source if that is needed.
fn send<S: Symbol>(pass: &Pass<S>, head: [u64; 4], copy: &[S], dealer: &mut Dealer<1>) {
    S::tally(copy.len() + 1);
    S::touch(copy, copy.len());
    if let Some(bucket) = pass.links.bucket(head[0] as usize) {
        dealer.send(bucket, Parcel { head, body: as_bytes(copy) });
    }
}

impl<S: Symbol> Pass<'_, S> {
    /// Sends each of the `requests` on to its target, with the text of its source.
    pub(crate) fn fetch_sources(&self, memory: &mut Memory, requests: &Buckets, claims: &Buckets) {
        let Self { text, store, .. } = *self;
        self.on_buckets(Step::FetchSources, memory, requests, &|next, blocks, area| {
            let dealer = &mut Dealer::new(store, claims, blocks);
            while let Some(requests) = next() {
                drain_in_order(store, requests, area, &mut |requests: &[[u64; 4]]| {
                    for &[source, end, start, presumed] in
                        requests.iter().take_while(|_| store.goes_on())
                    {
                        let copy = &text.around(source as usize).1[..(end - start) as usize];
                        send(self, [start, end, source, presumed], copy, dealer);
                    }
                });
            }
        });
    }

    pub(crate) fn confirm_claims(&self, memory: &mut Memory, claims: &Buckets) {
        let store = self.store;
        self.on_buckets(Step::Confirm, memory, claims, &|next, blocks, area| {
            let open = &mut OpenSpan::new(self, blocks);
            let mut confirm = |claims: Chain, _, area: &mut [u64]| {
                store.unpack(&claims.into(), Reading::Frees, area, &mut |claim| {
                    compare(claim, open)
                });
                open.close();
            };
            while let Some(claims) = next() {
                // Claims need no order among those whose targets stay in memory together.
                if self.links.width() <= self.near {
                    confirm(claims, None, area);
                } else {
                    store.divide(claims, (0, self.near as u64), area, &mut confirm);
                }
            }
        });
    }

    /// Joins links into claims, without reading the text. Those that need their source become
    /// `requests`, and have at `most` so many symbols.
    pub(crate) fn route(
        &self,
        memory: &mut Memory,
        links: &Buckets,
        most: usize,
        requests: &Buckets,
        claims: &Buckets,
    ) {
        let Self { store, rule, .. } = *self;
        // With a quarter of a block at most, claims leave little of each block empty.
        let quarter = store.block_words * size_of::<u64>() / 4 / size_of::<S>();
        let most = most.min(quarter.max(rule.window.saturating_mul(WINDOWS_PER_CLAIM)));
        self.on_buckets(Step::Route, memory, links, &|next, blocks, area| {
            let (more_blocks, area) = store.split_off_blocks(area);
            let mut requests = Dealer::new(store, requests, blocks);
            let mut claims = Dealer::new(store, claims, more_blocks);
            let mut close = |claim: Claim| {
                let head @ [start, end, source, presumed] = claim.pack();
                if claim.is_compared || claim.source.abs_diff(claim.start) <= self.near {
                    send(self, head, &[], &mut claims);
                } else if let Some(bucket) = self.requests.bucket(claim.source) {
                    requests.push(bucket, [source, end, start, presumed]);
                }
            };
            let mut open = [None; OPEN_CLAIMS];
            while let Some(links) = next() {
                drain_in_order(store, links, area, &mut |links| {
                    S::tally(links.len());
                    for claim in links.iter().filter_map(|&link| Claim::new(self, link)) {
                        join(&mut open, claim, most).map(&mut close);
                    }
                });
            }
            open.into_iter().flatten().for_each(close);
        });
    }
}

/// Adds `new` to the open claim on its diagonal, or else returns the claim that it replaces.
#[inline(always)]
fn join(open: &mut [Option<Claim>], new: Claim, most: usize) -> Option<Claim> {
    let (diagonal, is_compared) = new.diagonal();
    let hash = ((diagonal as u64) << 1 | u64::from(is_compared)).wrapping_mul(GOLDEN_RATIO);
    let old = &mut open[slot(hash, OPEN_CLAIMS)];
    let joined = old.and_then(|old| old.joined(new, most));
    old.replace(joined.unwrap_or(new)).filter(|_| joined.is_none())
}

/// Adds a span for each range of a claim in which the windows are equal. That takes time linear in
/// the claim's length.
fn compare<S: Symbol>(Parcel { head, body }: Parcel, open: &mut OpenSpan<S>) {
    let pass @ Pass { text, rule, .. } = open.pass;
    let ([start, end, source, _], [.., presumed]) = (head.map(|word| word as usize), head);
    let diagonal = Diagonal::new(pass, start, source);
    if presumed == COMPARED {
        return diagonal.span(pass, start..end).into_iter().for_each(|span| open.add(span));
    }
    let own = &text.around(start).1[..end - start];
    let copy = if body.is_empty() { &text.around(source).1[..own.len()] } else { as_symbols(body) };
    let (from, to) = ((presumed >> 32) as usize, presumed as u32 as usize);
    if from < to && agree_ahead(&own[from..], &copy[from..], to - from) < to - from {
        pass.findings.has_collision.store(true, Relaxed);
    }
    let mut first = 0;
    while first + rule.window <= own.len() {
        // Comparing a window from its end rules out the most windows with one mismatch.
        let last = first + rule.window;
        let behind = agree_behind(&own[..last], &copy[..last], rule.window);
        let ahead = agree_ahead(&own[last..], &copy[last..], usize::MAX);
        let equal = start + last - behind..start + last + ahead;
        diagonal.span(pass, equal).into_iter().for_each(|span| open.add(span));
        first = last + ahead + 1;
    }
}
