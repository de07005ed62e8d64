//! Sliding-window minima for medium and long windows, found by going from each minimum to the next.
//!
//! A minimum stays until a smaller key enters the window or until it leaves the window itself. The
//! first case is one forward scan for a smaller key. Only the second needs a look at the whole
//! window, and with random keys it happens about once for each window's length of text.

use core::ops::Range;

use super::kernel::Key;
use super::search::Search;

/// Queries on the keys of a window that only moves forward.
pub(super) trait Window {
    /// Forgets everything, to work on `grams` next.
    fn restart(&mut self, grams: Range<usize>);

    /// Allows queries within `grams`, which is at most a window long.
    fn advance(&mut self, grams: Range<usize>);

    /// The first position in `grams` whose key is at most `bound`, and that key.
    fn first_at_most(&mut self, grams: Range<usize>, bound: Key) -> Option<(usize, Key)>;

    /// The least key in `grams`, which is not empty.
    fn minimum(&mut self, grams: Range<usize>) -> Key;
}

impl<W: Window> Search for W {
    #[inline(always)]
    fn window_minima(&mut self, grams: Range<usize>, window: usize, emit: &mut dyn FnMut(usize)) {
        self.restart(grams.clone());
        let mut first = grams.start;
        self.advance(first..first + window);
        while first + window <= grams.end {
            let mut unseen = first + window;
            let least = self.minimum(first..unseen);
            let mut next = self.first_at_most(first..unseen, least);
            while let Some((position, key)) = next {
                emit(position);
                (first, unseen) = (position + 1, unseen.max(position + 1));
                self.advance(first..grams.end.min(first + window));
                let rivals = unseen..grams.end.min(position + window);
                next = match key.checked_sub(1) {
                    Some(smaller) => self.first_at_most(rivals, smaller),
                    None => None,
                };
            }
        }
    }
}
