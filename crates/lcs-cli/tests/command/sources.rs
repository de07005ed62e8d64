//! Where a stretch is said to come from, and rows that other tools write or read.

use crate::scratch::{Scratch, dna, gzip};
use serde_json::{Value, json};

fn jsonl(texts: &[&str]) -> String {
    texts.iter().map(|text| format!("{}\n", json!({"text": text}))).collect()
}

/// Some values of each row, named by JSON pointers.
fn columns(rows: &[Value], pointers: &[&str]) -> Value {
    let values = |row: &Value| Value::from_iter(pointers.iter().map(|at| row.pointer(at).cloned()));
    rows.iter().map(values).collect()
}

/// A file that ends with `end`, and is a portion for one thread. Its members hold 33 MiB, and take
/// over 1 MiB themselves.
fn portion(document: fn(&str) -> String, end: &str) -> Vec<u8> {
    let filler = gzip(document(&"N".repeat(33 << 10)) + &document(&dna(9, 3000)));
    [filler.repeat(1024), gzip(end)].concat()
}

#[test]
fn a_forward_source_wins_in_any_portion() {
    let record: fn(&str) -> String = |bases| format!(">r\n{bases}\n");
    let [x, y, z] = [1, 2, 3].map(|seed| dna(seed, 80));
    let other_strand = |bases: &str| {
        let complement = |base| b"TGCA"["ACGT".find(base).unwrap()] as char;
        record(&String::from_iter(bases.chars().rev().map(complement)))
    };
    let first = other_strand(&x) + &record(&y) + &other_strand(&z);
    let second = record(&x) + &record(&y) + &other_strand(&z);
    let files = Scratch::new()
        .with("1.fa.gz", portion(record, &first))
        .with("2.fa.gz", portion(record, &second))
        .with("q.fa", record(&x) + &record(&y) + &record(&z));
    for threads in [1, 3] {
        let rows = files.rows(&format!(
            "overlap 1.fa.gz 2.fa.gz q.fa --min-length 50 --strand both --threads {threads}"
        ));
        assert_eq!(
            columns(&rows, &["/source/file", "/source/strand"]),
            json!([["2.fa.gz", "forward"], ["1.fa.gz", "forward"], ["1.fa.gz", "reverse"]])
        );
    }
}

#[test]
fn a_trimmed_stretch_has_the_source_of_what_is_left() {
    let files = Scratch::new().with("a.jsonl", jsonl(&["éab!", "zabc", "©abc"]));
    for flags in ["", "--work-dir work --shares 2"] {
        let rows = files.rows(&format!("dedup a.jsonl --min-length 3 --text {flags}"));
        assert_eq!(
            columns(&rows, &["/text", "/source/document", "/source/start"]),
            json!([["abc", 1, 1]])
        );
    }
}

#[test]
fn a_trimmed_stretch_has_one_source_in_any_portions() {
    let [x, y, z] = [1, 2, 3].map(|seed| dna(seed, 50).to_lowercase());
    let early = |text: &str| format!("é{}", &text[..49]);
    // The better source is in the second file, in the first, and in both.
    let first = jsonl(&[&early(&x), &y, &z]);
    let second = jsonl(&[&x, &early(&y), &format!("é{z}")]);
    let files = Scratch::new()
        .with("1.jsonl.gz", portion(|text| jsonl(&[text]), &first))
        .with("2.jsonl.gz", portion(|text| jsonl(&[text]), &second))
        .with("q.jsonl", [x, y, z].map(|text| jsonl(&[&format!("©{text}")])).concat());
    for threads in [1, 3] {
        let rows = files.rows(&format!(
            "overlap 1.jsonl.gz 2.jsonl.gz q.jsonl --min-length 50 --threads {threads}"
        ));
        assert_eq!(
            columns(&rows, &["/start", "/source/file", "/source/document", "/source/start"]),
            json!([
                [2, "2.jsonl.gz", 2048, 0],
                [2, "1.jsonl.gz", 2049, 0],
                [2, "1.jsonl.gz", 2050, 0]
            ])
        );
    }
}

#[test]
fn a_source_loses_what_its_stretch_loses_of_a_ligature() {
    let rows =
        Scratch::pair("mine too", "ﬁne too").rows("overlap a b --min-length 4 --normalize --text");
    assert_eq!(columns(&rows, &["/text", "/source/start"]), json!([["ne too", 2]]));
}

#[test]
fn a_super_maximal_match_has_one_range_and_any_of_its_places() {
    let files = Scratch::pair("babxbabyabxaby", "ab");
    for seed in 0..4 {
        let found = files.all(&format!("--only super --min-length 2 --seed {seed}"));
        assert!(matches!(found[..], [[1 | 5 | 8 | 11, 0, 2]]), "{found:?}");
    }
}

#[test]
fn no_row_of_bed_begins_as_a_header() {
    let escaped = ["Track1", "Browser2", "visibility_x", "!x", ">x", "#x", "Chrom", "CRAMP"];
    let kept = ["chr", "chromosome", "cramp", "trac"];
    let records = escaped.iter().chain(&kept).map(|id| format!(">{id}\nGATTACA\n"));
    let files = Scratch::new().with("a.fa", String::from_iter(records));
    let names = escaped.map(|id| format!("\\x{:02x}{}", id.as_bytes()[0], &id[1..]));
    let names = names.iter().map(String::as_str).chain(kept);
    assert_eq!(
        files.lcs("dedup a.fa --min-length 7 --keep none --bed").success(),
        String::from_iter(names.map(|name| format!("{name}\t0\t7\n")))
    );
}

#[test]
fn a_missing_value_from_pandas_is_a_null() {
    let rows = r#"{"id": 1, "m": {"text": "a passage"}}
{"id": 2, "m": {"text": NaN}}
{"id": 3, "m": NaN}
{"id": NaN, "m": {"text": "a passage!"}}
"#;
    let run = |rows: &str| {
        let files = Scratch::new().with("a.jsonl", rows);
        let found =
            files.rows("dedup a.jsonl --min-length 9 --field m.text --id-field id --output o");
        (found, files.read("o/a.jsonl"))
    };
    let (found, cleaned) = run(rows);
    assert_eq!(found, run(&rows.replace("NaN", "null")).0);
    assert_eq!(cleaned, rows.replace("a passage!", "!"));
    let other = Scratch::new().with("a.jsonl", "{\"text\": Infinity}\n");
    other.lcs("dedup a.jsonl --min-length 9").assert_error(&["not a string"]);
}
