//! Leads from positions among the symbols to positions in the original, where an option made the two
//! differ. Only the places where a length changed are stored, and a binary search finds the last one
//! before a position.

use std::ops::Range;

/// `[start, end, original_start, original_end]`: some symbols, and what they replace. Between two
/// shifts, each symbol stands for one item of the original.
pub(crate) type Shift = [usize; 4];

/// The original of `symbols`, without anything that they replace only in part.
pub(super) fn original(shifts: &[Shift], symbols: Range<usize>) -> Range<usize> {
    if shifts.is_empty() {
        return symbols;
    }
    let last = |is_before: &dyn Fn(&Shift) -> bool| {
        shifts[..shifts.partition_point(is_before)].last().copied().unwrap_or_default()
    };
    let [_, to, _, after] = last(&|&[from, to, ..]| from < symbols.start || to <= symbols.start);
    let start = after + symbols.start.saturating_sub(to);
    let [_, to, before, after] = last(&|&[from, ..]| from < symbols.end);
    let end = symbols.end.checked_sub(to).map_or(before, |beyond| after + beyond);
    start..end.max(start)
}
