//! The way from positions in symbols to those in the original, where an option made them differ.

use std::ops::Range;

/// The start and end of some symbols, and of what they replace. Between two shifts, symbols and
/// original go in step.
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
