//! What the search for minima needs from a rolling fingerprint.

use stringology_core::Text;

use super::kernel::Kernel;

/// A gram's fingerprint. It is signed because vector comparisons are.
pub(super) type Key = i32;

/// Keys are made this many at a time, and a gram's length is a multiple of it.
pub(super) const GROUP: usize = 7;

/// The keys of one text's grams, from left to right.
pub(super) trait Fingerprint {
    type Text: Text;

    /// Enough to resume at a position without reading a whole gram.
    type State: Copy + Default;

    fn text(&self) -> Self::Text;

    /// The state at `position`, in time linear in the gram. Overwrites `scratch`.
    fn start(&self, kernel: impl Kernel, position: usize, scratch: &mut [Key]) -> Self::State;

    /// Writes the keys from `position` on and moves `state` past them. The length of `keys` is a
    /// multiple of [`GROUP`]; grams that overhang the text get arbitrary keys.
    fn fill(&self, kernel: impl Kernel, position: usize, state: &mut Self::State, keys: &mut [Key]);
}

/// Expands a seed into coefficients, by SplitMix64. The sequence is part of what a seed means, so
/// it must not change with the version of a dependency.
pub(super) struct Seeds(u64);

impl Seeds {
    pub(super) fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub(super) fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        [(27, 0xbf58_476d_1ce4_e5b9), (31, 0x94d0_49bb_1331_11eb)].into_iter().fold(
            self.0 ^ (self.0 >> 30),
            |bits, (shift, factor)| {
                let product = bits.wrapping_mul(factor);
                product ^ (product >> shift)
            },
        )
    }
}
