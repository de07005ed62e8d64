//! How much of the mapped inputs the system can keep in memory.

use std::path::Path;

use super::{control_group, kernel_files};

/// Any system holds this much, and asking takes longer than a small search.
const ALWAYS_FITS: u64 = 16 << 20;

/// The memory that files may take beside a `budget`, where the system tells it.
pub(crate) fn room(budget: usize) -> Option<u64> {
    let free = kernel_files::kibibytes("/proc/meminfo", "MemAvailable:");
    let least = free.into_iter().chain(control_group::available(Path::new("/"))).min()?;
    Some(least.saturating_sub(budget as u64))
}

/// How much of `text` bytes stays in `room`, unless all of it does.
pub(crate) fn if_exceeded(text: u64, room: impl FnOnce() -> Option<u64>) -> Option<u64> {
    let room = (text > ALWAYS_FITS).then(room)??;
    // Text that is read in order shares the room with the scratch file, and with what is read ahead.
    (text > room - room / 8).then_some((room / 2).max(ALWAYS_FITS))
}

#[test]
fn text_is_read_in_order_once_it_nearly_fills_the_room() {
    const GIB: u64 = 1 << 30;
    let in_eight = |text| if_exceeded(text, || Some(8 * GIB));
    assert_eq!(
        [7 * GIB, 7 * GIB + 1, 1000 * GIB].map(in_eight),
        [None, Some(4 * GIB), Some(4 * GIB)]
    );
    assert_eq!([1 << 20, GIB].map(|text| if_exceeded(text, || Some(0))), [None, Some(ALWAYS_FITS)]);
    assert_eq!(if_exceeded(GIB, || None), None);
}
