//! Lists the probes of a chunk, a batch at a time.
//!
//! The distance between blocks may grow from one batch to the next, as the best match does.

use lcs_runtime::prefetch;

use super::join::BATCH;
use super::plan::Plan;
use crate::regions::Chunk;

/// Blocks of `step` adjacent positions. Each starts a multiple of `step` from the chunk's start. A
/// match may cover no whole block, but only the end of one and the start of the next. Because of
/// that alignment, those two parts together still have every remainder modulo `step`.
#[derive(Clone)]
pub(crate) struct Blocks {
    step: usize,
    block_start: usize,
    next: usize,
    /// One past the last position with a whole gram in the region.
    pub(crate) end: usize,
}

impl Blocks {
    pub(crate) fn new(Chunk { region, within }: &Chunk, plan: Plan) -> Self {
        let end = within.end.min((region.end + 1).saturating_sub(plan.gram_len));
        Self { step: plan.step, block_start: within.start, next: within.start, end }
    }

    /// The next probes, with blocks `spacing` apart; none at the end.
    #[inline(always)]
    pub(crate) fn next_batch<'a, S>(
        &mut self,
        text: &[S],
        spacing: usize,
        batch: &'a mut [usize; BATCH],
    ) -> &'a [usize] {
        let mut len = 0;
        while len < BATCH && self.next < self.end {
            let block_end = self.end.min(self.block_start + self.step);
            let count = (block_end - self.next).min(BATCH - len);
            prefetch(text, self.next + 8 * spacing);
            prefetch(text, self.next + 8 * spacing + 64 / size_of::<S>());
            for (slot, position) in batch[len..len + count].iter_mut().zip(self.next..) {
                *slot = position;
            }
            (len, self.next) = (len + count, self.next + count);
            if self.next == block_end {
                self.block_start += spacing;
                self.next = self.block_start;
            }
        }
        &batch[..len]
    }

    /// Leaves out the probes before `position`, and no others.
    pub(crate) fn skip_to(&mut self, position: usize, spacing: usize) {
        if position > self.next {
            self.block_start += (position - self.block_start) / spacing * spacing;
            self.next = position;
            if position >= self.block_start + self.step {
                self.block_start += spacing;
                self.next = self.block_start;
            }
        }
    }
}

#[test]
fn skipping_leaves_out_only_the_probes_before_a_position() {
    let (text, plan) = ([0u8; 200], Plan::new([200; 2], 1, 1, 1 << 20));
    for (step, spacing) in [(1, 1), (1, 7), (3, 3), (3, 12)] {
        for position in 0..210 {
            let part = Chunk { region: 0..200, within: 5..190 };
            let mut blocks = Blocks::new(&part, Plan { step, ..plan });
            blocks.skip_to(position, spacing);
            let expected = part.within.filter(|&at| at >= position && (at - 5) % spacing < step);
            assert_eq!(
                blocks.next_batch(&text, spacing, &mut [0; _]),
                expected.collect::<Vec<_>>()
            );
        }
    }
}
