//! Hashes of words. Stored results of tasks depend on their values.

/// 2⁶⁴ divided by the golden ratio. Multiplying by it spreads neighbouring numbers evenly.
pub const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

/// Both halves of the full product, folded into one word.
#[inline(always)]
pub fn fold(x: u64, y: u64) -> u64 {
    let product = u128::from(x) * u128::from(y);
    product as u64 ^ (product >> 64) as u64
}

/// A hash of two words.
#[inline(always)]
pub fn mix(x: u64, y: u64) -> u64 {
    fold(x ^ y.wrapping_mul(0xbf58_476d_1ce4_e5b9), GOLDEN_RATIO)
}

/// Maps `hash` evenly onto `0..len`, by its top bits.
#[inline(always)]
pub fn slot(hash: u64, len: usize) -> usize {
    ((u128::from(hash) * len as u128) >> 64) as usize
}
