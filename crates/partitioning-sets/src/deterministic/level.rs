//! One level of the deterministic construction: takes the cuts of the level below and keeps some.
//!
//! [`Level::merge_blocks`] does steps 1 and 2 of the rule on [`Deterministic`](super::Deterministic):
//! it drops the cuts between equal blocks, and colours the others. [`Level::thin`] does steps 3 and
//! 4. Each step is a pass over a whole batch of cuts, with no branch that depends on the text, since
//! such branches could not be predicted.

use core::hint::select_unpredictable;
use core::ops::Range;

use stringology_core::{Symbol, Text};

use super::colour::{self, TO_FOUR, TO_SIX, pair, toss_narrow, toss_wide};

/// The most cuts that a level takes at once.
pub(super) const BATCH: usize = 1000;

/// A decision needs three items on each side, so this many cuts carry over between batches.
const CARRIED: usize = 6;

/// A power of two, so that a remainder can stand in for a bounds check.
const CAPACITY: usize = (BATCH + CARRIED).next_power_of_two();

/// The `index`th of a sequence of imaginary cuts outside the text, which give the first and last
/// real cuts their neighbours. In wrapping arithmetic each is further than any threshold from the
/// one before it and from every real cut, so the items between them all count as long.
pub(super) fn outside_cut(index: usize) -> usize {
    let eighth = 1 << (usize::BITS - 3);
    (5 + index % 2) * eighth
}

/// Working space that all levels share.
pub(super) struct Batch {
    /// A level's input, which its output replaces.
    cuts: [usize; CAPACITY],
    len: usize,
    /// The cuts that fusing leaves, and their first colours.
    fused: [usize; CAPACITY],
    colours: [u64; CAPACITY],
    /// Whether the item before each fused cut is short.
    short: [bool; CAPACITY],
    /// Colours before and after a round.
    rounds: [[u8; CAPACITY]; 2],
}

impl Batch {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self {
            cuts: [0; CAPACITY],
            len: 0,
            fused: [0; CAPACITY],
            colours: [0; CAPACITY],
            short: [false; CAPACITY],
            rounds: [[0; CAPACITY]; 2],
        }
    }

    pub(super) fn cuts(&self) -> &[usize] {
        &self.cuts[..self.len]
    }

    pub(super) fn set_cuts(&mut self, cuts: impl ExactSizeIterator<Item = usize>) {
        self.len = cuts.len();
        self.cuts.iter_mut().zip(cuts).for_each(|(slot, cut)| *slot = cut);
    }
}

/// What a level remembers between batches.
#[derive(Clone, Copy)]
pub(super) struct Level {
    threshold: usize,
    /// The last block seen. The cut at its end waits for the next block.
    last_block: (usize, usize),
    fused: [usize; CARRIED],
    colours: [u64; CARRIED],
}

impl Level {
    pub(super) fn new(threshold: usize) -> Self {
        let last_block = (outside_cut(CARRIED - 1), outside_cut(CARRIED));
        Self {
            threshold,
            last_block,
            fused: core::array::from_fn(outside_cut),
            colours: [0; CARRIED],
        }
    }

    /// The first level, whose blocks are single symbols: takes the cuts at `positions`.
    pub(super) fn merge_symbols<T: Text>(
        &mut self,
        text: T,
        positions: Range<usize>,
        batch: &mut Batch,
    ) {
        let mut len = CARRIED;
        let mut push = |cut, symbols: [T::Symbol; 2], ended: [bool; 2]| {
            batch.fused[len % CAPACITY] = cut;
            batch.colours[len % CAPACITY] = colour::first(0, symbols, ended);
            len += usize::from((symbols[0] != symbols[1]) | ended[0] | ended[1]);
        };
        let mut left = text.at(positions.start.saturating_sub(1));
        if positions.start == 0 {
            push(0, [left; 2], [true, false]);
        }
        for cut in positions.start.max(1)..positions.end.min(text.len()) {
            let right = text.at(cut);
            push(cut, [left, right], [false; 2]);
            left = right;
        }
        if positions.end > text.len() {
            push(text.len(), [left; 2], [false, true]);
            self.last_block = (text.len(), outside_cut(1));
        }
        self.thin(batch, len);
    }

