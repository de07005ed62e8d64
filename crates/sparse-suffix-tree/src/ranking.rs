//! The ranks and LCPs of the sampled suffixes: the core of the bounded sort and of LCE queries.
//!
//! Ben-Nun, Golan, Kociumaka and Kraus need this for their theorem on the longest common anchored
//! substring, and cite the sparse suffix tree of Birenzwige, Golan and Porat for it. The steps here
//! are simpler than that construction, and take O(n log n) time for a sample of O(n / log n)
//! positions. [`crate::sample`] explains windows and hops.
//!
//! 1. Sort the sampled suffixes directly, by their windows only. That reads O(n) symbols.
//! 2. Break the ties by prefix doubling. Tied suffixes are ordered by the ranks of the suffixes one
//!    hop ahead, then two hops ahead, then four, and so on.
//! 3. Find the LCPs of neighbours in that order, as Kasai et al. do for a full suffix array.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use stringology_core::{Symbol, Text};

use crate::direct::{self, Entry, sort_entries};
use crate::range_min::RangeMin;
use crate::sample::{BrokenPromise, Hop, Sample};
use crate::texts::Texts;

/// Marks a suffix that has no hop left.
const NOWHERE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Ranking {
    sample: Sample,
    ranks: Vec<u32>,
    lcps: RangeMin<usize>,
}

impl Ranking {
    /// The peak heap of [`new`](Self::new) for each unit of the sample's capacity: a position, an
    /// entry, a rank, a jump and the directory. At most 25 of these bytes stay in use.
    pub(crate) const PEAK_BYTES: usize = 8 + 16 + 4 + 4 + 1;

    /// The heap that does not depend on the capacity.
    pub(crate) const FIXED_BYTES: usize = 8;

    pub(crate) fn new<T: Text>(texts: Texts<'_, T>, sample: Sample) -> Result<Self, BrokenPromise> {
        let mut entries = direct::sort(texts, sample.positions(), sample.window);
        let ranks = break_ties(texts, &sample, &mut entries)?;
        let order: Vec<u32> = entries.iter().map(|entry| entry.index).collect();
        drop(entries);
        let lcps = neighbour_lcps(texts, &sample, &ranks, &order)?;
        drop(order);
        Ok(Self { sample, ranks, lcps: RangeMin::new(lcps) })
    }

    /// Suffixes must agree on this many symbols before their [`signature`](Self::signature)s
    /// can be compared.
    pub(crate) fn window(&self) -> usize {
        self.sample.window
    }

    /// A key that orders the suffix at `position` among those with the same whole window.
    pub(crate) fn signature(&self, position: usize) -> Result<(u64, u32), BrokenPromise> {
        let hop = self.sample.hop(position)?;
        Ok((hop.key, self.ranks[hop.target]))
    }

    pub(crate) fn sample(&self) -> &Sample {
        &self.sample
    }

    /// The LCP of two suffixes with the same window, or `None` if they are one suffix.
    pub(crate) fn common(&self, a: (u64, u32), b: (u64, u32)) -> Option<usize> {
        let distance = Hop::distance(a.0).min(Hop::distance(b.0));
        if a.0 != b.0 {
            return Some(distance);
        }
        let (low, high) = (a.1.min(b.1) as usize, a.1.max(b.1) as usize);
        (low < high).then(|| distance + self.lcps.min(low + 1..high + 1))
    }
}

/// The end of the group of entries, from `start` on, that share `window` symbols. Each entry's key
/// must hold its LCP with the entry before.
pub(crate) fn end_of_tie(entries: &[Entry], start: usize, window: usize) -> usize {
    let tied = entries[start + 1..].iter().take_while(|entry| entry.key >= window as u64);
    start + 1 + tied.count()
}

