//! Command lines that would give a wrong verdict in silence. Each gets a warning, also in a log.

use crate::scratch::{P, Scratch, U, dna, jsonl};

#[test]
fn a_flag_without_effect_is_named() {
    let files = Scratch::new()
        .with("a.jsonl", jsonl(&[P]))
        .with("b.jsonl", format!("{{\"q\": \"{P}\", \"a\": \"{U}\"}}\n"))
        .with("b.json", format!("[{{\"q\": \"{}\"}}]", P.replace('e', "\\u0065")))
        .with("b.txt", format!("\u{feff}{P}"))
        .with("b.bin", P)
        .with("a.fa", format!(">a\n{}\n", dna(1, 60)))
        .with("p.faa", format!(">a\n{}\n", "MKEFLPQ".repeat(9)))
        .with("a.gb", format!("LOCUS a\nORIGIN\n 1 {}\n//\n", dna(1, 60).to_lowercase()));
    for (arguments, words) in [
        ("a.jsonl b.json --field-b x", &["--field \"x\" has no effect", "b.json"][..]),
        ("a.jsonl b.json", &["b.json is JSON"]),
        ("a.jsonl b.txt --id-field-b n", &["--id-field \"n\" has no effect"]),
        ("a.jsonl b.jsonl --field-b q --field-b x", &["--field \"x\" has no effect"]),
        ("a.jsonl b.jsonl --field x --field-a text --field-b q", &["--field has no effect"]),
        ("a.jsonl b.txt --max-expanded 1G", &["--max-expanded has no effect"]),
        ("b.txt b.txt --encoding latin1", &["--encoding has no effect"]),
        ("b.bin b.bin --separator 0", &["--separator has no effect"]),
        ("a.fa a.gb --ignore-case", &["--ignore-case has no effect"]),
        ("a.fa a.gb --ignore-ambiguous", &["--ignore-ambiguous has no effect"]),
        ("p.faa p.faa --match-ambiguous", &["--match-ambiguous has no effect"]),
        ("a.fa a.gb --mask-lowercase", &["a.gb", "--mask-lowercase"]),
    ] {
        files.lcs(&format!("overlap {arguments} --min-length 50 --json")).assert_warning(words);
    }
    files.lcs("overlap b.jsonl b.txt --field q --field q --min-length 50").assert_no_warning();
    files.lcs("b.bin b.bin --separator 0").assert_warning(&["--separator"]);
    files.lcs("repeat b.bin --separator 0").assert_warning(&["--separator"]);
    files.lcs("b.bin b.bin --separator 32").assert_no_warning();
    files.lcs("b.bin b.bin --engine deterministic --seed 1").assert_warning(&["--seed"]);
}

#[test]
fn an_overlap_whose_sides_are_not_as_meant_gets_a_warning() {
    let files = Scratch::new()
        .with("test.jsonl", jsonl(&[P]))
        .with("s/0.jsonl", jsonl(&[P]))
        .with("s/1.jsonl", jsonl(&[U]))
        .with("s/last.jsonl", jsonl(&[U]));
    let run = |inputs| files.lcs(&format!("overlap {inputs} --min-length 50"));
    run("test.jsonl s/0.jsonl s/1.jsonl")
        .assert_warning(&["the last file, s/1.jsonl", "--against"]);
    run("--against test.jsonl s/0.jsonl s/1.jsonl").assert_no_warning();
    run("test.jsonl s/1.jsonl s/last.jsonl").assert_warning(&["only the last file"]);
    run("s/0.jsonl s/1.jsonl test.jsonl").assert_no_warning();
    run("s/0.jsonl s/1.jsonl s/last.jsonl").assert_no_warning();
    run("s s/0.jsonl").assert_warning(&["s/0.jsonl is on both sides"]);
    assert_eq!(run("s s/0.jsonl --exclude 0.jsonl").status, 1);
}

#[test]
fn documents_that_are_too_short_to_judge_are_counted() {
    let rows = jsonl(&["wake me at six", P, "", "wake me at six"]);
    let files = Scratch::new().with("a.jsonl", &rows).with("b.jsonl", &rows);
    files.lcs("overlap a.jsonl b.jsonl --min-length 50").assert_warning(&[
        "2 of 4 documents",
        "--whole-documents",
        "--min-length",
    ]);
    files.lcs("overlap a.jsonl b.jsonl --min-length 50 --whole-documents").assert_no_warning();
    files.lcs("dedup a.jsonl --min-length 5 --in 5").assert_warning(&["--in 5", "which is 4"]);
    files.lcs("overlap a.jsonl b.jsonl --min-length 14").assert_no_warning();
}

#[test]
fn finding_nothing_on_one_strand_is_a_warning() {
    let files = Scratch::new().with("a.fa", ">a\nGATTACAGG\n").with("b.fa", ">b\nCCTGTAATC\n");
    files.lcs("overlap a.fa b.fa --min-length 9").assert_warning(&["--strand both"]);
    files.lcs("overlap a.fa b.fa --min-length 9 --strand forward").assert_no_warning();
}

#[test]
fn firmware_in_records_is_named() {
    for (content, what) in
        [(&b"S1050000AABB95\n"[..], "S-records"), (b"UF2\nWQ]\x9e\0\0\0\0", "UF2")]
    {
        Scratch::pair(content, content).lcs("a b --json").assert_warning(&[what, "convert"]);
    }
}

#[test]
fn a_short_document_is_compared_without_the_token_that_ends_it() {
    let rows =
        ["[7, 8, 0]", "[7, 8, 0, 0]", "[7, 0, 8]"].map(|ids| format!("{{\"text\": {ids}}}\n"));
    let files = Scratch::new().with("a.jsonl", rows.concat());
    let job = "dedup a.jsonl --min-length 4 --whole-documents --separator 0 --totals";
    let totals = &files.rows(job)[0];
    assert_eq!([&totals["too_short"], &totals["touched"], &totals["covered"]], [1, 1, 2]);
}

#[test]
fn a_file_whose_rows_are_all_skipped_is_named() {
    let files = Scratch::new()
        .with("a.jsonl", jsonl(&[P]))
        .with("b/1.jsonl", jsonl(&[P]) + "{\n")
        .with("b/2.jsonl", "{\"input\": \"other\"}\n");
    let ran = files.lcs("overlap a.jsonl b --min-length 20 --skip-bad-rows");
    assert!(
        ran.stderr.contains("in 1 of the files") && ran.stderr.contains("is b/2.jsonl"),
        "{ran:?}"
    );
}
