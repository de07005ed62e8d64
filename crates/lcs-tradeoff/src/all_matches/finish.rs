//! Finds where each match ends, and hands it to the caller.
//!
//! Reading every match to its end would cost the sum of their lengths. Two runs of n equal symbols
//! have about 2n maximal matches, so that sum can be quadratic. Two shortcuts avoid it:
//!
//! - The latest run of each text is remembered. A match within both goes on until either run ends.
//! - If long matches have still cost as much as an index for longest common extensions would, that
//!   index is built, and answers the rest.

use std::ops::{ControlFlow, Range};

use lcs_runtime::{Charge, Halt, Ledger, Step};
use sparse_suffix_tree::{LceIndex, Sorter};
use stringology_core::shortest_period;

use crate::costs::COMPARISONS_PER_INDEXED_SYMBOL;
use crate::extension::Texts;
use crate::job::Job;
use crate::order::Order;
use crate::{Match, Symbol};

/// Shorter extensions are simply read.
const LONG: usize = 512;

/// The caller's receiver of matches.
pub(super) type Visit<'v> = &'v mut dyn FnMut(Match) -> ControlFlow<()>;

/// A maximal range with a period of at most half of [`LONG`].
#[derive(Clone, Default)]
struct KnownRun {
    range: Range<usize>,
    period: usize,
}

pub(super) struct Finisher<'a, 'v, S: Symbol> {
    texts: Texts<'a, S>,
    order: Order,
    visit: Visit<'v>,
    /// Counts the matches reported. Each time it wraps to 0, the caller gets a progress report.
    reported: u8,
    runs: [KnownRun; 2],
    symbols_read: usize,
    /// What the index may take; 0 once it has been tried.
    index_bytes: usize,
    index: Option<(LceIndex<&'a [S]>, Charge<'a>)>,
    ledger: &'a Ledger,
    seed: u64,
}

impl<'a, 'v, S: Symbol> Finisher<'a, 'v, S> {
    /// Matches will arrive with their texts in `order`.
    pub(super) fn new(
        job: &Job<'a, S>,
        order: Order,
        index_bytes: usize,
        visit: Visit<'v>,
    ) -> Self {
        let texts = order.of_texts(job.texts);
        // A denser index than a byte for each symbol answers no faster.
        let index_bytes = index_bytes.min(texts.total_len());
        Self {
            texts,
            order,
            visit,
            reported: 0,
            runs: Default::default(),
            symbols_read: 0,
            index_bytes,
            index: None,
            ledger: job.ledger,
            seed: job.seed,
        }
    }

    /// Reports the match that starts with `prefix`, and returns its length.
    pub(super) fn extend_and_report(&mut self, job: &mut Job<S>, prefix: Match) -> Step<usize> {
        let len = prefix.len + self.extension(prefix.a_range().end, prefix.b_range().end);
        let found = self.order.of_match(Match { len, ..prefix });
        job.best.improve(found);
        self.reported = self.reported.wrapping_add(1);
        if self.reported == 0 {
            job.heartbeat()?;
        }
        if (self.visit)(found).is_break() { Err(Halt::Cancelled) } else { Ok(len) }
    }

    /// How many symbols agree from `x` and `y` on.
    fn extension(&mut self, x: usize, y: usize) -> usize {
        let mut len = self.texts.right(x, y, LONG);
        if len < LONG {
            return len;
        }
        if self.index.is_none() && self.shared_run_len(x, y).is_none() {
            self.remember_runs(x, y);
        }
        len = self.shared_run_len(x, y).unwrap_or(len);
        let (x, y) = (x + len, y + len);
        if self.texts.right(x, y, 1) == 0 {
            return len;
        }
        if let Some((index, _)) = &self.index {
            return len + index.common_prefix(x, self.texts.a.len() + 1 + y);
        }
        let rest = self.texts.right(x, y, usize::MAX);
        self.count_reads(rest);
        len + rest
    }

    /// How far the known runs go on together from `x` and `y`, whose next [`LONG`] symbols agree.
    fn shared_run_len(&self, x: usize, y: usize) -> Option<usize> {
        let [in_a, in_b] = &self.runs;
        let shared =
            in_a.period == in_b.period && in_a.range.contains(&x) && in_b.range.contains(&y);
        shared.then(|| (in_a.range.end - x).min(in_b.range.end - y))
    }

    fn remember_runs(&mut self, x: usize, y: usize) {
        let Some(period) = shortest_period(&self.texts.a[x..x + LONG]) else { return };
        for (side, (text, start)) in [(self.texts.a, x), (self.texts.b, y)].into_iter().enumerate()
        {
            if self.runs[side].period != period || !self.runs[side].range.contains(&start) {
                let shifted = Texts { a: text, b: text };
                let left = shifted.left(start, start + period, usize::MAX);
                let right = shifted.right(start, start + period, usize::MAX);
                self.runs[side] = KnownRun { range: start - left..start + period + right, period };
                self.count_reads(left + right);
            }
        }
    }

    /// Builds the index once the symbols read have cost as much as it will.
    fn count_reads(&mut self, symbols: usize) {
        self.symbols_read = self.symbols_read.saturating_add(symbols);
        if self.index_bytes > 0
            && self.symbols_read / COMPARISONS_PER_INDEXED_SYMBOL > self.texts.total_len()
        {
            let bytes = std::mem::take(&mut self.index_bytes);
            let charge = self.ledger.charge(bytes);
            let index = LceIndex::within_bytes(
                &[self.texts.a, self.texts.b],
                bytes,
                Sorter::las_vegas(self.seed),
            );
            self.index = index.map(|index| (index, charge));
        }
    }
}
