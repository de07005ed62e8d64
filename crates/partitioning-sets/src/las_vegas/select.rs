//! Applies the rule with the best kernel for this processor, and with its keys on the stack.

use super::fingerprint::Fingerprint;
use super::kernel::{Best, Kernel, Key, Portable};
use super::rule::{self, Shape};

/// Keys on the stack. Short windows take the small size, which is quicker to clear and leaves the
/// first-level cache to the text.
const SMALL_SCRATCH: usize = 2048;
const LARGE_SCRATCH: usize = 6144;

/// Keeps whole vectors within cache lines.
#[repr(align(64))]
struct Aligned<T>(T);

/// Emits the set of the fingerprint's whole text, which holds at least one gram.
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
    match Best::detect() {
        Some(best) => select_with(best, shape, fingerprint, scratch, emit),
        None => select_with(Portable, shape, fingerprint, scratch, emit),
    }
}

#[inline(always)]
pub(super) fn select_with(
    kernel: impl Kernel,
    shape: Shape,
    fingerprint: &impl Fingerprint,
    scratch: &mut [Key],
    emit: &mut dyn FnMut(usize),
) {
    kernel.enter(
        #[inline(always)]
        move || rule::apply(kernel, shape, fingerprint, scratch, emit),
    );
}
