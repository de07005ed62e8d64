use std::collections::HashMap;

use test_strings::Rng;
use unicode_normalization::UnicodeNormalization;

use crate::*;

fn text() -> Options {
    as_format(Format::Text)
}

#[test]
fn lengths_are_in_characters() {
    assert_eq!(longest(&open(&text(), "да", "дб")), (0, 0, 1));
    let pair = open(&text(), "😀😀-abc", "😀😀+abc");
    assert_eq!(located(&pair), (3, 3, 3));
    assert_eq!(content(pair.a(), 1, 3), "😀-a".as_bytes());
}

#[test]
fn encodings_and_line_ends_give_the_clean_result() {
    let (clean, windows) = ("un café\nnoir", "un café\r\nnoir");
    let marked = format!("\u{feff}{windows}");
    let files = [
        (text(), marked.clone().into_bytes()),
        (text(), format!("\u{feff}{clean}").into_bytes()),
        (text(), utf16(&marked, u16::to_le_bytes)),
        (text().encoding("latin1"), utf16(&marked, u16::to_be_bytes)),
        (text(), utf16(windows, u16::to_le_bytes)),
        (text(), utf16(windows, u16::to_be_bytes)),
        (text().encoding("UTF_16_LE"), utf16(windows, u16::to_le_bytes)),
        (text(), marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect()),
        (
            text().encoding("utf-32le"),
            windows.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        ),
        (text().encoding("latin-1"), b"un caf\xe9\r\nnoir".to_vec()),
    ];
    for (options, file) in files {
        let pair = open(&options, &file, clean);
        assert_eq!(located(&pair), (0, 0, 12), "{}", file.escape_ascii());
        assert_eq!(content(pair.a(), 0, pair.a().len()), clean.as_bytes());
        assert!(!pair.notes().iter().any(|note| note.is_warning()));
    }
    assert_eq!(longest(&open(&text(), utf16("привет", u16::to_le_bytes), "привет")).2, 6);
}

#[test]
fn undecodable_bytes_name_the_offset_and_the_flag() {
    let late = ["a\r\n".repeat(20_000).as_bytes(), b"\xc3("].concat();
    let cases: [(&[u8], &str); 5] = [
        (b"caf\xe9 noir", "offset 3 (line 1)"),
        (b"\xef\xbb\xbfa\n\xe2\x82", "offset 5 (line 2)"),
        (&late, "offset 60000 (line 20001)"),
        (b"\xff\xfea\0b", "UTF-16LE at byte offset 4"),
        (b"\xff\xfe\0\0a\0\0\0\0\xd8\0\0", "UTF-32LE at byte offset 8"),
    ];
    for (file, words) in cases {
        assert_fails(
            try_open(&text(), "", file),
            ErrorKind::Malformed,
            &["b: ", words, "`Options::encoding`"],
        );
    }
    assert_fails(try_open(&text().encoding("morse"), "", ""), ErrorKind::Options, &["morse"]);
}

#[test]
fn folding_keeps_one_symbol_a_character() {
    let options = text().ignore_case(true);
    let pair = open(&options, "İßΟΔΟΣ \u{212a}m𐐀", "İẞοδος kM𐐨");
    assert_eq!(located(&pair), (0, 0, 10));
    assert_eq!(content(pair.a(), 2, 4), "ΟΔΟΣ".as_bytes());
    assert_eq!(longest(&open(&options, "Hello", "hELLO")).2, 5);
    assert_eq!(longest(&open(&options, "ı", "i")).2, 0);
    // The capitals lie above every folded character, and beyond the table of codes.
    assert_eq!(longest(&open(&options, "Ÿ\u{212b}\u{212a}𐐀", "ÿåk𐐨")).2, 4);

    let files = [("a", "ΟΔΟΣ Ab"), ("b", "οδος aB")].map(|(name, text)| Source::bytes(name, text));
    let corpus = options.list([files.into()]).unwrap().load().unwrap();
    let batch = corpus.first().batches::<u8>().unwrap().next().unwrap();
    assert_eq!(batch.symbols[..7], batch.symbols[7..]);
}

#[test]
fn symbols_are_as_narrow_as_the_shared_characters_allow() {
    for (shared, bits) in [(126, 8), (127, 16), (65_406, 16), (65_407, 32)] {
        let common: String = ('\u{80}'..).take(shared).collect();
        let pair = open(&text(), format!("{common}a😀"), format!("{common}a😁"));
        let found = match pair.symbols() {
            Symbols::U8(..) => 8,
            Symbols::U16(..) => 16,
            _ => 32,
        };
        let [mut a, b] = widened(&pair);
        assert_eq!((found, &a[..=shared]), (bits, &b[..=shared]));
        a.push(b[shared + 1]);
        a.sort_unstable();
        a.dedup();
        assert_eq!(a.len(), shared + 3);
    }
}

