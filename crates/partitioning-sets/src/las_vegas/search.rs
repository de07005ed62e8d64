//! What the rule needs from a search for sliding-window minima.

use core::ops::Range;

/// A way to find the minima of a sliding window.
pub(super) trait Search {
    /// Emits the leftmost minimum of each `window` consecutive `grams`, once each and in order.
    /// There is at least one window.
    fn window_minima(&mut self, grams: Range<usize>, window: usize, emit: &mut dyn FnMut(usize));
}
