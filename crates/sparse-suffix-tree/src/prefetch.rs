//! A hint that lets the cache misses of several suffixes overlap.

#![allow(unsafe_code)]

use stringology_core::Text;

/// Starts loading the memory around `text[index]`. Any index is allowed.
#[inline(always)]
pub(crate) fn prefetch<T: Text>(text: T, index: usize) {
    let symbols = text.storage();
    let offset = if T::REVERSED { symbols.len().wrapping_add(!index) } else { index };
    let address = symbols.as_ptr().wrapping_add(offset);
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    // SAFETY: the target has SSE, and a prefetch neither reads nor faults, whatever the address.
    unsafe {
        core::arch::x86_64::_mm_prefetch::<{ core::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    let _ = address;
}
