//! Finds the symbols that no match may touch, as a list of ranges.
//!
//! These are the gaps between documents, unknown letters, separators and masked runs. A corpus hands
//! the ranges to the search. A plain view overwrites them with barriers.

use std::iter;
use std::ops::Range;

use lcs_formats::internal::{BARRIERS, Kind, separators};
use lcs_store::{Result, Spool, Store, Word, by_width, positions};

use crate::Options;
use crate::part::Part;

/// The gaps, unknown letters and masked runs of a part on `side`, as increasing `[start, end]`.
pub(crate) fn unmatchable(options: &Options, side: usize, part: &Part) -> Result<Store> {
    by_width!(part.width, S => find::<S>(options, side, part))
}

fn find<S: Word>(options: &Options, side: usize, part: &Part) -> Result<Store> {
    let banned = match part.scheme.kind {
        Kind::Sequences(_) => vec![S::truncated(BARRIERS[side].into())],
        // Within a row, a separator ends no document.
        Kind::Bytes | Kind::Tokens(_) if !part.has_separators => separators(options),
        _ => Vec::new(),
    };
    if banned.is_empty() && part.gap == 0 && options.mask_runs.is_none() {
        return Ok(Store::default());
    }
    let all: &[S] = part.symbols.items();
    let mut ranges = Ranges { spool: Spool::new(options), open: 0..0 };
    for Range { start, end } in part.documents() {
        let symbols = &all[start..end];
        let mut add = |range: Range<usize>| ranges.add(start + range.start..start + range.end);
        let mut singles = positions(symbols, &banned).peekable();
        for run in options.mask_runs.into_iter().flat_map(|len| runs(symbols, len.get())) {
            while let Some(single) = singles.next_if(|&single| single < run.start) {
                add(single..single + 1)?;
            }
            add(run)?;
        }
        singles.try_for_each(|single| add(single..single + 1))?;
        ranges.add(end..all.len().min(end + part.gap))?;
    }
    ranges.close()?;
    ranges.spool.finish()
}

/// The runs of at least `len` equal symbols. A window of `len` symbols is read from its right end.
/// No run can span two symbols that differ, so an ordinary text is skipped nearly `len` at a time.
fn runs<S: Word>(symbols: &[S], len: usize) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    iter::from_fn(move || {
        loop {
            let window = symbols[start..].get(..len)?;
            let last = window[len - 1];
            if let Some(different) = window.iter().rposition(|&symbol| symbol != last) {
                start += different + 1;
                continue;
            }
            let more = symbols[start + len..].iter().take_while(|&&symbol| symbol == last).count();
            start += len + more;
            return Some(start - len - more..start);
        }
    })
}

/// Joins ranges that touch. Each must begin within or after the one before.
struct Ranges {
    spool: Spool,
    open: Range<usize>,
}

impl Ranges {
    fn add(&mut self, range: Range<usize>) -> Result<()> {
        if range.start > self.open.end {
            self.close()?;
            self.open.start = range.start;
        }
        self.open.end = self.open.end.max(range.end);
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        if self.open.is_empty() {
            Ok(())
        } else {
            self.spool.push([self.open.start, self.open.end])
        }
    }
}
