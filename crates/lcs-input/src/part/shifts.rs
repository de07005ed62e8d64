//! Leads from positions among the symbols to positions in the original, where an option made the two
//! differ. Only the places where a length changed are stored, and a binary search finds the last one
//! before a position.

use std::ops::Range;

use lcs_formats::Shift;

/// The original of `symbols`, without anything that they replace only in part.
pub(super) fn original(shifts: &[Shift], symbols: Range<usize>) -> Range<usize> {
    if shifts.is_empty() {
        return symbols;
    }
    let last = |is_before: &dyn Fn(&Shift) -> bool| {
        shifts[..shifts.partition_point(is_before)].last().copied().unwrap_or_default()
    };
    let before = last(&|shift| shift.start < symbols.start || shift.end <= symbols.start);
    let start = before.original_end + symbols.start.saturating_sub(before.end);
    let within = last(&|shift| shift.start < symbols.end);
    let beyond = symbols.end.checked_sub(within.end);
    start..beyond.map_or(within.original_start, |beyond| within.original_end + beyond).max(start)
}

/// The reverse: the symbols that replace something wholly within `original`.
pub(super) fn symbols(shifts: &[Shift], original: Range<usize>) -> Range<usize> {
    let last_begun = |position| {
        let begun = shifts.partition_point(|shift| shift.original_start < position);
        shifts[..begun].last().copied().unwrap_or_default()
    };
    let (before, within) = (last_begun(original.start), last_begun(original.end));
    let start = before.end + original.start.saturating_sub(before.original_end);
    let beyond = original.end.checked_sub(within.original_end);
    start..beyond.map_or(within.start, |beyond| within.end + beyond).max(start)
}
