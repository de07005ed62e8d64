//! The arrays of the sampling table.
//!
//! Each word holds an entry, which names a sample, and a label of six bits. Words have 32 bits
//! while the entries fit into that, and else 64. Choosing at run time keeps the code from being
//! compiled twice.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use lcs_runtime::{Step, Workers, prefetch, zeroed};

use crate::costs::CLEARED_BYTES_PER_NANO;

const LABEL_BITS: u32 = 6;
pub(super) const MOST_LABEL: usize = (1 << LABEL_BITS) - 1;
const MOST_NARROW_ENTRY: usize = (u32::MAX >> LABEL_BITS) as usize;
const WORDS_PER_TASK: usize = 1 << 16;

/// An entry of the table, and a small label below it.
#[derive(Clone, Copy)]
pub(super) struct Word(u64);

impl Word {
    #[inline(always)]
    pub(super) fn new(entry: usize, label: usize) -> Self {
        Self((entry as u64) << LABEL_BITS | label as u64)
    }

    #[inline(always)]
    pub(super) fn entry(self) -> usize {
        (self.0 >> LABEL_BITS) as usize
    }

    #[inline(always)]
    pub(super) fn label(self) -> usize {
        self.0 as usize & MOST_LABEL
    }
}

pub(super) enum Words {
    Narrow(Box<[AtomicU32]>),
    Wide(Box<[AtomicU64]>),
}

impl Words {
    pub(super) fn heap_bytes(len: usize, most_entry: usize) -> usize {
        len * if most_entry <= MOST_NARROW_ENTRY { size_of::<u32>() } else { size_of::<u64>() }
    }

    pub(super) fn new(len: usize, most_entry: usize) -> Step<Self> {
        if most_entry <= MOST_NARROW_ENTRY {
            zeroed(len).map(Self::Narrow)
        } else {
            zeroed(len).map(Self::Wide)
        }
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, index: usize) {
        match self {
            Self::Narrow(words) => prefetch(words, index),
            Self::Wide(words) => prefetch(words, index),
        }
    }

    #[inline(always)]
    pub(super) fn load(&self, index: usize) -> Word {
        Word(match self {
            Self::Narrow(words) => words[index].load(Relaxed).into(),
            Self::Wide(words) => words[index].load(Relaxed),
        })
    }

    #[inline(always)]
    pub(super) fn store(&self, index: usize, Word(word): Word) {
        match self {
            Self::Narrow(words) => words[index].store(word as u32, Relaxed),
            Self::Wide(words) => words[index].store(word, Relaxed),
        }
    }

    /// Replaces a word atomically and returns the old one, unless `change` declines.
    #[inline(always)]
    pub(super) fn update(
        &self,
        index: usize,
        change: impl Fn(Word) -> Option<Word>,
    ) -> Option<Word> {
        let wide = |old: u64| Some(change(Word(old))?.0);
        let narrow = |old: u32| Some(wide(old.into())? as u32);
        let old = match self {
            Self::Narrow(words) => words[index].fetch_update(Relaxed, Relaxed, narrow).ok()?.into(),
            Self::Wide(words) => words[index].fetch_update(Relaxed, Relaxed, wide).ok()?,
        };
        Some(Word(old))
    }

    pub(super) fn clear(&mut self, workers: &Workers) {
        match self {
            Self::Narrow(words) => clear(words, workers),
            Self::Wide(words) => clear(words, workers),
        }
    }
}

pub(super) fn clear<T: Default + Send>(words: &mut [T], workers: &Workers) {
    let nanos = size_of_val(words) / CLEARED_BYTES_PER_NANO;
    workers.run(words.chunks_mut(WORDS_PER_TASK), nanos, |words| words.fill_with(T::default));
}
