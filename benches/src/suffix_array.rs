//! The baseline: libsais's suffix array and PLCP array of the joined inputs, then one scan.

use anyhow::{Result, ensure};
use libsais::{SuffixArrayConstruction, ThreadCount};
use std::{num::NonZeroU16, ops::Range, thread};

/// Heap bytes for each input byte: the text and two 32-bit arrays.
pub const BYTES_PER_SYMBOL: usize = 9;

/// Calls `work` with the suffix array and the PLCP array of `text`.
pub fn with_arrays<T>(
    text: &[u8],
    threads: NonZeroU16,
    work: impl FnOnce(&[i32], &[i32]) -> T,
) -> Result<T> {
    ensure!(i32::try_from(text.len()).is_ok(), "32-bit suffix arrays end at 2 GiB");
    let count = ThreadCount::fixed(threads.get());
    let sorted =
        SuffixArrayConstruction::for_text(text).in_owned_buffer32().multi_threaded(count).run()?;
    let arrays = sorted.plcp_construction().multi_threaded(count).run()?;
    Ok(work(arrays.suffix_array(), arrays.plcp()))
}

/// The length of the longest common substring of `text[..split]` and `text[split..]`.
pub fn longest_common_length(text: &[u8], split: usize, threads: NonZeroU16) -> Result<usize> {
    if split == 0 || split >= text.len() {
        return Ok(0);
    }
    let share = text.len().div_ceil(threads.get().into());
    let best = with_arrays(text, threads, |suffixes, plcp| {
        let index = Index { suffixes, plcp, split: split as i32 };
        thread::scope(|scope| {
            let scans: Vec<_> = (0..text.len())
                .step_by(share)
                .map(|start| scope.spawn(move || index.scan(start..text.len().min(start + share))))
                .collect();
            scans.into_iter().map(|scan| scan.join().expect("a scan panicked")).max()
        })
    })?;
    Ok(best.unwrap_or(0) as usize)
}

#[derive(Clone, Copy)]
struct Index<'a> {
    suffixes: &'a [i32],
    plcp: &'a [i32],
    split: i32,
}

impl Index<'_> {
    /// The longest match whose lexicographically smaller suffix has its rank in `ranks`, or more.
    fn scan(self, ranks: Range<usize>) -> i32 {
        let mut scan = Scan::default();
        // Gathering a block first lets its cache misses overlap.
        let mut lcps = [0; 1024];
        for block in self.suffixes[ranks.clone()].chunks(lcps.len()) {
            for (lcp, &suffix) in lcps.iter_mut().zip(block) {
                *lcp = self.plcp[suffix as usize];
            }
            for (&lcp, &suffix) in lcps.iter().zip(block) {
                scan.visit(self.split - suffix, lcp);
            }
        }
        for &suffix in &self.suffixes[ranks.end..] {
            let lcp = self.plcp[suffix as usize];
            if lcp <= scan.best {
                break;
            }
            scan.visit(self.split - suffix, lcp);
        }
        scan.best
    }
}

/// Binary inputs leave no byte free as a separator, so a suffix of A runs on into B and its matches
/// must be cut. The best partner is then not always a neighbour, and the scan carries it along.
#[derive(Default)]
struct Scan {
    /// The longest prefix that the current suffix shares with an earlier one of A, within A.
    with_a: i32,
    /// The same for B.
    with_b: i32,
    best: i32,
}

impl Scan {
    /// Takes the next suffix; `left_in_a` is positive for those that start in A.
    fn visit(&mut self, left_in_a: i32, lcp: i32) {
        let (with_a, with_b) = (self.with_a.min(lcp), self.with_b.min(lcp));
        let in_b = if left_in_a > 0 { 0 } else { i32::MAX };
        self.best = self.best.max(with_b.min(left_in_a)).max(with_a.min(in_b));
        self.with_a = with_a.max(left_in_a);
        self.with_b = with_b.max(in_b);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use test_strings::{Rng, any_pair};

    #[test]
    fn agrees_with_the_dynamic_programme() {
        for seed in 0..1500 {
            let (a, b) = any_pair(&mut Rng::new(seed), 1 + seed as usize % 90);
            let threads = NonZeroU16::new(1 + seed as u16 % 3).unwrap();
            let found = longest_common_length(&[&a[..], &b].concat(), a.len(), threads).unwrap();
            assert_eq!(found, crate::textbook::longest_common_length(&a, &b), "seed {seed}");
        }
    }
}
