//! The inner loops, and the choice of their implementation at run time.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod portable;

use core::ops::Range;

use super::fingerprint::{Fingerprint, Key};
use super::minimizers::{self, Shape};
use super::strided::{Lanes, Recurrence};
pub(super) use portable::Portable;

/// [`Kernel::first_at_most`] is fastest if this many keys follow its range.
pub(super) const SCAN_SLACK: usize = 32;

/// The number of bits in the result of [`Kernel::changes`].
pub(super) const MASK_LEN: usize = 64;

/// Keys on the stack. Short windows take the small size, which is quicker to clear and leaves the
/// first-level cache to the text.
const SMALL_SCRATCH: usize = 2048;
const LARGE_SCRATCH: usize = 6144;

/// Keeps whole vectors within cache lines.
#[repr(align(64))]
struct Aligned<T>(T);

/// Every implementation gives the same results.
pub(super) trait Kernel: Copy {
    /// The least of `keys`, or the greatest key if there are none.
    fn minimum(self, keys: &[Key]) -> Key;

    /// The first index in `range` whose key is at most `bound`.
    fn first_at_most(self, keys: &[Key], range: Range<usize>, bound: Key) -> Option<usize>;

    /// Lowers each of the first `len` keys to the least of itself and the keys at `offsets` from
    /// it. Up to seven more keys must exist than are read, and those past `len` may change.
    fn widen(self, keys: &mut [Key], len: usize, offsets: [usize; 3]);

    /// A mask whose bit i tells whether keys i and i + 1 differ, out of [`MASK_LEN`] + 1 keys.
    fn changes(self, keys: &[Key]) -> u64;

    /// For each group of `keys`, writes `lanes` to it and applies `recurrence`. The first leaving
    /// word is at `position` of `bytes`, which count from the end if `REVERSED` and are followed
    /// by zeros.
    fn roll<const REVERSED: bool>(
        self,
        recurrence: &Recurrence,
        bytes: &[u8],
        position: usize,
        lanes: &mut Lanes,
        keys: &mut [Key],
    );
}

/// Runs [`minimizers::select`] with the best kernel for this processor.
pub(super) fn select<F: Fingerprint>(shape: Shape, fingerprint: &F, emit: &mut dyn FnMut(usize)) {
    if shape.window <= SMALL_SCRATCH / 4 {
        select_with_scratch::<SMALL_SCRATCH>(shape, fingerprint, emit);
    } else {
        select_with_scratch::<LARGE_SCRATCH>(shape, fingerprint, emit);
    }
}

#[inline(never)]
fn select_with_scratch<const LEN: usize>(
    shape: Shape,
    fingerprint: &impl Fingerprint,
    emit: &mut dyn FnMut(usize),
) {
    let scratch = &mut Aligned([0; LEN]).0;
    #[cfg(target_arch = "x86_64")]
    if let Some(kernel) = avx2::Avx2::detect() {
        return kernel.select(shape, fingerprint, scratch, emit);
    }
    Portable.select(shape, fingerprint, scratch, emit);
}

impl Portable {
    /// Out of line, so that its frame is not added to the vector kernel's.
    #[inline(never)]
    pub(super) fn select(
        self,
        shape: Shape,
        fingerprint: &impl Fingerprint,
        scratch: &mut [Key],
        emit: &mut dyn FnMut(usize),
    ) {
        minimizers::select(self, shape, fingerprint, scratch, emit);
    }
}
