//! Mismatch scans by 64-bit words, for either byte order.

#[inline(always)]
pub(super) fn word_prefix(x: &[u8; 8], y: &[u8; 8]) -> usize {
    (u64::from_le_bytes(*x) ^ u64::from_le_bytes(*y)).trailing_zeros() as usize / 8
}

#[inline(always)]
pub(super) fn word_suffix(x: &[u8; 8], y: &[u8; 8]) -> usize {
    (u64::from_le_bytes(*x) ^ u64::from_le_bytes(*y)).leading_zeros() as usize / 8
}

#[inline]
pub(super) fn prefix(a: &[u8], b: &[u8]) -> usize {
    let mut equal = 0;
    for (x, y) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
        if x != y {
            return equal + word_prefix(x, y);
        }
        equal += 8;
    }
    let rest = a[equal..].iter().zip(&b[equal..]);
    equal + rest.take_while(|(x, y)| x == y).count()
}

#[inline]
pub(super) fn suffix(a: &[u8], b: &[u8]) -> usize {
    let mut equal = 0;
    for (x, y) in a.as_rchunks().1.iter().rev().zip(b.as_rchunks().1.iter().rev()) {
        if x != y {
            return equal + word_suffix(x, y);
        }
        equal += 8;
    }
    let rest = a[..a.len() - equal].iter().rev().zip(b[..b.len() - equal].iter().rev());
    equal + rest.take_while(|(x, y)| x == y).count()
}
