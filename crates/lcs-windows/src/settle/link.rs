//! What settling leaves to be confirmed: two anchors that may share a window.
//!
//! ```text
//! | target |    | least offset | end of the offsets | source |
//! ```
//!
//! If settling has compared the text, the link says at which offsets the windows are equal, and
//! they need not be read again. If the offsets and the source do not fit in one word, the
//! offsets are left out, and the text is compared once more.

use std::ops::Range;

pub(crate) type Link = [u64; 2];

/// In place of offsets, if the text has not been compared.
pub(crate) const UNCOMPARED: Range<usize> = 0..0;

/// The same, if the two anchors have one [fingerprint](crate::select::fingerprint).
pub(crate) const PRESUMED: Range<usize> = 1..1;

const OFFSET_BITS: u32 = 10;
const SOURCE_BITS: u32 = u64::BITS - 1 - 2 * OFFSET_BITS;
/// No position is this large, so this bit tells that the link has offsets.
const COMPARED: u64 = 1 << 63;

/// Offsets below this fit in a link.
pub(crate) const OFFSETS: usize = (1 << OFFSET_BITS) - 1;

/// Whether links among so many positions have room for offsets, and to be [`PRESUMED`].
pub(crate) fn has_offsets(positions: usize) -> bool {
    positions as u64 >> SOURCE_BITS == 0
}

#[inline(always)]
pub(crate) fn pack(target: usize, source: usize, equal: Range<usize>) -> Link {
    let (source, least, end) = (source as u64, equal.start as u64, equal.end as u64);
    let fits =
        (least <= end) & (end > 0) & (end >> OFFSET_BITS == 0) & (source >> SOURCE_BITS == 0);
    let offsets = COMPARED | (least << OFFSET_BITS | end) << SOURCE_BITS;
    [target as u64, source | if fits { offsets } else { 0 }]
}

/// The target, the source, and the offsets at which their windows are known to be equal.
#[inline(always)]
pub(crate) fn unpack([target, word]: Link) -> (usize, usize, Range<usize>) {
    let bits = |shift: u32, count: u32| (word >> shift & ((1 << count) - 1)) as usize;
    if word & COMPARED == 0 {
        return (target as usize, word as usize, UNCOMPARED);
    }
    let equal = bits(SOURCE_BITS + OFFSET_BITS, OFFSET_BITS)..bits(SOURCE_BITS, OFFSET_BITS);
    (target as usize, bits(0, SOURCE_BITS), equal)
}

#[test]
fn offsets_that_do_not_fit_are_dropped() {
    assert_eq!(unpack(pack(5, 9, 3..1023)), (5, 9, 3..1023));
    assert_eq!(unpack(pack(5, 9, 3..1024)), (5, 9, UNCOMPARED));
    #[cfg(target_pointer_width = "64")]
    assert_eq!(unpack(pack(5, 1 << 43, 3..4)), (5, 1 << 43, UNCOMPARED));
}
