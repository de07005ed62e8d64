//! Sliding-window minima for short windows, where the minimum changes so often that
//! mispredicted branches would dominate a plain search.
//!
//! The keys are taken a chunk at a time. The low bits of each are replaced by its index in the
//! chunk, its *slot*. The least of several keys is then also the leftmost among equals, and says
//! where it is. Each pass over the chunk replaces every key by the least of four, so that it holds
//! the minimum of the 4 keys from its slot on, then of 16, and so on up to the window's length.
//! Wherever two neighbours then differ, the window has a new minimum.

use core::ops::Range;

use super::fingerprint::Fingerprint;
use super::kernel::{GROUP, Kernel, Key, MASK_LEN};
use super::search::Search;

/// The longest window that this search takes. Changing it changes the sets, because this search
/// ignores the low bits of the keys and the others do not.
pub(super) const MAX_WINDOW: usize = 96;

/// The bits of a key that hold its slot.
pub(super) const SLOT_MASK: usize = 2047;

pub(super) struct Doubling<'a, K, F> {
    kernel: K,
    fingerprint: &'a F,
    scratch: &'a mut [Key],
}

impl<'a, K: Kernel, F: Fingerprint> Doubling<'a, K, F> {
    pub(super) fn new(kernel: K, fingerprint: &'a F, scratch: &'a mut [Key]) -> Self {
        Self { kernel, fingerprint, scratch: &mut scratch[..=SLOT_MASK] }
    }

    /// Replaces the first `len` keys by their windows' minima, as far as the windows are whole.
    #[inline(always)]
    fn widen(&mut self, len: usize, window: usize) {
        for (key, slot) in self.scratch[..len].iter_mut().zip(0..) {
            *key = (*key & !(SLOT_MASK as Key)) | slot;
        }
        let mut width = 1;
        while width < window {
            let offsets = [1, 2, 3].map(|part| (part * width).min(window - width));
            width += offsets[2];
            self.kernel.widen(self.scratch, len + 1 - width, offsets);
        }
    }
}

impl<K: Kernel, F: Fingerprint> Search for Doubling<'_, K, F> {
    #[inline(always)]
    fn window_minima(&mut self, grams: Range<usize>, window: usize, emit: &mut dyn FnMut(usize)) {
        let mut state = self.fingerprint.start(self.kernel, grams.start, self.scratch);
        // Chunks share one whole window, so that each can tell whether its next minimum is new.
        let mut shared = [0; MAX_WINDOW];
        let (mut first, mut kept) = (grams.start, 0);
        loop {
            let room = (SLOT_MASK - MASK_LEN - kept) / GROUP * GROUP;
            let len = (kept + room).min(grams.end - first);
            let new_keys = &mut self.scratch[kept..][..(len - kept).next_multiple_of(GROUP)];
            self.fingerprint.fill(self.kernel, first + kept, &mut state, new_keys);
            let slides = len - window;
            shared[..window].copy_from_slice(&self.scratch[slides..len]);
            self.widen(len, window);

            let position = |minimum: Key| first + (minimum as usize & SLOT_MASK);
            if kept == 0 {
                emit(position(self.scratch[0]));
            }
            for start in (0..slides).step_by(MASK_LEN) {
                let minima = &self.scratch[start..=start + MASK_LEN];
                let surplus = (start + MASK_LEN).saturating_sub(slides);
                let mut changes = self.kernel.changes(minima) & (u64::MAX >> surplus);
                while changes != 0 {
                    emit(position(minima[changes.trailing_zeros() as usize + 1]));
                    changes &= changes - 1;
                }
            }
            if first + len == grams.end {
                return;
            }
            self.scratch[..window].copy_from_slice(&shared[..window]);
            (first, kept) = (first + slides, window);
        }
    }
}
