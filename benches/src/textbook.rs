//! The quadratic dynamic programme.

/// The length of the longest common substring, keeping two rows of the table.
pub fn longest_common_length(a: &[u8], b: &[u8]) -> usize {
    let (mut above, mut row) = (vec![0u32; b.len() + 1], vec![0u32; b.len() + 1]);
    let mut best = 0;
    for x in a {
        for ((cell, diagonal), y) in row[1..].iter_mut().zip(&above).zip(b) {
            *cell = if x == y { diagonal + 1 } else { 0 };
            best = best.max(*cell);
        }
        std::mem::swap(&mut above, &mut row);
    }
    best as usize
}
