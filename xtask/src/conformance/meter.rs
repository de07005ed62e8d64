//! Heap and operations of one call.

use peak_alloc::PeakAlloc;
use stringology_core::Counted;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

#[derive(Clone, Copy)]
pub(super) struct Cost {
    /// The most heap held at one time, by all threads, beyond what was held before.
    pub(super) bytes: usize,
    /// Zero unless the call was on [`Counted`] symbols.
    pub(super) operations: usize,
}

pub(super) fn measure<T>(call: impl FnOnce() -> T) -> (T, Cost) {
    Counted::take_operations();
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    let result = call();
    let bytes = HEAP.peak_usage().saturating_sub(before);
    (result, Cost { bytes, operations: Counted::take_operations() })
}
