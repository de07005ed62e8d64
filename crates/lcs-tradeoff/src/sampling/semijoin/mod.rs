//! A semi-join, for texts with few distinct substrings. Those crowd every sampling table, but
//! equal grams need only one entry in a set.
//!
//! 1. A [preview] on small parts of the texts looks for a gram length at which one text
//!    keeps repeating its own grams, and the other soon leaves them.
//! 2. All grams of the first text go into a Bloom filter. A gram that it lacks lies in no match, so
//!    the second text falls apart into [candidates]. The longest are kept. If the filter fills
//!    up, the first text is taken in pieces.
//! 3. One pass over the first text [confirms](mod@confirm) them. It ends as soon as the best match is
//!    as long as every candidate.
//!
//! It takes O(n) time, in any budget. A poor filter leaves a poor upper bound, never a wrong one.

mod candidates;
mod confirm;
mod gram_set;
mod preview;
mod rolling;
#[cfg(test)]
mod tests;

use crate::Symbol;
use crate::regions::Regions;
use crate::runtime::{Job, Step};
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
    let [indexed, scanned] = if choice.swapped { [regions[1], regions[0]] } else { regions };
    let (mut candidates, _charge) = Candidates::new(job.ledger, job.needed())?;
    let (mut grams, charge) = GramSet::new(job.ledger, choice.grams, choice.gram_len, job.seed)?;
    if choice.grams > MOST_PIECES * grams.capacity {
        return Ok(None);
    }
    let (mut cursor, overlap, mut pieces) = (indexed.cursor(), OVERLAP * job.needed(), 0);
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
    let bound = longest_dropped.max(confirm(job, choice.swapped, indexed, ranges, allowance)?);
    // A match that is longer than the overlap may have been cut short.
    Ok(Some(if pieces == 1 || bound.max(job.best.len) < overlap { bound } else { usize::MAX }))
}
