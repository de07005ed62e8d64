//! Text views and symbols.

use stringology_core::{Reversed, Symbol, Text, as_bytes};

fn read<T: Text>(text: T) -> Vec<T::Symbol> {
    (0..text.len()).map(|index| text.at(index)).collect()
}

#[test]
fn fragments_are_clamped_in_both_directions() {
    let (forward, backward) = (&b"abcde"[..], Reversed::new(b"edcba"));
    let bounds = [0, 1, 4, 5, 6, usize::MAX];
    for (start, end) in bounds.into_iter().flat_map(|start| bounds.map(|end| (start, end))) {
        let expected: Vec<u8> = forward.iter().copied().take(end).skip(start).collect();
        assert_eq!(read(forward.fragment(start..end)), expected);
        assert_eq!(read(backward.fragment(start..end)), expected);
        assert_eq!(backward.suffix(start).is_empty(), start >= 5);
    }
}

#[test]
fn reversal_swaps_prefixes_and_suffixes() {
    let (a, b) = (Reversed::new(b"ab_cde"), Reversed::new(b"ab__-cde"));
    assert_eq!((a.common_prefix(b), a.common_suffix(b)), (3, 3));
    assert_eq!((a.suffix(2).common_prefix(b.suffix(2)), a.common_suffix(b.suffix(7))), (1, 1));
}

#[test]
fn symbols_expose_their_values_and_bytes() {
    assert_eq!(u32::MAX.to_u64(), 0xffff_ffff);
    assert_eq!(as_bytes(&[0x0102u16, 3]), [0x0102u16.to_ne_bytes(), 3u16.to_ne_bytes()].concat());
}
