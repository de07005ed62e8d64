//! What the search for minima needs from a rolling fingerprint.

use stringology_core::Text;

use super::kernel::{Kernel, Key};

/// The keys of one text's grams, from left to right.
pub(super) trait Fingerprint {
    type Text: Text;

    /// Enough to resume at a position without reading a whole gram.
    type State: Copy + Default;

    fn text(&self) -> Self::Text;

    /// The state at `position`, in time linear in the gram. Overwrites `scratch`.
    fn start(&self, kernel: impl Kernel, position: usize, scratch: &mut [Key]) -> Self::State;

    /// Writes the keys from `position` on and moves `state` past them. The length of `keys` is a
    /// multiple of [`GROUP`](super::kernel::GROUP); grams that overhang the text get arbitrary keys.
    fn fill(&self, kernel: impl Kernel, position: usize, state: &mut Self::State, keys: &mut [Key]);
}
