use lcs_input::Span;
use test_strings::Rng;

use crate::corpus::{documents, load, shown};
use crate::*;

fn with_fields(names: &[&str]) -> Options {
    names.iter().fold(Options::new(), |options, &name| options.add_fields([Some(name); 2]))
}

#[test]
fn a_search_sees_pieces_and_everything_else_rows() {
    let rows = br#"{"n": 1, "m": [{"c": "ab"}, {"tool": 1}, {"c": null}, {"c": "cde"}], "q": "f"}
        {"n": 2, "m": []}
        {"n": 3, "q": "gh"}"#;
    let options = with_fields(&["q", "m[].c", "q"]).id_fields([Some("n"); 2]);
    let files: [Named; 2] = [("a.jsonl", rows), ("b.txt", b"ijkl")];
    assert_eq!(shown(&options, &files), ["f", "ab", "cde", "", "gh", "ijkl"]);
    let corpus = load(&options, &files).unwrap();
    let side = corpus.last();
    let describe = |span| {
        let at = side.locate(span).unwrap();
        let (place, id) = (at.location, at.location.id().unwrap().escape_ascii());
        let (field, start) = (place.field().unwrap(), place.start());
        format!("{} {} {id} {field} {start} {}", at.file, at.document, at.document_len)
    };
    let found = [0, 2, 4, 7, 9].map(|offset| describe(Span::new(0, offset, 1)));
    assert_eq!(
        found,
        ["0 0 1 q 0 6", "0 0 1 m[0].c 1 6", "0 0 1 m[3].c 1 6", "0 2 3 q 1 2", "1 0   1 4"]
    );
    assert_eq!((side.document_count(), side.row_ends(0)), (4, &[3, 4, 5, 6][..]));
    assert!(side.contents().eq(["fabcde", "", "gh", "ijkl"].map(str::as_bytes)));
    assert!(side.documents().map(|row| row.location.end()).eq([6, 0, 2, 4]));
    let pieces = side.pieces_of_row(Span::new(0, 2, 1));
    assert!(pieces.eq([Span::new(0, 0, 1), Span::new(0, 1, 2), Span::new(0, 3, 3)]));
}

#[test]
fn a_value_may_be_a_string_in_one_row_and_a_list_in_the_next() {
    let rows: Named =
        ("x.jsonl", b"{\"c\": \"ab\"}\n{\"c\": [{\"text\": \"cd\"}, {\"url\": \"e\"}]}");
    assert_eq!(shown(&with_fields(&["c", "c[].text"]), &[rows]), ["ab", "cd"]);
    for (field, words) in [
        ("c", r#"line 2: the field "c" is not a string; the fields are "c[].text""#),
        ("c[].text", r#"line 1: the field "c[].text" is not within a list"#),
        ("a[][][][][][]", "more than 5 lists"),
    ] {
        let error = load(&with_fields(&[field]), &[rows]).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn narrowing_gives_the_longest_span_whose_content_lies_within_the_bytes() {
    const CHARS: [char; 8] = ['a', 'B', ' ', ' ', '\t', 'é', 'ﬁ', '\u{212a}'];
    for seed in 0..200 {
        let rng = &mut Rng::new(seed);
        let text = String::from_iter((0..12).map(|_| CHARS[rng.below(CHARS.len())]));
        let format = [Format::Text, Format::Lines][rng.below(2)];
        let [case, space, forms] = [(); 3].map(|()| rng.below(2) == 1);
        let options = as_format(format).ignore_case(case).ignore_space(space).normalize(forms);
        let corpus = load(&options, &[("a", "é  ﬁ".as_bytes()), ("b", text.as_bytes())]).unwrap();
        let (side, document) = (corpus.last(), &documents(corpus.last())[1]);
        let (len, first) =
            (document.symbols.len(), side.content(document.span(0, 0)).unwrap().as_ptr());
        let bytes_of = |span| {
            let content = side.content(span).unwrap();
            let start = content.as_ptr().addr() - first.addr();
            start..start + content.len()
        };
        let skipped = rng.below(len / 2 + 1);
        let outer = document.span(skipped, len - skipped);
        let all = bytes_of(outer);
        let start = text.ceil_char_boundary(all.start + rng.below(all.len() + 1));
        let end = text.ceil_char_boundary(start + rng.below(all.end - start + 1));
        let spans =
            (skipped..len).flat_map(|at| (1..=len - at).map(move |len| document.span(at, len)));
        let within = spans.map(bytes_of).filter(|bytes| start <= bytes.start && bytes.end <= end);
        let narrowed = bytes_of(side.narrow(outer, start - all.start..end - all.start).unwrap());
        assert_eq!(
            narrowed.len(),
            within.map(|bytes| bytes.len()).max().unwrap_or(0),
            "seed {seed}"
        );
        assert!(
            narrowed.is_empty() || start <= narrowed.start && narrowed.end <= end,
            "seed {seed}"
        );
    }
}
