use lcs_input::Span;

use crate::corpus::{load, shown};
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
