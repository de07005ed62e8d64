//! Tests a block of text at once, as one bit for each byte.

pub(super) const BLOCK: usize = u64::BITS as usize;

/// Whether it is white space in ASCII.
#[inline(always)]
pub(super) fn is_blank(byte: u8) -> bool {
    (byte == b' ') | (byte.wrapping_sub(b'\t') < 5)
}

/// One bit for each byte that passes the `test`. Both loops compile to vector code.
#[inline(always)]
pub(super) fn bits(block: &[u8; BLOCK], test: impl Fn(u8) -> bool) -> u64 {
    /// Multiplying by this moves the lowest bit of each byte into the highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut flags = [0; BLOCK];
    flags.iter_mut().zip(block).for_each(|(flag, &byte)| *flag = test(byte).into());
    let gathered = flags
        .as_chunks()
        .0
        .iter()
        .map(|&eight| u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56);
    gathered.rfold(0, |bits, eight| bits << 8 | eight)
}
