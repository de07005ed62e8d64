//! Sorts b suffixes in O(n log n + b log b) time, however repetitive the texts.
//!
//! 1. Rank a [`Sample`] of up to b/2 suffixes. Its windows have O(n/b + log n) symbols.
//! 2. Sort the wanted suffixes directly, but by their windows only.
//! 3. Order those with equal windows by the ranks of the sampled suffixes that they hop to.

use alloc::vec::Vec;

use stringology_core::{Symbol, Text};

use crate::direct::{self, Entry, sort_entries};
use crate::ranking::{Ranking, end_of_tie};
use crate::sample::{BrokenPromise, Sample};
use crate::texts::Texts;

/// Ranking one sampled suffix costs about as much as scanning this many symbols, so a denser sample
/// would not pay.
const LEAST_GAP: usize = 64;

/// How many positions may be sampled to sort `suffixes` suffixes. The ranking then takes at most
/// 16.5 bytes a suffix while it is built, and 12.5 bytes a suffix beside the entries.
pub(crate) fn sample_capacity<T: Text>(texts: Texts<'_, T>, suffixes: usize) -> usize {
    (suffixes / 2).min(texts.end() / LEAST_GAP)
}

/// Sorts like [`direct::sort`]. The result is exact, whichever set the sample came from.
pub(crate) fn sort<T: Text>(
    texts: Texts<'_, T>,
    positions: &[usize],
    limit: usize,
    sample: Sample,
) -> Result<Vec<Entry>, BrokenPromise> {
    if limit <= sample.window {
        drop(sample);
        return Ok(direct::sort(texts, positions, limit));
    }
    let ranking = Ranking::new(texts, sample)?;
    let mut entries = direct::sort(texts, positions, ranking.window());
    let mut start = 0;
    while start < entries.len() {
        let end = end_of_tie(&entries, start, ranking.window());
        if end - start > 1 {
            resolve(texts, positions, limit, &ranking, &mut entries[start..end])?;
        }
        start = end;
    }
    Ok(entries)
}

/// Orders suffixes with equal windows and leaves their LCPs in the keys.
fn resolve<T: Text>(
    texts: Texts<'_, T>,
    positions: &[usize],
    limit: usize,
    ranking: &Ranking,
    tie: &mut [Entry],
) -> Result<(), BrokenPromise> {
    T::Symbol::tally(tie.len());
    let before = tie[0].key;
    for entry in &mut *tie {
        (entry.key, entry.spare) = ranking.signature(positions[entry.index as usize])?;
    }
    ranking.sample().check_in_step(tie.iter().map(|entry| entry.key))?;
    let signature = |entry: &Entry| (entry.key, entry.spare);
    sort_entries::<T::Symbol, _>(tie, signature);
    for rank in (1..tie.len()).rev() {
        let common = ranking.common(signature(&tie[rank - 1]), signature(&tie[rank]));
        let common =
            common.unwrap_or_else(|| texts.suffix(positions[tie[rank].index as usize]).len());
        tie[rank].key = common.min(limit) as u64;
    }
    tie[0].key = before;
    Ok(())
}
