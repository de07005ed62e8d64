//! A sample of the texts' positions, through which any two suffixes with a long enough common prefix
//! can be compared.
//!
//! The sample consists of a partitioning set and the ends of long runs. The first
//! [`window`](Sample::window) symbols of a suffix are its *window*:
//!
//! ```text
//! suffix a   |-- behind --|------ middle --x---|-- ahead --|. . .
//! suffix b   |-- behind --|------ middle --x---|-- ahead --|. . .     x: sampled
//! ```
//!
//! Whether a position in the middle is sampled depends only on the window. So suffixes with equal
//! windows can each *hop* forward to a sampled suffix, in one of two ways:
//!
//! - If the middle holds a sampled position, they all hop to the first one. It is at the same offset
//!   in each, so they sort as the suffixes that they land on.
//! - If it holds none, it lies in a run, with the same period and phase in each. They hop to the
//!   ends of their runs. If one run ends sooner, that is where the suffixes differ.
//!
//! A caller's set may break these promises. So they are checked wherever they are relied on, and a
//! failed check is a [`BrokenPromise`].

use alloc::vec::Vec;

use partitioning_sets::{Deterministic, LasVegas, PartitioningSet};
use stringology_core::{Symbol, Text, runs};

use crate::texts::Texts;

/// Samples per cell of the directory, on average.
const PER_CELL: usize = 4;

#[derive(Clone, Copy, Debug)]
struct RunEnd {
    position: usize,
    /// Where the run starts.
    start: usize,
    /// Whether the symbol after the run is greater than the one that would continue it.
    rises: bool,
}

/// The partitioning set sampled equal windows differently, or left a long gap outside any run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BrokenPromise;

/// Why a [`BrokenPromise`] cannot come from [`Sample::new`].
pub(crate) const BUILT_IN: &str = "the built-in sets keep their promises with every seed";

/// The way from a suffix to a sampled one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hop {
    /// Orders suffixes with equal windows. Equal keys mean equal text up to the targets.
    ///
    /// It is the distance to the target. If that is the end of a run after which the text rises,
    /// the bits are inverted: such a suffix is greater than any whose run goes on.
    pub(crate) key: u64,
    /// The index of the sampled suffix.
    pub(crate) target: usize,
}

