//! What a kernel computes, and the types that it works on.

use core::ops::Range;

/// The fingerprint of a gram. It is signed because AVX2 compares only signed numbers.
pub(in crate::las_vegas) type Key = i32;

/// Keys are made this many at a time, and a gram's length is a multiple of it.
pub(in crate::las_vegas) const GROUP: usize = 7;

/// The keys of [`GROUP`] consecutive grams, and one unused lane.
pub(in crate::las_vegas) type Lanes = [Key; 8];

/// The step from one key to the key [`GROUP`] positions later. One *word* of [`GROUP`] bytes leaves
/// the gram and another enters it, and modulo 2³²
///
/// `next = key · base + entering word · its factors + leaving word · its factors + drift`.
#[derive(Clone, Copy)]
pub(in crate::las_vegas) struct Recurrence {
    pub(in crate::las_vegas) base: Key,
    /// The factors of the entering word's first four and last three bytes.
    pub(in crate::las_vegas) entering: [Key; 2],
    /// The same for the leaving word.
    pub(in crate::las_vegas) leaving: [Key; 2],
    /// Keeps a seeded offset in every key, so that no gram is least for every seed.
    pub(in crate::las_vegas) drift: Key,
    /// How far the entering word lies ahead of the leaving one.
    pub(in crate::las_vegas) distance: usize,
}

/// [`Kernel::first_at_most`] is fastest if this many keys follow its range.
pub(in crate::las_vegas) const SCAN_SLACK: usize = 32;

/// The number of bits in the result of [`Kernel::changes`].
pub(in crate::las_vegas) const MASK_LEN: usize = 64;

/// The inner loops for one instruction set. A value proves that the processor has it.
pub(in crate::las_vegas) trait Kernel: Copy {
    /// The kernel, if this processor supports it.
    fn detect() -> Option<Self>;

    /// Runs `work` in a function of its own that is compiled for this instruction set. If `work` is
    /// inlined there, the short loops below can be inlined into it in turn.
    #[inline(never)]
    fn enter(self, work: impl FnOnce()) {
        work();
    }

    /// The least of `keys`, or the greatest key if there are none.
    fn minimum(self, keys: &[Key]) -> Key;

    /// The first index in `range` whose key is at most `bound`.
    fn first_at_most(self, keys: &[Key], range: Range<usize>, bound: Key) -> Option<usize>;

    /// Lowers each of the first `len` keys to the least of itself and the keys at `offsets` from
    /// it. `len` may be rounded up to a multiple of eight, so the keys for that must exist too.
    fn widen(self, keys: &mut [Key], len: usize, offsets: [usize; 3]);

    /// A mask whose bit i tells whether keys i and i + 1 differ, out of [`MASK_LEN`] + 1 keys.
    fn changes(self, keys: &[Key]) -> u64;

    /// Fills `keys` with the keys of the grams from `position` on. `lanes` holds the first [`GROUP`]
    /// of them, and is left holding those that come next. `bytes` is read from its end if
    /// `REVERSED`, and as if zeros followed it.
    fn roll<const REVERSED: bool>(
        self,
        recurrence: &Recurrence,
        bytes: &[u8],
        position: usize,
        lanes: &mut Lanes,
        keys: &mut [Key],
    );
}
