//! Reading the text only in order, when it does not all stay in memory.
//!
//! Settling and confirming compare text at scattered places. Instead, each can first write down what
//! it needs, and sort those requests by position. One scan then copies the text into the buckets that
//! asked for it. We call that *carrying*:
//!
//! ```text
//! select ─ anchors ─ settle ─────────────────────────────┬─ links ─ route ────────────────┬─ confirm
//!                      └─ requests ─ fetch ─ settle again ┘           └─ requests ─ fetch ─┘
//! ```
//!
//! [Fingerprints](crate::select::fingerprint) spare most of the first fetch where copies are many.
//!
//! Selecting, confirming and the two fetches are scans, so there are at most four for any length of
//! the text. Each anchor and each link has O(N) symbols carried for it, and one that is alone has none.

use lcs_runtime::spill::Memory;

use crate::Symbol;
use crate::select::Rule;
use crate::text::LONGEST_TAIL;

/// A thread's working space holds this many of the longest copies, beside its blocks.
const COPIES_PER_THREAD: usize = 16;
/// So that offsets fit in half a word.
const MOST_COPIED_BYTES: usize = 1 << 30;

/// The most symbols that a thread may carry in one piece. `None` if those around an anchor would be
/// more, even on one thread. Windows are then so long that reading them in place is not scattered.
pub(crate) fn most_carried<S: Symbol>(memory: &Memory, rule: &Rule) -> Option<usize> {
    let bytes = memory.thread_words / COPIES_PER_THREAD * size_of::<u64>();
    fitting(bytes.min(MOST_COPIED_BYTES) / size_of::<S>(), rule)
}

/// `most`, if so many symbols hold those around an anchor.
pub(crate) fn fitting(most: usize, rule: &Rule) -> Option<usize> {
    (longest_needed(rule) <= most).then_some(most)
}

/// The symbols of all windows that hold one gram, and the few more that a fingerprint covers.
fn longest_needed(rule: &Rule) -> usize {
    rule.window + rule.slack() + 1 + LONGEST_TAIL
}

/// The working space that a thread needs to carry for `rule`.
pub(crate) fn thread_words<S: Symbol>(rule: &Rule) -> usize {
    let bytes = longest_needed(rule).saturating_mul(size_of::<S>());
    bytes.div_ceil(size_of::<u64>()).saturating_mul(COPIES_PER_THREAD)
}
