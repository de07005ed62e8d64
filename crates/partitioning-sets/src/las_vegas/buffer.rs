//! The keys of a window that is short enough to keep them all on the stack.
//!
//! When the window reaches the end of the buffer, its keys move to the front and new ones fill the
//! rest.

use core::ops::Range;

use super::fingerprint::Fingerprint;
use super::kernel::{GROUP, Kernel, Key, SCAN_SLACK};
use super::window::Window;

pub(super) struct Buffer<'a, K, F: Fingerprint> {
    kernel: K,
    fingerprint: &'a F,
    /// Room for two windows or more, so that moving the keys down costs O(1) for each.
    keys: &'a mut [Key],
    /// The grams whose keys are held.
    held: Range<usize>,
    /// The state at `held.end`.
    state: F::State,
    end: usize,
}

impl<'a, K: Kernel, F: Fingerprint> Buffer<'a, K, F> {
    pub(super) fn new(kernel: K, fingerprint: &'a F, keys: &'a mut [Key]) -> Self {
        Self { kernel, fingerprint, keys, held: 0..0, state: F::State::default(), end: 0 }
    }

    #[inline(always)]
    fn slots(&self, grams: Range<usize>) -> Range<usize> {
        grams.start - self.held.start..grams.end - self.held.start
    }
}

impl<K: Kernel, F: Fingerprint> Window for Buffer<'_, K, F> {
    #[inline(always)]
    fn restart(&mut self, grams: Range<usize>) {
        self.state = self.fingerprint.start(self.kernel, grams.start, self.keys);
        (self.held, self.end) = (grams.start..grams.start, grams.end);
    }

    #[inline(always)]
    fn advance(&mut self, grams: Range<usize>) {
        if grams.end <= self.held.end {
            return;
        }
        let kept = self.slots(grams.start..self.held.end);
        let room = (self.keys.len() - SCAN_SLACK - kept.len()) / GROUP * GROUP;
        let added = room.min((self.end - self.held.end).next_multiple_of(GROUP));
        self.keys.copy_within(kept.clone(), 0);
        let new_keys = &mut self.keys[kept.len()..][..added];
        self.fingerprint.fill(self.kernel, self.held.end, &mut self.state, new_keys);
        self.held = grams.start..self.held.end + added;
    }

    #[inline(always)]
    fn first_at_most(&mut self, grams: Range<usize>, bound: Key) -> Option<(usize, Key)> {
        let slot = self.kernel.first_at_most(self.keys, self.slots(grams), bound)?;
        Some((self.held.start + slot, self.keys[slot]))
    }

    #[inline(always)]
    fn minimum(&mut self, grams: Range<usize>) -> Key {
        self.kernel.minimum(&self.keys[self.slots(grams)])
    }
}
