//! Gives long words their codes, and proves that different ones have different codes.
//!
//! A table of fixed size collects the spellings. When it is full, they are written out as a *run* in
//! the order of their codes. Merging all runs then brings together any two words that share a code.
//! So the heap does not grow with the vocabulary, and all is read in order.

use std::cmp::Reverse;
use std::collections::binary_heap::{BinaryHeap, PeekMut};
use std::hash::Hasher;
use std::ops::Range;

use lcs_store::{Result, Spool, Store, between, threads};
use twox_hash::XxHash3_64;

use crate::Options;

/// The most words in a run, and the most bytes of them. The table then takes 1.3 MB.
const MOST_WORDS: usize = 1 << 15;
const MOST_BYTES: usize = 1 << 19;
/// Fewer words than this are not worth another thread.
const WORDS_PER_THREAD: usize = 1 << 15;

/// A code, and where its spelling ends. The spellings lie end to end.
type Entry = [u64; 2];

#[derive(Clone, Debug, Default)]
pub(crate) struct Spellings<T = Store> {
    pub(super) bytes: T,
    pub(super) entries: T,
    /// The number of entries up to the end of each run.
    pub(super) run_ends: T,
}

fn spelling<'a>(bytes: &'a [u8], entries: &[Entry], index: usize) -> &'a [u8] {
    let start = index.checked_sub(1).map_or(0, |previous| entries[previous][1]);
    &bytes[start as usize..entries[index][1] as usize]
}

/// No character begins with the lowest byte of this, so no short word has the same code.
fn code_of(hash: u64) -> u64 {
    hash & !0xc0 | 0x80
}

pub(super) struct LongWords {
    seed: u64,
    /// A hash table, of which each slot is 0 or the number of an entry from 1.
    slots: Vec<u32>,
    entries: Vec<Entry>,
    bytes: Vec<u8>,
    written: Spellings<Spool>,
}

impl LongWords {
    /// For a text of `len` bytes.
    pub(super) fn new(options: &Options, seed: u64, len: usize) -> Self {
        let [bytes, entries, run_ends] = [(); 3].map(|()| Spool::new(options));
        let slots = vec![0; 2 * (len / 8 + 1).next_power_of_two().min(MOST_WORDS)];
        Self {
            seed,
            slots,
            entries: Vec::new(),
            bytes: Vec::new(),
            written: Spellings { bytes, entries, run_ends },
        }
    }

    pub(super) fn code(&mut self, word: &[u8]) -> Result<u64> {
        if 2 * self.entries.len() == self.slots.len() || self.bytes.len() + word.len() > MOST_BYTES
        {
            self.write_run()?;
        }
        let code = code_of(XxHash3_64::oneshot_with_seed(self.seed, word));
        let mut slot = (code >> 32) as usize;
        loop {
            slot = (slot + 1) & (self.slots.len() - 1);
            let Some(index) = (self.slots[slot] as usize).checked_sub(1) else { break };
            if self.entries[index][0] == code && spelling(&self.bytes, &self.entries, index) == word
            {
                return Ok(code);
            }
        }
        self.bytes.extend_from_slice(word);
        self.entries.push([code, self.bytes.len() as u64]);
        self.slots[slot] = self.entries.len() as u32;
        Ok(code)
    }

    /// For a word that begins with `some` bytes, whose next ones `spell` gives while it returns true.
    /// It gets a run of its own, and is never held whole.
    pub(super) fn code_of_huge(
        &mut self,
        some: &mut Vec<u8>,
        mut spell: impl FnMut(&mut Vec<u8>) -> bool,
    ) -> Result<u64> {
        let (mut hasher, mut has_more) = (XxHash3_64::with_seed(self.seed), true);
        while has_more {
            hasher.write(some);
            self.written.bytes.extend(some)?;
            some.clear();
            has_more = spell(some);
        }
        let code = code_of(hasher.finish());
        self.written.end_word(code)?;
        self.written.end_run().map(|()| code)
    }

    fn write_run(&mut self) -> Result<()> {
        // The slots are no longer needed, so they hold the order.
        let order = &mut self.slots[..self.entries.len()];
        order.iter_mut().zip(0..).for_each(|(slot, index)| *slot = index);
        order.sort_unstable_by_key(|&index| self.entries[index as usize][0]);
        for index in order.iter().map(|&index| index as usize) {
            self.written.bytes.extend(spelling(&self.bytes, &self.entries, index))?;
            self.written.end_word(self.entries[index][0])?;
        }
        self.slots.fill(0);
        self.entries.clear();
        self.bytes.clear();
        self.written.end_run()
    }

    pub(super) fn finish(mut self) -> Result<Spellings> {
        self.write_run()?;
        let Spellings { bytes, entries, run_ends } = self.written;
        Ok(Spellings {
            bytes: bytes.finish()?,
            entries: entries.finish()?,
            run_ends: run_ends.finish()?,
        })
    }
}

impl Spellings<Spool> {
    fn end_word(&mut self, code: u64) -> Result<()> {
        self.entries.push::<Entry>([code, self.bytes.len() as u64])
    }

    fn end_run(&mut self) -> Result<()> {
        self.run_ends.push(self.entries.len() / size_of::<Entry>())
    }
}

/// Whether no two words of `all` parts share a code, within one of several equal `shares` of the codes.
pub(crate) fn are_distinct(
    all: &[&Spellings],
    (share, shares): (usize, usize),
    threads: usize,
) -> Result<bool> {
    let count: usize = all.iter().map(|part| part.entries.items::<Entry>().len()).sum();
    let slices = threads.min(count / shares / WORDS_PER_THREAD).max(1);
    let first_code =
        |slice: usize| ((share * slices + slice) as u128) * (1 << 64) / (shares * slices) as u128;
    let check = |slice| Ok(are_distinct_in(all, first_code(slice)..first_code(slice + 1)));
    Ok(!threads::map(slices, 0..slices, check)?.contains(&false))
}

fn are_distinct_in(all: &[&Spellings], codes: Range<u128>) -> bool {
    // Each run, as its next code, its part, and the rest of its entries.
    let mut runs = BinaryHeap::new();
    for (part, Spellings { entries, run_ends, .. }) in all.iter().enumerate() {
        let (entries, ends) = (entries.items::<Entry>(), run_ends.items::<usize>());
        for run in (0..ends.len()).map(|run| between(ends, run)) {
            let [start, end] = [codes.start, codes.end].map(|bound| {
                run.start
                    + entries[run.clone()].partition_point(|&[code, _]| u128::from(code) < bound)
            });
            runs.extend((start < end).then(|| Reverse((entries[start][0], part, start, end))));
        }
    }
    let mut last = None;
    while let Some(mut least) = runs.peek_mut() {
        let Reverse((code, part, index, end)) = *least;
        let entries = all[part].entries.items();
        let word = spelling(all[part].bytes.bytes(), entries, index);
        if last.replace((code, word)).is_some_and(|(same, other)| same == code && other != word) {
            return false;
        } else if index + 1 < end {
            *least = Reverse((entries[index + 1][0], part, index + 1, end));
        } else {
            PeekMut::pop(least);
        }
    }
    true
}
