//! A semi-join, for texts with few distinct substrings.
//!
//! Take runs of `a` that end in `x`, against runs of `a` that end in `y`. Every gram is frequent,
//! so sampling would mark everything hard. But a *set* of grams needs only one entry for all copies
//! of a gram, and a gram that one text lacks lies in no match. So:
//!
//! 1. A [preview] on small parts of the texts looks for a gram length at which one text keeps
//!    repeating its own grams, and the other soon has one that the first lacks.
//! 2. All grams of the first text go into a Bloom filter, in pieces if it fills up. The second text
//!    is cut at each gram that the filter lacks. Every match lies within one of the parts, the
//!    [candidates], and the longest of those are kept.
//! 3. One pass over the first text [confirms](mod@confirm) them: it finds their longest real match.
//!    It ends as soon as the best match is as long as every candidate.
//!
//! The longest candidate that was dropped or left unconfirmed is an upper bound on any other match.
//! It all takes O(n) time, in any budget. A poor filter leaves a poor upper bound, never a wrong
//! one.

mod candidates;
mod confirm;
mod gram_set;
mod preview;
mod rolling;
#[cfg(test)]
mod tests;

use lcs_runtime::Step;

use crate::Symbol;
use crate::job::Job;
use crate::regions::Regions;
use candidates::Candidates;
use confirm::confirm;
use gram_set::GramSet;
pub(super) use preview::Effort;

/// With less, the filter holds too few grams.
const FEWEST_BYTES: usize = 8 << 10;
/// Each piece of the first text costs a pass over the second.
const MOST_PIECES: usize = 32;
/// Pieces overlap by this many times the length needed.
const OVERLAP: usize = 4;
/// Confirming may read this many times the length of the input.
const MOST_PASSES: usize = 2;

/// Improves the best match within `regions`. Returns a length that no better one there exceeds,
/// or `None` if the preview advised against trying.
pub(super) fn upper_bound<S: Symbol>(
    job: &mut Job<S>,
    regions: [Regions<S>; 2],
    effort: Effort,
) -> Step<Option<usize>> {
    if job.ledger.available() < FEWEST_BYTES {
        return Ok(None);
    }
    let Some(choice) = preview::choose(job, regions, effort)? else { return Ok(None) };
    let [indexed, scanned] = choice.order.of_pair(regions);
    let (mut candidates, _charge) = Candidates::new(job.ledger, job.needed())?;
    let (mut grams, charge) = GramSet::new(job.ledger, choice.grams, choice.gram_len, job.seed)?;
    if choice.grams > MOST_PIECES * grams.capacity {
        return Ok(None);
    }
    let mut cursor = indexed.cursor();
    let overlap = OVERLAP * job.needed();
    let mut pieces = 0;
    while !cursor.is_done() {
        if pieces == MOST_PIECES {
            return Ok(Some(usize::MAX));
        }
        grams.fill(job, &mut cursor)?;
        if let Some(shared) = { cursor }.next(overlap) {
            grams.add(indexed.text, &shared);
        }
        candidates.collect(job, &grams, scanned)?;
        job.statistics.pieces += u64::from(pieces > 0);
        pieces += 1;
    }
    drop((grams, charge));
    job.statistics.samples += (indexed.len() + pieces * scanned.len()) as u64;

    let (ranges, longest_dropped) = candidates.longest_first();
    let allowance = MOST_PASSES * (indexed.len() + scanned.len());
    let bound = longest_dropped.max(confirm(job, choice.order, indexed, ranges, allowance)?);
    // A match that is longer than the overlap may lie across two pieces, and then seems shorter
    // than it is. It would still seem as long as the overlap, so a bound below that holds.
    Ok(Some(if pieces == 1 || bound.max(job.best.len) < overlap { bound } else { usize::MAX }))
}
