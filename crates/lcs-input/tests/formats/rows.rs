use test_strings::Rng;

use crate::corpus::{documents, load, shown};
use crate::*;

fn jsonl() -> Options {
    as_format(Format::Jsonl)
}

#[test]
fn strings_agree_with_the_text_they_were_written_from() {
    const CHARS: [char; 10] = ['a', 'b', '\n', '"', '\\', '/', 'é', '語', '😀', '\u{1}'];
    for seed in 0..8 {
        let rng = &mut Rng::new(seed);
        // The first file is large enough to be shared among threads.
        let (rows, kinds) = (if seed == 0 { 400 } else { 20 }, 10 - seed as usize);
        let (mut texts, mut file) = (Vec::new(), String::new());
        for _ in 0..rows {
            let len = [0, 3, 17, 9000][rng.below(4)];
            let text = String::from_iter((0..len).map(|_| CHARS[rng.below(kinds)]));
            file += r#"{"x": [{"text": "}\""}, -1e3, NaN, [], {}], "te\u0078t" : ""#;
            for c in text.chars() {
                match (c, rng.below(4)) {
                    (_, 0) | ('\u{1}', _) => file.extend(
                        c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04X}")),
                    ),
                    ('\n', _) => file += "\\n",
                    ('"' | '\\' | '/', _) => file.extend(['\\', c]),
                    _ => file.push(c),
                }
            }
            file += ["\"}\n", "\" }\r\n\r\n"][rng.below(2)];
            texts.push(text);
        }
        let corpus = load(&Options::new().threads(2), &[("x", file.as_bytes())]).unwrap();
        let (side, found) = (corpus.first(), documents(corpus.first()));
        assert_eq!((found.len(), found[rows - 1].batch), (rows, usize::from(seed == 0)));
        for (row, (document, text)) in
            found.iter().zip(&texts).enumerate().filter(|(_, (_, text))| !text.is_empty())
        {
            assert!(
                side.content(document.span(0, document.symbols.len())).unwrap() == text.as_bytes()
            );
            let start = rng.below(text.len());
            let end = start + rng.below(text.len() - start + 1);
            let first = text.ceil_char_boundary(start);
            let whole = first..text.floor_char_boundary(end).max(first);
            let at = side.locate(document.span(start, end - start)).unwrap().location;
            assert_eq!((at.document(), at.start()..at.end()), (Some(row), whole.clone()));
            assert_eq!(
                at.characters(),
                Some(text[..whole.start].chars().count()..text[..whole.end].chars().count())
            );
        }
    }
}

#[test]
fn files_as_programs_save_them_give_the_clean_result() {
    let clean = "{\"text\": \"one\"}\n{\"text\": null}\n{\"text\": \"two\"}";
    let marked = format!("\u{feff}{}\r\n\r\n", clean.replace('\n', "\r\n\u{feff}"));
    for file in [
        clean.into(),
        clean.replace('\n', "\r").into(),
        utf16(&marked, u16::to_le_bytes),
        archives::gzip(clean.as_bytes()),
        marked.into(),
    ] {
        assert_eq!(shown(&Options::new(), &[("x.json", &file)]), ["one", "", "two"]);
    }
    let with_text: [Named; 3] =
        [("_SUCCESS", b""), ("README.md", b"a\r\nb"), ("x", clean.as_bytes())];
    assert_eq!(shown(&Options::new(), &with_text), ["", "a\nb", "one", "", "two"]);
    assert_eq!(shown(&Options::new(), &[("package.json", b"{\"a\":1}")]), ["{\"a\":1}"]);
    let error = load(&Options::new(), &[with_text[2], (".DS_Store", b"\0\0\x01")]).unwrap_err();
    assert!(error.to_string().starts_with(".DS_Store is binary data, but x holds rows"), "{error}");
}

#[test]
fn each_side_has_its_own_fields() {
    let a = r#"{"n": 7, "doc": null} 
               {"n": 8, "doc": {"body": "red fox", "x": {"body": 1}}}"#;
    let options =
        Options::new().fields([Some("doc.body"), Some("q.1")]).id_fields([Some("n"), Some("name")]);
    let pair = open(&options, a, r#"{"q.1": "a fox", "name": "\u00e9"}"#);
    let (in_a, in_b, len) = longest(&pair);
    let places = [pair.a().locate(in_a, len).unwrap(), pair.b().locate(in_b, len).unwrap()];
    let found = places.map(|at| (at.document(), at.start(), at.end(), at.id(), at.id_is_integer()));
    assert_eq!(
        found,
        [(Some(1), 3, 7, Some(&b"8"[..]), true), (Some(0), 1, 5, Some("é".as_bytes()), false)]
    );
}

#[test]
fn the_longest_match_is_one_of_whole_characters() {
    let row = |text| format!("{{\"text\": \"{text}\"}}\n");
    assert_eq!(located(&open(&jsonl(), row("д😀-abc"), row("д😁+abc"))), (7, 7, 3));
    assert_eq!(located(&open(&jsonl(), row("ab") + &row("cd"), row("ab\\ncd"))).2, 2);
    let folded =
        open(&jsonl().ignore_case(true).ignore_space(true), row("\u{212a}É \\n x"), row("-ké x"));
    let place = folded.a().locate(0, longest(&folded).2).unwrap();
    assert_eq!((located(&folded), place.end(), place.characters()), ((0, 1, 5), 9, Some(0..6)));
}

#[test]
fn faults_name_the_line_and_the_fields() {
    let nested =
        |depth| format!("{{\"text\": \"\", \"x\": {}{}}}", "[".repeat(depth), "]".repeat(depth));
    let cases: [(&[u8], &str); 9] = [
        (
            br#"{"id": 1, "meta": {"url": "x"}}"#,
            r#"no field "text"; the fields are "id", "meta.url"; choose one with `Options::fields`"#,
        ),
        (br#"{"id": 1, "text": "cut he"#, r#"the line is cut; its whole fields are "id""#),
        (br#"{"text": "a", "n": 1"#, "the line is cut"),
        (br#"{"text": ["a"]}"#, "the field \"text\" is not a string"),
        (br#"{"text": "a"} {"text": "b"}"#, "invalid JSON at byte 15"),
        (br#"{"text": "a", "x": [1}}"#, "invalid JSON at byte 22"),
        (br#"{"text": "a\qb"}"#, "invalid JSON at byte 12"),
        (b"{\"text\": \"caf\xe9\"}", "invalid UTF-8; name the encoding with `Options::encoding`"),
        (br#"[{"text": "a"}]"#, "a JSON array"),
    ];
    for (line, words) in cases {
        let file = [nested(1023).as_bytes(), b"\n\n", line].concat();
        assert_fails(
            try_open(&jsonl(), file, ""),
            ErrorKind::Malformed,
            &[&format!("a: line 3: {words}")],
        );
    }
    assert_fails(try_open(&jsonl(), nested(1024), ""), ErrorKind::Limit, &["line 1", "nesting"]);
}

#[cfg(all(unix, target_pointer_width = "64"))]
#[test]
fn a_line_past_the_limit_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(1 << 40).unwrap();
    assert_fails(
        jsonl().open(&file, Source::bytes("b", "")),
        ErrorKind::Limit,
        &["line 1", "1 GiB"],
    );
}
