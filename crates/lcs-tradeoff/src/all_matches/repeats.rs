//! Positions in a run or a tandem repeat have equal surroundings at equal distances. Keeping them
//! as one arithmetic progression lets a long run cost a single anchor.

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
/// Comparisons in vain may read this many symbols for each symbol of the text.
const WASTE_PER_SYMBOL: usize = 64;

/// A bounded list of positions of one text, added from left to right.
pub(super) struct Repeats<'a, S> {
    text: &'a [S],
    /// The surroundings: this many symbols before a position, and from it on.
    reach: [usize; 2],
    pub(super) progressions: Vec<Progression>,
    /// The latest progression for each hash of a gram. A stale one merely fails to fit.
    recent: [u32; RECENT_SLOTS],
    /// The symbols read in vain, as the position that has earned them.
    waste_paid_at: usize,
}

impl<'a, S: Symbol> Repeats<'a, S> {
    pub(super) fn new(text: &'a [S], reach: [usize; 2], capacity: usize) -> Self {
        let progressions = Vec::with_capacity(capacity);
        Self { text, reach, progressions, recent: [0; RECENT_SLOTS], waste_paid_at: 0 }
    }

    pub(super) fn clear(&mut self) {
        self.progressions.clear();
        self.waste_paid_at = 0;
    }

    pub(super) fn is_full(&self) -> bool {
        self.progressions.len() == self.progressions.capacity()
    }

    /// Adds `position`, whose gram has this hash. The list is not full.
    pub(super) fn add(&mut self, position: usize, hash: u64) {
        let slot = hash as usize % RECENT_SLOTS;
        let index = self.recent[slot] as usize;
        if self
            .progressions
            .get(index)
            .copied()
            .is_some_and(|recent| self.continues(recent, position))
        {
            let recent = &mut self.progressions[index];
            (recent.step, recent.last) = (position - recent.last, position);
        } else {
            self.recent[slot] = self.progressions.len() as u32;
            self.progressions.push(Progression { first: position, last: position, step: 0 });
        }
    }

    fn continues(&mut self, Progression { last, step, .. }: Progression, position: usize) -> bool {
        let [before, after] = self.reach;
        let fits = position + after <= self.text.len() && (step == 0 || position - last == step);
        if !fits || position < self.waste_paid_at {
            return false;
        }
        // The surroundings of `last` are known to repeat `step` earlier; only the rest is new.
        let new = if step == 0 { before + after } else { step.min(before + after) };
        let equal = Texts { a: self.text, b: self.text }.left(last + after, position + after, new);
        if equal < new {
            self.waste_paid_at = position + equal / WASTE_PER_SYMBOL;
        }
        equal == new
    }
}
