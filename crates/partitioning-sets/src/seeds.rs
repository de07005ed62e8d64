//! Random bits from a seed.

/// Expands a seed into coefficients, by SplitMix64. The sequence is part of what a seed means, so
/// it must not change with the version of a dependency.
pub(crate) struct Seeds(u64);

impl Seeds {
    pub(crate) fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub(crate) fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        [(27, 0xbf58_476d_1ce4_e5b9), (31, 0x94d0_49bb_1331_11eb)].into_iter().fold(
            self.0 ^ (self.0 >> 30),
            |bits, (shift, factor)| {
                let product = bits.wrapping_mul(factor);
                product ^ (product >> shift)
            },
        )
    }
}