#[test]
fn a_crlf_on_any_boundary_is_one_character() {
    for before in [2047, 4095].into_iter().chain(16_370..16_390) {
        let pair = open(&text(), "x".repeat(before) + "\r\ny\rz", "");
        assert_eq!(content(pair.a(), before, pair.a().len() - before), b"\ny\rz");
    }
}

#[test]
fn random_texts_agree_with_a_naive_reading() {
    const PIECES: [&str; 9] = ["a", "B", "\n", "é", "\r\n", "\r", "語", "😀", "\0"];
    for seed in 0..80 {
        let rng = &mut Rng::new(seed);
        let files = [(); 2].map(|()| {
            let (kinds, len) = (1 + rng.below(9), [0, 9, 2048, 4096, 30_000][rng.below(5)]);
            (0..len).map(|_| PIECES[rng.below(kinds)]).collect::<String>()
        });
        let b = utf16(&format!("\u{feff}x{}", files[1]), u16::to_be_bytes);
        let pair = open(&text(), format!("x{}", files[0]), b);
        let mut codes = [HashMap::new(), HashMap::new()];
        for (side, symbols) in widened(&pair).into_iter().enumerate() {
            let input = [pair.a(), pair.b()][side];
            let chars: Vec<char> =
                format!("x{}", files[side]).replace("\r\n", "\n").chars().collect();
            assert_eq!((input.len(), symbols.len()), (chars.len(), chars.len()), "seed {seed}");
            let (mut line, mut column) = (1, 1);
            for (at, (&c, symbol)) in chars.iter().zip(symbols).enumerate() {
                assert_eq!(*codes[side].entry(c).or_insert(symbol), symbol, "seed {seed}");
                if rng.below(16) == 0 || at + 1 == chars.len() {
                    let place = input.locate(at, 1).unwrap();
                    assert_eq!((place.line(), place.column()), (Some(line), Some(column)));
                    assert_eq!(content(input, at, 1), c.to_string().as_bytes(), "seed {seed}");
                }
                (line, column) = if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
            }
            assert_eq!(input.locate(chars.len(), 0).unwrap().line(), Some(line));
        }
        for (c, code) in &codes[0] {
            assert!(codes[1].iter().all(|(d, other)| (c == d) == (code == other)), "seed {seed}");
        }
    }
}

#[test]
fn forgiven_differences_leave_the_positions_of_the_original() {
    const PIECES: [&str; 14] = [
        "a", "E", " ", "\n", "\u{a0}", "é", "\u{301}", "\u{323}", "ﬁ", "’", "\u{212a}", "ᄀ", "ᅡ",
        "ｶﾞ",
    ];
    for seed in 0..400 {
        let rng = &mut Rng::new(seed);
        // ASCII is folded in blocks, so some texts have long runs of it.
        let (len, kinds) = if seed % 8 == 0 { (200, 4 + rng.below(4)) } else { (24, 14) };
        let mut piece = || match rng.below(if kinds < 14 { 20 } else { 1 }) {
            0 => PIECES[rng.below(kinds)].to_owned(),
            1 => " ".repeat(rng.below(70)),
            _ => PIECES[rng.below(4)].to_owned(),
        };
        let original: String = (0..seed as usize % len).map(|_| piece()).collect();
        let [case, space, forms] = [(); 3].map(|()| rng.below(2) == 1);
        let naive = |text: &str| {
            let mut chars: Vec<_> =
                text.chars().map(|c| if space && c.is_whitespace() { ' ' } else { c }).collect();
            chars.dedup_by(|left, right| space && [*left, *right] == [' '; 2]);
            let text = String::from_iter(chars);
            let text = if forms { text.replace('’', "'").nfkc().collect() } else { text };
            if case { text.to_lowercase() } else { text }
        };
        let options = text().ignore_case(case).ignore_space(space).normalize(forms);
        let (folded, chars) = (naive(&original), Vec::from_iter(original.chars()));
        let pair = open(&options, &original, &folded);
        let [a, b] = widened(&pair);
        assert_eq!((&a, a.len()), (&b, folded.chars().count()), "seed {seed}");
        let whole = pair.a().locate(0, a.len()).unwrap();
        assert_eq!((whole.start(), whole.end()), (0, chars.len()), "seed {seed}");
        for cut in 0..=a.len() {
            let (left, right) =
                (pair.a().locate(0, cut).unwrap(), pair.a().locate(cut, a.len() - cut).unwrap());
            let [before, after] = [&chars[..left.end()], &chars[right.start()..]]
                .map(|part| naive(&String::from_iter(part)));
            assert!(folded.starts_with(&before) && folded.ends_with(&after), "seed {seed}");
            // Only a cut within what one original stands for leaves that out.
            assert!(before.chars().count() == cut || left.end() < right.start(), "seed {seed}");
            assert!(before.chars().count() <= cut && after.chars().count() <= a.len() - cut);
        }
    }
}
