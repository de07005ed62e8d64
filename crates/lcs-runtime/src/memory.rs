//! Allocation that may be refused, and hints to the memory system. Hints change no result.

#![allow(unsafe_code)]

use bytemuck::Zeroable;

use crate::{Halt, Step};

/// Zeroed memory whose pages are first touched by whichever thread fills them.
pub fn zeroed<T: Zeroable>(len: usize) -> Step<Box<[T]>> {
    let items = bytemuck::try_zeroed_slice_box::<T>(len).map_err(|()| Halt::OutOfMemory)?;
    prefer_huge_pages(&items);
    Ok(items)
}

/// An empty vector with room for `capacity` items.
pub fn with_capacity<T>(capacity: usize) -> Step<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity).map_err(|_| Halt::OutOfMemory)?;
    prefer_huge_pages(items.spare_capacity_mut());
    Ok(items)
}

/// Huge pages make a large table faster twice over: filling it takes fewer page faults, and random
/// access takes fewer address translations.
#[cfg(target_os = "linux")]
fn prefer_huge_pages<T>(items: &[T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = items.as_ptr().cast::<u8>();
    let skipped = start.align_offset(HUGE_PAGE);
    let len = size_of_val(items).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if len > 0 {
        let aligned = start.wrapping_add(skipped).cast_mut().cast();
        // SAFETY: the range lies within `items`, and this advice leaves its contents as they are.
        unsafe { libc::madvise(aligned, len, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn prefer_huge_pages<T>(_: &[T]) {}

/// Starts loading `items[index]` into the cache. The index may be out of range.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
