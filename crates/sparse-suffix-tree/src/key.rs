//! Sort keys that fit a word.
//!
//! A text is read as the big-endian bytes of its symbols, which keeps the order and lets one key
//! layout serve every width. Offsets and lengths in this module count those bytes.

use core::cmp::Ordering;

use stringology_core::{Symbol, Text, as_bytes};

/// The longest agreement with a pivot that a key can state.
pub(crate) const REACH: usize = 1 << 19;

const COUNT_BITS: usize = 3;

/// The keys for one round of sorting, each of which copies up to `BYTES` bytes of its string.
///
/// From the high bits down, a key holds:
///
/// - the *branch*. For a string that differs from the pivot after `m` bytes, it is `m` if the string
///   is smaller and `2 * REACH - m` if it is greater. That puts the strings in order;
/// - the *quote*: the string's bytes from that point on, padded with zeros;
/// - the number of bytes quoted, so that a string that ends sorts before one that has zeros.
pub(crate) struct Keys<const BYTES: usize>;

/// Keys with no pivot: the branch is zero.
pub(crate) type PrefixKeys = Keys<7>;

/// Keys that have room for any branch.
pub(crate) type PivotKeys = Keys<5>;

impl<const BYTES: usize> Keys<BYTES> {
    const BRANCH_SHIFT: usize = 8 * BYTES + COUNT_BITS;

    /// The key with branch zero that quotes `text` from `offset`.
    #[inline(always)]
    pub(crate) fn quote<T: Text>(text: T, offset: usize) -> u64 {
        let count = (size_of_val(text.storage()) - offset).min(BYTES);
        word(text, offset) >> (64 - 8 * BYTES) << COUNT_BITS | count as u64
    }

    #[inline(always)]
    fn agreement(key: u64) -> usize {
        let branch = (key >> Self::BRANCH_SHIFT) as usize;
        branch.min(2 * REACH - branch)
    }

    #[inline(always)]
    fn count(key: u64) -> usize {
        key as usize % (1 << COUNT_BITS)
    }

    /// The number of bytes that strings with this key are known to share.
    #[inline(always)]
    pub(crate) fn shared(key: u64) -> usize {
        Self::agreement(key) + Self::count(key)
    }

    /// Whether strings with this key end within it, and so are equal.
    #[inline(always)]
    pub(crate) fn is_final(key: u64) -> bool {
        Self::count(key) < BYTES && Self::agreement(key) < REACH
    }

    /// The length of the common prefix of two strings with different keys.
    #[inline(always)]
    pub(crate) fn common(a: u64, b: u64) -> usize {
        let equal_bits = (a ^ b).leading_zeros() as usize;
        let quoted = equal_bits.saturating_sub(64 - Self::BRANCH_SHIFT) / 8;
        Self::agreement(a).min(Self::agreement(b)) + quoted.min(Self::count(a)).min(Self::count(b))
    }
}

impl PivotKeys {
    /// The pivot's own key, given how many bytes it has left.
    #[inline(always)]
    pub(crate) fn of_pivot(remaining: usize) -> u64 {
        (remaining.min(REACH) as u64) << Self::BRANCH_SHIFT
    }

    /// The key of `text`, which shares its first `depth` bytes with `pivot`.
    #[inline(always)]
    pub(crate) fn against<T: Text>(text: T, pivot: T, depth: usize) -> u64 {
        let reach = (depth + REACH).div_ceil(size_of::<T::Symbol>());
        let (common, order) = compare(text.fragment(0..reach), pivot, depth);
        let agreement = common - depth;
        if agreement >= REACH {
            return Self::of_pivot(REACH);
        }
        let branch = if order.is_gt() { 2 * REACH - agreement } else { agreement };
        (branch as u64) << Self::BRANCH_SHIFT | Self::quote(text, common)
    }
}

/// The bytes that `a` and `b` share, known to be at least `depth`, and their order.
#[inline(always)]
pub(crate) fn compare<T: Text>(a: T, b: T, depth: usize) -> (usize, Ordering) {
    let width = size_of::<T::Symbol>();
    let known = depth / width;
    let common = known + a.suffix(known).common_prefix(b.suffix(known));
    if common == a.len().min(b.len()) {
        return (common * width, a.len().cmp(&b.len()));
    }
    let (x, y) = (a.at(common).to_u64(), b.at(common).to_u64());
    let within = if width == 1 { 0 } else { (x ^ y).leading_zeros() as usize / 8 - (8 - width) };
    (common * width + within, x.cmp(&y))
}

/// The eight bytes from `offset`, the first one highest, padded with zeros.
#[inline(always)]
fn word<T: Text>(text: T, offset: usize) -> u64 {
    let width = size_of::<T::Symbol>();
    let rest = text.suffix(offset / width);
    if width == 1 {
        let bytes = as_bytes(rest.storage());
        if let Some(&chunk) = if T::REVERSED { bytes.last_chunk() } else { bytes.first_chunk() } {
            T::Symbol::tally(1);
            T::Symbol::touch(rest.fragment(0..8).storage(), 8);
            return if T::REVERSED { u64::from_le_bytes(chunk) } else { u64::from_be_bytes(chunk) };
        }
    }
    let mut bytes = 0;
    for index in 0..rest.len().min(8 / width + 1) {
        bytes |= u128::from(rest.at(index).to_u64()) << (128 - 8 * width * (index + 1));
    }
    (bytes << (8 * (offset % width)) >> 64) as u64
}