impl Hop {
    /// The symbols that a hop with this key passes over. Two suffixes with equal windows and
    /// different keys share exactly the lesser number.
    pub(crate) fn distance(key: u64) -> usize {
        key.min(!key) as usize
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Sample {
    positions: Vec<usize>,
    run_ends: Vec<RunEnd>,
    /// For each multiple of `cell_len`, the number of samples before it. It narrows the search for
    /// a position to a few samples.
    directory: Vec<u32>,
    cell_len: usize,
    /// Whether `p` is sampled depends only on the text in `p - behind..p + ahead`.
    pub(crate) behind: usize,
    pub(crate) ahead: usize,
    /// The length of a window. It has `behind` and `ahead` symbols around its middle.
    pub(crate) window: usize,
}

impl Sample {
    /// Samples densely, but with at most `capacity` positions, where the end of a run counts
    /// twice. Windows have O(n / `capacity`) symbols. Without a seed the set is deterministic.
    pub(crate) fn new<T: Text>(texts: Texts<'_, T>, capacity: usize, seed: Option<u64>) -> Self {
        let sample = match seed {
            Some(seed) => Self::fit(texts, capacity, |span, attempt| {
                (0..attempt).fold(LasVegas::for_span(span, seed), |set, _| set.reseeded())
            }),
            None => Self::fit(texts, capacity, |span, _| Deterministic::for_span(span)),
        };
        sample.unwrap_or_else(|| Self::blank(0, 0, usize::MAX))
    }

    /// Starts from the span at which the set should fit, and widens it until the set does.
    /// `set_for` gets the span and the number of sets that have proved too large. Returns `None`
    /// if the window outgrows the texts first.
    pub(crate) fn fit<T: Text, P: PartitioningSet>(
        texts: Texts<'_, T>,
        capacity: usize,
        set_for: impl Fn(usize, usize) -> P,
    ) -> Option<Self> {
        let capacity = capacity.min(u32::MAX as usize - 1);
        let longest = texts.iter().map(|(_, text)| text.len()).max().unwrap_or(0);
        let (mut span, mut attempt) = ((texts.end() / capacity.max(1)).max(8), 0);
        while span < longest {
            let set = set_for(span, attempt);
            if set.expected_len(texts.end()) <= capacity - capacity / 8 {
                match Self::select(texts, capacity, &set) {
                    Ok(sample) => return (sample.window <= longest).then_some(sample),
                    Err(count) => {
                        span = span.saturating_mul(count.div_ceil(capacity.max(1)).min(4))
                    }
                }
                attempt += 1;
            } else {
                span = span.saturating_add(span / 8);
            }
        }
        None
    }

    fn blank(behind: usize, ahead: usize, window: usize) -> Self {
        let (positions, run_ends, directory) = (Vec::new(), Vec::new(), Vec::new());
        Self { positions, run_ends, directory, cell_len: 1, behind, ahead, window }
    }

    /// The sample that `set` gives, or its size if that is more than `capacity`.
    fn select<T: Text>(
        texts: Texts<'_, T>,
        capacity: usize,
        set: &impl PartitioningSet,
    ) -> Result<Self, usize> {
        let (delta, run_len, max_period) = (set.delta(), set.run_len(), set.max_period());
        let (behind, ahead) = (delta.max(run_len).max(1), delta.saturating_add(1));
        // A middle this long with no sample lies in a periodic block, and so in a run.
        let middle = set.tau().max(run_len);
        let window = behind.saturating_add(middle).saturating_add(ahead);
        let mut sample = Self::blank(behind, ahead, window);
        let (mut positions, mut run_ends) =
            (Vec::with_capacity(capacity), Vec::with_capacity(capacity / 2));
        let mut count = 0usize;
        for (start, text) in texts.iter().filter(|(_, text)| text.len() >= window) {
            set.for_each_position(text, 0..text.len(), |offset| {
                count = count.saturating_add(1);
                if count <= capacity && offset < text.len() {
                    positions.push(start + offset);
                }
            });
            for run in runs(text, run_len, max_period) {
                count = count.saturating_add(2);
                if count <= capacity {
                    let rises =
                        run.end < text.len() && text.at(run.end) > text.at(run.end - run.period);
                    positions.push(start + run.end);
                    run_ends.push(RunEnd {
                        position: start + run.end,
                        start: start + run.start,
                        rises,
                    });
                }
            }
        }
        if count > capacity {
            return Err(count);
        }
        positions.sort_unstable_by(|a, b| {
            T::Symbol::tally(1);
            a.cmp(b)
        });
        positions.dedup();
        positions.shrink_to_fit();
        run_ends.shrink_to_fit();

        let cells = positions.len() / PER_CELL + 1;
        sample.cell_len = texts.end().div_ceil(cells);
        sample.directory = alloc::vec![0; cells + 1];
        for &position in &positions {
            sample.directory[position / sample.cell_len + 1] += 1;
        }
        for cell in 0..cells {
            sample.directory[cell + 1] += sample.directory[cell];
        }
        Ok(Self { positions, run_ends, ..sample })
    }

    /// The sampled positions, in increasing order.
    pub(crate) fn positions(&self) -> &[usize] {
        &self.positions
    }

    /// The index of the first sample at or after `position`.
    fn successor(&self, position: usize) -> usize {
        let cell = position / self.cell_len;
        let (first, end) = (self.directory[cell] as usize, self.directory[cell + 1] as usize);
        first + self.positions[first..end].partition_point(|&sampled| sampled < position)
    }

    pub(crate) fn contains(&self, position: usize) -> bool {
        self.positions.get(self.successor(position)) == Some(&position)
    }

    /// The distance from the start of a window to the end of its middle.
    fn middle_end(&self) -> usize {
        self.window - self.ahead
    }

    /// The hop from a suffix that is at least a window long.
    ///
    /// # Errors
    /// If the middle of the window neither holds a sampled position nor lies in a run.
    pub(crate) fn hop(&self, position: usize) -> Result<Hop, BrokenPromise> {
        let target = self.successor(position + self.behind);
        let distance = self.positions.get(target).ok_or(BrokenPromise)? - position;
        if distance <= self.middle_end() {
            return Ok(Hop { key: distance as u64, target });
        }
        // No run ends in the middle of the window, so the next to end is the one that lies there.
        let passed = self.run_ends.partition_point(|end| end.position < position + distance);
        let end = self.run_ends.get(passed).filter(|end| end.start <= position + self.behind);
        let end = end.ok_or(BrokenPromise)?;
        let distance = (end.position - position) as u64;
        Ok(Hop {
            key: if end.rises { !distance } else { distance },
            target: self.successor(end.position),
        })
    }

    /// Checks the hop keys of suffixes with equal windows: all must lead to the same offset, or
    /// all to the ends of runs.
    pub(crate) fn check_in_step(
        &self,
        keys: impl Iterator<Item = u64>,
    ) -> Result<(), BrokenPromise> {
        let mut offsets = keys.map(|key| Hop::distance(key).min(self.middle_end() + 1));
        let first = offsets.next();
        if offsets.all(|offset| Some(offset) == first) { Ok(()) } else { Err(BrokenPromise) }
    }
}

#[cfg(test)]
impl Sample {
    /// The given positions, with windows of 8 symbols whose middles span the offsets 2 to 6.
    pub(crate) fn by_hand(positions: Vec<usize>) -> Self {
        let directory = alloc::vec![0, positions.len() as u32];
        Self { positions, directory, cell_len: usize::MAX, ..Self::blank(2, 2, 8) }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use super::{RunEnd, Sample};

    #[test]
    fn a_long_gap_is_crossed_only_from_inside_a_run() {
        let run_ends = vec![RunEnd { position: 100, start: 40, rises: false }];
        let sample = Sample { run_ends, ..Sample::by_hand(vec![0, 100]) };
        assert_eq!(sample.hop(38).unwrap().key, 62);
        assert!(sample.hop(37).is_err());
    }
}
