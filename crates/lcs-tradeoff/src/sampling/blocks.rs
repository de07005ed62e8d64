//! The probed positions of a stretch, a batch at a time.

use super::{BATCH, Plan};
use crate::regions::Stretch;
use crate::runtime::prefetch;

/// Blocks of `step` adjacent positions. Each starts a multiple of `step` from the stretch's start,
/// so every block holds one position of each residue.
#[derive(Clone)]
pub(crate) struct Blocks {
    step: usize,
    block_start: usize,
    next: usize,
    /// One past the last position with a whole gram in the region.
    pub(crate) end: usize,
}

impl Blocks {
    pub(crate) fn new(Stretch { region, within }: &Stretch, plan: Plan) -> Self {
        let end = within.end.min((region.end + 1).saturating_sub(plan.gram_len));
        Self { step: plan.step, block_start: within.start, next: within.start, end }
    }

    /// The next probes, with blocks `period` apart; none at the end.
    #[inline(always)]
    pub(crate) fn next_batch<'a, S>(
        &mut self,
        text: &[S],
        period: usize,
        batch: &'a mut [usize; BATCH],
    ) -> &'a [usize] {
        let mut len = 0;
        while len < BATCH && self.next < self.end {
            let block_end = self.end.min(self.block_start + self.step);
            let count = (block_end - self.next).min(BATCH - len);
            prefetch(text, self.next + 8 * period);
            prefetch(text, self.next + 8 * period + 64 / size_of::<S>());
            for (slot, position) in batch[len..len + count].iter_mut().zip(self.next..) {
                *slot = position;
            }
            (len, self.next) = (len + count, self.next + count);
            if self.next == block_end {
                self.block_start += period;
                self.next = self.block_start;
            }
        }
        &batch[..len]
    }

    /// Leaves out the probes before `position`, and no others.
    pub(crate) fn skip_to(&mut self, position: usize, period: usize) {
        if position > self.next {
            self.block_start += (position - self.block_start) / period * period;
            self.next = position;
            if position >= self.block_start + self.step {
                self.block_start += period;
                self.next = self.block_start;
            }
        }
    }
}

#[test]
fn skipping_leaves_out_only_the_probes_before_a_position() {
    let (text, plan) = ([0u8; 200], Plan::new([200; 2], 1, 1, 1 << 20));
    for (step, period) in [(1, 1), (1, 7), (3, 3), (3, 12)] {
        for position in 0..210 {
            let part = Stretch { region: 0..200, within: 5..190 };
            let mut blocks = Blocks::new(&part, Plan { step, ..plan });
            blocks.skip_to(position, period);
            let expected = part.within.filter(|&at| at >= position && (at - 5) % period < step);
            assert_eq!(blocks.next_batch(&text, period, &mut [0; _]), expected.collect::<Vec<_>>());
        }
    }
}
