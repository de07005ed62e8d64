//! Stores the positions of a run or a tandem repeat as arithmetic progressions.
//!
//! In `abcabcabc…`, positions that are a multiple of 3 apart have equal surroundings. They match
//! any other position equally far, so the tries need to hold only the first of them, and a long run
//! costs a single anchor. A position joins a progression only after its surroundings have been
//! compared.

use crate::Symbol;
use crate::extension::Texts;

/// Evenly spaced positions whose surroundings are equal.
#[derive(Clone, Copy)]
pub(super) struct Progression {
    pub(super) first: usize,
    last: usize,
    /// 0 while there is one position.
    step: usize,
}

impl Progression {
    pub(super) fn positions(self) -> impl Iterator<Item = usize> {
        (self.first..=self.last).step_by(self.step.max(1))
    }
}

const RECENT_SLOTS: usize = 1024;
/// Comparisons that fail may read this many symbols for each symbol of the text.
const WASTE_PER_SYMBOL: usize = 64;

/// A bounded list of positions of one text, added from left to right.
pub(super) struct Progressions<'a, S> {
    pub(super) text: &'a [S],
    /// The surroundings: this many symbols before a position, and from it on.
    pub(super) reach: [usize; 2],
    pub(super) list: Vec<Progression>,
    /// For each hash of a gram, the index of the latest progression with that hash. An outdated
    /// index does no harm: the comparison with that progression just fails.
    recent: [u32; RECENT_SLOTS],
    /// No position before this one is compared. A comparison that fails after reading e symbols was
    /// wasted, and moves this e / [`WASTE_PER_SYMBOL`] past its own position. That keeps the total
    /// waste linear in the text.
    resume_at: usize,
}

impl<'a, S: Symbol> Progressions<'a, S> {
    pub(super) fn new(text: &'a [S], reach: [usize; 2]) -> Self {
        Self { text, reach, list: Vec::new(), recent: [0; RECENT_SLOTS], resume_at: 0 }
    }

    pub(super) fn clear(&mut self) {
        self.list.clear();
        self.resume_at = 0;
    }

    pub(super) fn is_full(&self) -> bool {
        self.list.len() == self.list.capacity()
    }

    /// Adds `position`, whose gram has this hash. The list is not full.
    pub(super) fn add(&mut self, position: usize, hash: u64) {
        let slot = hash as usize % RECENT_SLOTS;
        let index = self.recent[slot] as usize;
        if self.list.get(index).copied().is_some_and(|recent| self.continues(recent, position)) {
            let recent = &mut self.list[index];
            (recent.step, recent.last) = (position - recent.last, position);
        } else {
            self.recent[slot] = self.list.len() as u32;
            self.list.push(Progression { first: position, last: position, step: 0 });
        }
    }

    /// Whether `position` is the next term of the progression, with equal surroundings.
    fn continues(&mut self, Progression { last, step, .. }: Progression, position: usize) -> bool {
        let [before, after] = self.reach;
        let fits = position + after <= self.text.len() && (step == 0 || position - last == step);
        if !fits || position < self.resume_at {
            return false;
        }
        // Once a progression has two terms, the text around `last` is known to have the period
        // `step`. Then only the `step` symbols beyond that need comparing.
        let new = if step == 0 { before + after } else { step.min(before + after) };
        let equal = Texts { a: self.text, b: self.text }.left(last + after, position + after, new);
        if equal < new {
            self.resume_at = position + equal / WASTE_PER_SYMBOL;
        }
        equal == new
    }
}
