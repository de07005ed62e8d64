//! How the vector kernels read the text when they roll the keys.
//!
//! The words of one group start at seven consecutive positions, so one load of 16 bytes holds them
//! all. Two byte shuffles then give each lane the first four and the last three bytes of its word.

use super::interface::{GROUP, Key, Lanes, Recurrence};

/// How many groups of `keys` can be rolled from `position` on before a load would leave `bytes`.
#[inline(always)]
pub(super) fn loadable_groups(
    recurrence: &Recurrence,
    bytes: &[u8],
    position: usize,
    keys: &[Key],
) -> usize {
    let loadable = bytes.len().saturating_sub(position).saturating_sub(recurrence.distance);
    (loadable.saturating_sub(16) / GROUP).min(keys.len() / GROUP)
}

/// The byte shuffle that gives lane i the `len` bytes from i + `skip` on, out of 16 loaded ones.
pub(super) const fn shuffle(reversed: bool, skip: usize, len: usize) -> Lanes {
    let mut lanes = [0; 8];
    let mut lane = 0;
    while lane < 8 {
        // An index with its top bit set selects zero.
        let (mut indices, mut byte) = ([0x80; 4], 0);
        while byte < len {
            let index = (lane + skip + byte) as u8;
            indices[byte] = if reversed { 15 - index } else { index };
            byte += 1;
        }
        lanes[lane] = Key::from_le_bytes(indices);
        lane += 1;
    }
    lanes
}
