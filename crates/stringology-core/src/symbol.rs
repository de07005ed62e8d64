//! The types that a text may consist of.

use core::fmt::Debug;
use core::ptr;
use core::sync::atomic::{AtomicPtr, AtomicUsize, Ordering};

/// A letter of a text: `u8`, `u16`, `u32`, `u64` or `char`. Every value is legal; none is a
/// sentinel.
///
/// The trait is sealed, because the kernels compare symbols by their bytes.
pub trait Symbol: Copy + Ord + Debug + Send + Sync + 'static + sealed::Sealed {
    /// The symbol's value.
    fn to_u64(self) -> u64;

    /// Records that an algorithm did `operations` steps. Only [`Counted`] keeps the record; for
    /// the other types the call compiles to nothing.
    #[doc(hidden)]
    #[inline(always)]
    fn tally(operations: usize) {
        let _ = operations;
    }

    /// Records that an algorithm read the first `len` of `symbols`, or all if they are fewer. As
    /// with `tally`, only [`Counted`] takes notice.
    #[doc(hidden)]
    #[inline(always)]
    fn touch(symbols: &[Self], len: usize) {
        let _ = (symbols, len);
    }

    /// The same for the last `len` of `symbols`.
    #[doc(hidden)]
    #[inline(always)]
    fn touch_end(symbols: &[Self], len: usize) {
        Self::touch(&symbols[symbols.len().saturating_sub(len)..], len);
    }
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! integer_symbols {
    ($($integer:ty),*) => {$(
        impl sealed::Sealed for $integer {}
        impl Symbol for $integer {
            #[inline(always)]
            fn to_u64(self) -> u64 {
                self.into()
            }
        }
    )*};
}
integer_symbols!(u8, u16, u32, u64, char);

/// A byte that makes algorithms count their operations, to check time bounds without a clock.
///
/// The count is one for the whole process, so measure one call at a time.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Counted(pub u8);

static OPERATIONS: AtomicUsize = AtomicUsize::new(0);
static WATCHER: AtomicPtr<fn(&[Counted])> = AtomicPtr::new(ptr::null_mut());

impl Counted {
    /// Returns the operations counted since the last call.
    pub fn take_operations() -> usize {
        OPERATIONS.swap(0, Ordering::Relaxed)
    }

    /// From now on, passes `watcher` each slice that an algorithm reads, on any thread.
    pub fn watch(watcher: Option<&'static fn(&[Self])>) {
        WATCHER.store(watcher.map_or(ptr::null(), ptr::from_ref).cast_mut(), Ordering::Release);
    }
}

impl sealed::Sealed for Counted {}
impl Symbol for Counted {
    #[inline]
    fn to_u64(self) -> u64 {
        self.0.into()
    }

    #[inline]
    fn tally(operations: usize) {
        OPERATIONS.fetch_add(operations, Ordering::Relaxed);
    }

    #[inline]
    #[allow(unsafe_code)]
    fn touch(symbols: &[Self], len: usize) {
        // SAFETY: `watch` stores only null or a shared reference that lives for ever.
        if let Some(watcher) = unsafe { WATCHER.load(Ordering::Acquire).as_ref() } {
            watcher(&symbols[..len.min(symbols.len())]);
        }
    }
}

/// The bytes of `symbols`, in the machine's byte order.
#[inline(always)]
#[allow(unsafe_code)]
pub fn as_bytes<S: Symbol>(symbols: &[S]) -> &[u8] {
    // SAFETY: `Symbol` is sealed, and each implementor is stored as an integer without padding.
    // The bytes are only read, so a `char` cannot become invalid.
    unsafe { core::slice::from_raw_parts(symbols.as_ptr().cast(), size_of_val(symbols)) }
}
