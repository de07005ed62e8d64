//! The greatest length at which some window qualifies, say by occurring twice. Every part of a window
//! that qualifies must qualify too.
//!
//! As in the paper's Algorithm 2, the length falls until a window qualifies. Any longer window that
//! qualifies then lies within the ranges which that round found. So a bisection goes on within
//! those *regions* alone, and its rounds are usually small. At worst they add a factor of log L.

use std::ops::{ControlFlow, Range};

use lcs_runtime::spill::Stop;
use lcs_runtime::{Runtime, with_capacity};

use crate::confirm::{Span, Visit};
use crate::select::bits_per_symbol;
use crate::text::Joined;
use crate::{Finder, Symbol};

/// Rounds with longer windows than this are no faster, unless memory is short.
const AMPLE_WINDOW: usize = 1024;
/// From round to round, the length falls by this factor.
const FALL: usize = 4;
/// Each of the two lists of regions takes at most the budget divided by this.
const REGIONS_SHARE: usize = 32;

/// Searches the regions for windows of the given length, and passes on spans that include all that
/// qualify. Returns `None` if there are none. Otherwise it returns a length at which a window is
/// known to qualify: the given one, or more.
pub(crate) type RunRound<'r> =
    &'r mut dyn FnMut(usize, &[Range<usize>], Visit) -> Result<Option<usize>, Stop>;

/// Calls `round` at lengths of its choice. The last call that finds a window is at the greatest length.
pub(crate) fn longest<S: Symbol>(finder: &Finder<S>, round: RunRound) -> Result<(), Stop> {
    let Finder { text, runtime: Runtime { ledger, .. }, .. } = finder;
    let min_length = finder.settings.min_length;
    let capacity =
        (ledger.available() / REGIONS_SHARE / size_of::<Range<usize>>()).min(text.len / 16);
    let _charge = ledger.charge(2 * capacity * size_of::<Range<usize>>());
    // The ranges that include all spans of a round. None at all stand for the whole text.
    let [mut regions, mut next] = [(); 2].map(|()| with_capacity(capacity).unwrap_or_default());
    let whole = [text.targets()];

    // The answer lies in `low..=high`; `low` is 0 until a window qualifies. `proven` is the greatest
    // length at which a round has succeeded. A round can raise `low` beyond that by extending a window.
    let (mut low, mut high, mut proven) = (0, text.len, 0);
    let mut window = first_window(finder);
    // Long windows are carried one at a time, and come back from scattered places. That costs far more
    // than a round that finds nothing, so start where few are likely to have a copy.
    if finder.exceeds_cache() && window > FALL * AMPLE_WINDOW {
        window = window.saturating_mul(FALL);
    }
    window = window.min(high).max(min_length);
    for count in 0.. {
        let mut longest_stretch = 0;
        next.clear();
        let within = if regions.is_empty() { &whole[..] } else { &regions };
        let found = round(window, within, &mut |span| {
            longest_stretch = longest_stretch.max(span.len());
            include(&mut next, span);
            ControlFlow::Continue(())
        })?;
        if let Some(len) = found {
            (low, high, proven) = (low.max(len), high.min(longest_stretch), window);
            finder.totals.borrow_mut().best_len = low;
            std::mem::swap(&mut regions, &mut next);
        } else {
            high = window - 1;
        }
        window = match low {
            0 if high < min_length => break,
            0 => lower_window(text, window).max(min_length),
            _ if proven >= high => break,
            _ if low >= high => low,
            // `low` is often the answer, and a failure at `low + 1` proves that. In case it is not,
            // every second round bisects.
            _ if low > proven && count % 2 == 0 => low + 1,
            _ => low.midpoint(high + 1).min(2 * low),
        };
    }
    Ok(())
}

/// The length to start from: [`AMPLE_WINDOW`], or more if its anchors would not fit in memory.
pub(crate) fn first_window<S: Symbol>(finder: &Finder<S>) -> usize {
    let words = finder.runtime.ledger.available() / size_of::<u64>();
    AMPLE_WINDOW.max(finder.text.len / (words / 16 + 64))
}

/// The length to try after `window`. A random text has repeats up to a certain length by chance, and
/// rounds cost much more below that. So that length is tried before any shorter one.
pub(crate) fn lower_window<S: Symbol>(text: &Joined<S>, window: usize) -> usize {
    let by_chance = ((2.0 * (text.len as f64).log2() - 5.0) / bits_per_symbol(text)) as usize;
    if by_chance < window && by_chance > window / (2 * FALL) { by_chance } else { window / FALL }
}

/// Makes `ranges` include `span`, without growing their allocation.
fn include(ranges: &mut Vec<Range<usize>>, span: Span) {
    if ranges.len() == ranges.capacity() {
        // Make room by closing every gap of up to twice the mean width. That is at least half
        // of them.
        let gaps = ranges.windows(2).map(|pair| pair[1].start - pair[0].end);
        let widest = 2 * gaps.sum::<usize>() / ranges.len().saturating_sub(1).max(1);
        ranges.dedup_by(|next, kept| {
            let is_near = next.start - kept.end <= widest;
            kept.end = if is_near { next.end } else { kept.end };
            is_near
        });
    }
    if ranges.len() < ranges.capacity() {
        ranges.push(span.start..span.end);
    } else if let Some(last) = ranges.last_mut() {
        last.end = span.end;
    }
}
