use crate::*;

fn u16s(ids: &[u16]) -> Vec<u8> {
    ids.iter().flat_map(|id| id.to_le_bytes()).collect()
}

fn u32s(ids: &[u32]) -> Vec<u8> {
    ids.iter().flat_map(|id| id.to_le_bytes()).collect()
}

#[test]
fn tokens_are_neither_narrowed_nor_split() {
    let pair = open(&as_format(Format::U32), u32s(&[70_000, 256, 7, 8]), u32s(&[4464, 0, 7, 8]));
    assert_eq!(located(&pair), (2, 2, 2));
    assert_eq!(content(pair.b(), 2, 2), u32s(&[7, 8]));
    let (a, b) = (u16s(&[0x0201, 0x0403]), u16s(&[0x0100, 0x0302, 0x0504]));
    assert_eq!(longest(&open(&as_format(Format::U16), a, b)).2, 0);
}

#[test]
fn no_match_holds_a_separator() {
    let file = u32s(&[1, 9, 9, 2, 3, 9, 4]);
    let pair = open(&as_format(Format::U32).separator(9), &file, &file);
    assert_eq!(located(&pair), (3, 3, 2));
    let place = pair.b().locate(4, 1).unwrap();
    assert_eq!((place.document(), place.start_in_document()), (Some(2), Some(1)));
    assert_eq!(pair.a().locate(4, 2), None);
}

#[test]
fn every_other_id_stays_legal() {
    const MAX: u32 = u32::MAX;
    let a = u32s(&[5, MAX, 6, 9, 0, 1 << 16, MAX, 5, 1, 6]);
    let b = u32s(&[5, 9, 6, 9, 0, 1 << 16, MAX]);
    for (a, b) in [(&a, &b), (&b, &a)] {
        assert_eq!(located(&open(&as_format(Format::U32).separator(9), a, b)), (4, 4, 3));
    }
}

#[test]
fn symbols_widen_only_when_no_id_is_free() {
    let all: Vec<u16> = (0..=u16::MAX).collect();
    for (b, is_wide) in [(&all[..], true), (&all[1..], false)] {
        let pair = open(&as_format(Format::U16).separator(300), u16s(&all), u16s(b));
        assert_eq!(matches!(pair.symbols(), Symbols::U32(..)), is_wide);
        let (shift, [x, y]) = (all.len() - b.len(), widened(&pair));
        assert!(!y.contains(&x[300]) && !x.contains(&y[300 - shift]));
        assert_eq!(x[301..], y[301 - shift..]);
        assert_eq!(content(pair.b(), 400 - shift, 1), u16s(&[400]));
    }
}

#[test]
fn a_wrong_length_or_separator_is_refused() {
    assert_fails(
        try_open(&as_format(Format::U32), "abcd", "abcdef"),
        ErrorKind::Malformed,
        &["b: ", "6 bytes"],
    );
    assert_fails(
        try_open(&as_format(Format::U16).separator(65_536), "", ""),
        ErrorKind::Options,
        &["--separator"],
    );
}
