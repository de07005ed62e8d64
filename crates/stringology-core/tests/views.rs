//! Text views and symbols.

use stringology_core::{
    Reversed, StringMethods, Symbol, Text, as_bytes, occurrences, shortest_period,
};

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

#[test]
fn methods_serve_arrays_vectors_and_strings() {
    assert!(b"banana".occurrences(b"ana").eq([1, 3]));
    assert!(String::from("banana").lyndon_factors().eq([0..1, 1..3, 3..5, 5..6]));
    let letters: Vec<char> = "a🦀é🦀é🦀".chars().collect();
    assert!(letters.runs(5, 2).map(|run| (run.start, run.end, run.period)).eq([(1, 6, 2)]));
    assert_eq!((letters[1..].shortest_period(), letters[1..].least_rotation()), (Some(2), 1));
}

/// These calls would not compile if the functions took any other reference than a slice.
#[test]
fn arguments_are_inferred_to_be_slices() {
    let vector = b"abab".to_vec();
    assert_eq!(shortest_period(vector.as_ref()), Some(2));
    assert!(occurrences("ab".as_ref(), b"abab".as_ref()).eq([0, 2]));
}