/// Finishes the order of entries that are sorted by window, and returns the rank of each sample.
/// Equal suffixes come in the order of their texts.
fn break_ties<T: Text>(
    texts: Texts<'_, T>,
    sample: &Sample,
    entries: &mut [Entry],
) -> Result<Vec<u32>, BrokenPromise> {
    let positions = sample.positions();
    let suffix_len = |entry: &Entry| texts.suffix(positions[entry.index as usize]).len();
    let (mut ranks, mut jumps) = (vec![0; entries.len()], vec![NOWHERE; entries.len()]);
    let (mut start, mut tied) = (0, false);
    while start < entries.len() {
        // Suffixes shorter than a window tie only if they are equal.
        let len = suffix_len(&entries[start]).min(sample.window);
        let equal =
            |entry: &&Entry| entry.key == len as u64 && suffix_len(entry).min(sample.window) == len;
        let end = start + 1 + entries[start + 1..].iter().take_while(equal).count();
        let group = &mut entries[start..end];
        if len == sample.window && group.len() > 1 {
            for entry in &mut *group {
                let hop = sample.hop(positions[entry.index as usize])?;
                (entry.key, jumps[entry.index as usize]) = (hop.key, hop.target as u32);
            }
            sample.check_in_step(group.iter().map(|entry| entry.key))?;
        } else {
            group.iter_mut().for_each(|entry| entry.key = entry.index.into());
        }
        tied |= refine::<T::Symbol>(entries, start..end, &mut ranks);
        start = end;
    }

    // A jump is a series of hops. Suffixes that are still tied are equal up to the targets of their
    // jumps, so the ranks of those targets refine their order. Each round doubles the jumps.
    while tied {
        T::Symbol::tally(entries.len());
        (start, tied) = (0, false);
        while start < entries.len() {
            let end = entries[start].spare as usize;
            if end - start > 1 {
                for entry in &mut entries[start..end] {
                    entry.key = ranks[jumps[entry.index as usize] as usize].into();
                }
                tied |= refine::<T::Symbol>(entries, start..end, &mut ranks);
            }
            start = end;
        }
        // Jumps lead forward, so this reads only those that are not yet doubled.
        for index in 0..jumps.len() {
            jumps[index] = jumps.get(jumps[index] as usize).copied().unwrap_or(NOWHERE);
        }
    }
    Ok(ranks)
}

/// Splits a group by its keys and tells whether ties remain. The members of each new group get the
/// group's start as their rank, and its first member stores the group's end in `spare`.
fn refine<S: Symbol>(entries: &mut [Entry], group: Range<usize>, ranks: &mut [u32]) -> bool {
    let (mut start, mut tied) = (group.start, false);
    let group = &mut entries[group];
    sort_entries::<S, _>(group, |entry| entry.key);
    for tie in group.chunk_by_mut(|a, b| a.key == b.key) {
        for entry in &*tie {
            ranks[entry.index as usize] = start as u32;
        }
        start += tie.len();
        tie[0].spare = start as u32;
        tied |= tie.len() > 1;
    }
    tied
}

/// The LCP of each rank with the rank before.
///
/// As in Kasai's algorithm, the suffixes are taken in text order. Suppose that the suffix at `p`
/// matches its predecessor in the order, at `q`, for `m` symbols. If `p + d` is sampled and lies
/// well inside that match, then `q + d` is sampled too. It sorts before `p + d` and shares `m - d`
/// symbols with it, so those need not be compared again.
fn neighbour_lcps<T: Text>(
    texts: Texts<'_, T>,
    sample: &Sample,
    ranks: &[u32],
    order: &[u32],
) -> Result<Vec<usize>, BrokenPromise> {
    let positions = sample.positions();
    let predecessor = |rank: usize| positions[order[rank - 1] as usize];
    let mut lcps = vec![0; positions.len()];
    // The match that reaches furthest among the first `earlier` samples: where it ends, and where
    // its other copy ends.
    let (mut earlier, mut match_end, mut copy_end) = (0, 0, 0);
    for (index, &position) in positions.iter().enumerate() {
        while earlier < index && position - positions[earlier] >= sample.behind {
            let rank = ranks[earlier] as usize;
            if rank > 0 && positions[earlier] + lcps[rank] > match_end {
                match_end = positions[earlier] + lcps[rank];
                copy_end = predecessor(rank) + lcps[rank];
            }
            earlier += 1;
        }
        let rank = ranks[index] as usize;
        if rank == 0 {
            continue;
        }
        let known = Some(match_end.saturating_sub(position)).filter(|&len| len >= sample.ahead);
        let known = known.unwrap_or(0);
        if known > 0 && !sample.contains(copy_end - known) {
            return Err(BrokenPromise);
        }
        let rest = |position| texts.suffix(position).suffix(known);
        lcps[rank] = known + rest(position).common_prefix(rest(predecessor(rank)));
    }
    Ok(lcps)
}

#[cfg(test)]
mod tests {
    use super::{Sample, break_ties, direct};
    use crate::texts::Layout;

    #[test]
    fn equal_windows_must_be_sampled_alike() {
        let texts = [&[0u8; 100][..]];
        let layout = Layout::new(&texts, 0);
        let ranks = |extra: Option<usize>| {
            let mut positions = alloc::vec::Vec::from_iter((0..=100).step_by(4).chain(extra));
            positions.sort_unstable();
            let sample = Sample::by_hand(positions);
            let mut entries = direct::sort(layout.of(&texts), sample.positions(), sample.window);
            break_ties(layout.of(&texts), &sample, &mut entries)
        };
        assert!(ranks(None).unwrap().into_iter().eq((0..26).rev()));
        assert!(ranks(Some(6)).is_err());
    }
}