    /// Replaces the batch's cuts by those that this level can now decide to keep.
    pub(super) fn merge_blocks<T: Text>(&mut self, text: T, batch: &mut Batch) {
        let (mut start, mut cut) = self.last_block;
        let root_len = |len: usize| select_unpredictable(len <= self.threshold, len, 0);
        let Some(last) = text.len().checked_sub(1) else { return };
        let mut len = CARRIED;
        for &end in &batch.cuts[..batch.len] {
            let (left, right) =
                (root_len(cut.wrapping_sub(start)), root_len(end.wrapping_sub(cut)));
            let shorter = left.min(right);
            // Comparing a whole word is quicker than comparing less.
            let compared = shorter.max(8 / size_of::<T::Symbol>());
            let from = |at: usize| text.fragment(at..at + compared);
            let equal = from(start).common_prefix(from(cut)).min(shorter);
            let symbols = [start, cut].map(|at| text.at((at + equal).min(last)));
            let ended = [equal == left, equal == right];
            batch.fused[len % CAPACITY] = cut;
            batch.colours[len % CAPACITY] = colour::first(equal, symbols, ended);
            len += usize::from(!(ended[0] & ended[1]) | (shorter == 0));
            (start, cut) = (cut, end);
        }
        T::Symbol::tally(batch.len);
        self.last_block = (start, cut);
        self.thin(batch, len);
    }

    /// Reduces the colours of the first `len` fused cuts, and leaves the cuts to keep in the batch.
    /// The first three were decided in the last batch, and the last three wait for the next.
    fn thin(&mut self, batch: &mut Batch, len: usize) {
        assert!((CARRIED..=CAPACITY).contains(&len));
        let Batch { cuts, fused, colours, short, rounds: [a, b], .. } = batch;
        fused[..CARRIED].copy_from_slice(&self.fused);
        colours[..CARRIED].copy_from_slice(&self.colours);
        self.fused.copy_from_slice(&fused[len - CARRIED..len]);
        self.colours.copy_from_slice(&colours[len - CARRIED..len]);

        for i in 1..len {
            short[i] = fused[i].wrapping_sub(fused[i - 1]) <= self.threshold;
            let own = colours[i];
            a[i] = toss_wide(own, select_unpredictable(short[i], colours[i - 1], own ^ 1));
        }
        let neighbour = |short: bool, own: u8, other: u8| if short { other } else { own ^ 1 };
        for i in 1..len - 1 {
            b[i] = toss_narrow(a[i], neighbour(short[i + 1], a[i], a[i + 1]));
        }
        // Pairing and looking up are separate loops, because only the first vectorises.
        for i in 2..len - 1 {
            a[i] = pair(b[i], neighbour(short[i], b[i], b[i - 1]));
        }
        a[..len].iter_mut().for_each(|colour| *colour = TO_SIX[usize::from(*colour)]);
        for i in 2..len - 2 {
            b[i] = pair(a[i], neighbour(short[i + 1], a[i], a[i + 1]));
        }
        b[..len].iter_mut().for_each(|colour| *colour = TO_FOUR[usize::from(*colour)]);

        // Only a cut with two short items on each side may be a local minimum. The others get a
        // colour above all.
        for i in 2..len - 2 {
            let free = short[i - 1] & short[i] & short[i + 1] & short[i + 2];
            a[i] = b[i] | if free { 0 } else { u8::MAX };
        }
        for i in 3..len - 3 {
            let minimum = (a[i] < a[i - 1]) & (a[i] < a[i + 1]);
            b[i] = u8::from(minimum | !(short[i] & short[i + 1]));
        }
        let mut kept = 0;
        for i in 3..len - 3 {
            cuts[kept % CAPACITY] = fused[i];
            kept += usize::from(b[i]);
        }
        batch.len = kept;
    }
}
