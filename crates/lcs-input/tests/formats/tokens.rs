use std::num::NonZeroUsize;

use test_strings::Rng;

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
        &["`Options::separator`"],
    );
}

/// A NumPy file of the type `name`, such as `<i2`.
fn npy(name: &str, shape: &str, is_transposed: bool, ids: &[i128]) -> Vec<u8> {
    let order = if is_transposed { "True" } else { "False" };
    let header = format!("{{'descr': '{name}', 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    let mut file = [b"\x93NUMPY\x01\0", &[header.len() as u8, 0][..], header.as_bytes()].concat();
    for id in ids {
        let mut bytes = id.to_le_bytes()[..name[2..].parse().unwrap()].to_vec();
        if name.starts_with('>') {
            bytes.reverse();
        }
        file.extend(bytes);
    }
    file
}

#[test]
fn arrays_of_any_two_types_are_compared_by_value() {
    let values =
        [0, 1, -1, 127, -128, 255, 256, 65_535, -32_768, 1 << 31, (1 << 32) - 1, 1 << 40, -1 << 63];
    let types = ["|i1", "|u1", "<i2", ">i2", "<u2", ">u4", "<i4", "<u4", "<i8", ">i8", "<u8"];
    let fitting = |name: &str| {
        let (bits, is_signed) = (8 * name[2..].parse::<u32>().unwrap(), name.contains('i'));
        let range = if is_signed { -1 << (bits - 1)..1 << (bits - 1) } else { 0..1 << bits };
        Vec::from_iter(values.into_iter().filter(|id: &i128| range.contains(id)))
    };
    for names in types.into_iter().flat_map(|a| types.map(|b| [a, b])) {
        let [a, b] = names
            .map(|name| npy(name, &format!("{},", fitting(name).len()), false, &fitting(name)));
        let pair = open(&as_format(Format::Npy), a, b);
        let ([x, y], [in_a, in_b]) = (widened(&pair), names.map(fitting));
        for (i, j) in (0..x.len()).flat_map(|i| (0..y.len()).map(move |j| (i, j))) {
            assert_eq!(x[i] == y[j], in_a[i] == in_b[j], "{names:?}");
        }
        assert!(pair.scheme().token_ids(&content(pair.b(), 0, y.len())).unwrap().eq(in_b));
    }
    let huge = try_open(
        &as_format(Format::Npy),
        npy("<u8", "1,", false, &[u64::MAX.into()]),
        npy("<i8", "1,", false, &[-1]),
    );
    assert_fails(huge, ErrorKind::Limit, &["a: ", "signed"]);
}

#[test]
fn each_row_of_an_array_is_a_document() {
    let flat = npy("<u2", "6,", false, &[2, 3, 4, 5, 6, 0]);
    for rows in [
        npy("<u2", "2, 3", false, &[1, 2, 3, 4, 5, 6]),
        npy(">i4", "2, 3", true, &[1, 4, 2, 5, 3, 6]),
    ] {
        let pair = open(&as_format(Format::Npy), &rows, &flat);
        let place = pair.a().locate(longest(&pair).0, 3).unwrap();
        assert_eq!(
            (located(&pair), place.document(), place.start_in_document()),
            ((3, 2, 3), Some(1), Some(0))
        );
        assert_eq!(longest(&open(&as_format(Format::Npy), &rows, &rows)).2, 3);
        assert_eq!(
            longest(&open(&as_format(Format::Npy).separator(2).separator(5), &rows, &rows)).2,
            1
        );
        let shown = corpus::shown(&Options::new().separator(5), &[("a", &rows), ("b", &flat)]);
        assert_eq!(shown, ["\x01\x02\x03_", "\x04_\x06_", "\x02\x03\x04_", "\x06\0_"]);
    }
}

#[test]
fn arrays_that_hold_no_tokens_or_not_all_are_refused() {
    let cases = [
        (npy("<f4", "1,", false, &[0]), "'<f4'"),
        (npy("<i4", "1, 1, 1", false, &[0]), "dimensions"),
        (npy("<i4", "3,", false, &[0, 1]), "cut"),
        (npy("<i4", "1,", false, &[0, 1]), "more after"),
        (npy("<i4", "9999999999, 9999999999", false, &[]), "header"),
        (u16s(&[1, 2]), "`Options::format` u16"),
    ];
    for (file, words) in cases {
        assert_fails(
            try_open(&as_format(Format::Npy), file, ""),
            ErrorKind::Malformed,
            &["a: ", words],
        );
    }
    let raw: Named = ("memmap.npy", &u16s(&[1, 2]));
    assert_eq!(located(&try_named(&as_format(Format::U16), raw, raw).unwrap()), (0, 0, 2));
}

#[test]
fn no_match_touches_a_masked_run() {
    let rng = &mut Rng::new(4);
    let every_byte = Vec::from_iter(0..=255);
    for round in 0..200 {
        let least = 1 + rng.below(4);
        let files = [(); 2].map(|()| {
            [&every_byte[..256 * (round % 2)], &test_strings::random(rng, 30, 2)].concat()
        });
        let unmasked = files.each_ref().map(|file| {
            let runs = file.chunk_by(|left, right| left == right);
            Vec::from_iter(
                runs.flat_map(|run| run.iter().map(|&byte| (run.len() < least).then_some(byte))),
            )
        });
        let options = as_format(Format::Bytes).mask_runs(NonZeroUsize::new(least).unwrap());
        let [a, b] = widened(&open(&options, &files[0], &files[1]));
        for (x, byte) in a.iter().zip(&unmasked[0]) {
            assert!(
                b.iter()
                    .zip(&unmasked[1])
                    .all(|(y, other)| (x == y) == (byte.is_some() && byte == other))
            );
        }
    }
}
