//! Which copies count, and clean cuts: each rule alone and all together, against an oracle.

mod oracle;

use self::oracle::{Row, Rules, without};
use crate::scratch::{P, Scratch, U, jsonl};
use serde_json::{Value, json};
use test_strings::Rng;

const SCRAPS: [&str; 26] = [
    "a", "b", "ab", "Ab", " ", " ", " ", "  ", ". ", ".", "! ", "'", ",", "1", "_", "\n", "\n\n",
    "\r\n", "é", "\u{301}", "中", "。", "\u{a0}", "\u{2029}", ")", "Дб",
];

/// Rows that are made of a few phrases, so that they share much.
fn random_rows(rng: &mut Rng) -> Vec<Row> {
    fn some(rng: &mut Rng, most: usize, from: &[impl AsRef<str>]) -> String {
        (0..rng.below(most + 1)).map(|_| from[rng.below(from.len())].as_ref()).collect()
    }
    let mut phrases = Vec::from_iter((0..6).map(|_| some(rng, 9, &SCRAPS)));
    phrases.extend((0..5).map(|_| some(rng, 2, &SCRAPS)));
    let mut rows = Vec::<Row>::new();
    for _ in 0..12 {
        let most = [1, 2, 7][rng.below(3)];
        rows.push(match rng.below(5) {
            0 if !rows.is_empty() => rows[rng.below(rows.len())].clone(),
            _ => (0..[1, 1, 2, 3][rng.below(4)]).map(|_| some(rng, most, &phrases)).collect(),
        });
    }
    rows
}

fn lines(rows: &[Row]) -> String {
    rows.iter().map(|row| format!("{}\n", json!({"m": row}))).collect()
}

/// Also gives its arguments, and whether it has a reference.
fn random_rules(rng: &mut Rng) -> (Rules, String, bool) {
    let question = rng.below(5);
    let (is_overlap, keeps_none, has_reference) = (question == 0, question % 2 == 1, question < 3);
    let mut maybe = |bound| if rng.below(2) == 0 { 0 } else { rng.below(bound) };
    let rules = Rules {
        window: 3 + maybe(14),
        is_overlap,
        keeps_none,
        held_by: if is_overlap { 1 } else { 1 + maybe(4) },
        whole_documents: maybe(9) > 0,
        bridge: maybe(9),
        min_remains: maybe(14),
        cut_at: ["word", "word", "sentence", "sentence", "line", "paragraph"]
            .get(rng.below(8))
            .copied(),
    };
    let Rules { window, held_by, bridge, min_remains, .. } = rules;
    let mut arguments = match is_overlap {
        true => "overlap".to_owned(),
        false => {
            format!("dedup --in {held_by} --keep {}", if keeps_none { "none" } else { "first" })
        }
    };
    arguments += &format!(
        " b --field m[] --min-length {window} --bridge {bridge} --min-remains {min_remains}"
    );
    arguments += if has_reference { " --against a.jsonl" } else { "" };
    arguments += if rules.whole_documents { " --whole-documents" } else { "" };
    arguments.extend(rules.cut_at.map(|unit| format!(" --cut-at {unit}")));
    (rules, arguments, has_reference)
}

#[test]
fn listings_fractions_and_cleaned_files_follow_the_rules() {
    const WAYS: [&str; 4] = [
        "--threads 1",
        "--threads 3 --memory 0",
        "--cache 0 --memory 1MiB",
        "--work-dir w --shares 2",
    ];
    for seed in 0..240 {
        let rng = &mut Rng::new(seed);
        let (rows, (rules, arguments, has_reference)) = (random_rows(rng), random_rules(rng));
        let first = if has_reference { 4 } else { 0 };
        let files = Scratch::new()
            .with("a.jsonl", lines(&rows[..first]))
            .with("b/0.jsonl", lines(&rows[first..8]))
            .with("b/1.jsonl", lines(&rows[8..]));
        let (mut listed, mut covered, mut cleaned) = (Vec::new(), Vec::new(), Vec::new());
        for (number, cuts) in (first..).zip(rules.stretches(&rows, first)) {
            let row = &rows[number];
            let (file, document) =
                if number < 8 { ("b/0.jsonl", number - first) } else { ("b/1.jsonl", number - 8) };
            for (piece, cuts) in cuts.iter().enumerate() {
                let field = format!("m[{piece}]");
                listed.extend(
                    cuts.iter().map(|cut| json!([file, document, field, cut.start, cut.end])),
                );
            }
            let left =
                Vec::from_iter(row.iter().zip(&cuts).map(|(text, cuts)| without(text, cuts)));
            let (len, left_len) = (row.concat().len(), left.concat().len());
            covered.extend((left_len < len).then(|| json!([file, document, len, len - left_len])));
            cleaned.extend((left_len > 0 || len == 0).then(|| json!({"m": left})));
        }
        let arguments = format!("{arguments} {}", WAYS[seed as usize % WAYS.len()]);
        let columns = |flags: &str, keys: &[&str]| {
            let of_row = |row: &Value| Value::from_iter(keys.iter().map(|key| row[key].clone()));
            Vec::from_iter(files.rows(&format!("{arguments} {flags}")).iter().map(of_row))
        };
        let case = format!("seed {seed}: {arguments} on {rows:?}");
        assert_eq!(
            columns("--output o", &["file", "document", "field", "start", "end"]),
            listed,
            "{case}"
        );
        let written = files.read("o/0.jsonl") + &files.read("o/1.jsonl");
        assert!(written.lines().map(|line| line.parse::<Value>().unwrap()).eq(cleaned), "{case}");
        assert!(!files.path("o/a.jsonl").exists());
        if seed % 5 == 0 {
            assert_eq!(
                columns("--summary", &["file", "document", "length", "covered"]),
                covered,
                "{case}"
            );
        }
    }
}

#[test]
fn text_is_shaped_in_its_original_characters() {
    let files =
        Scratch::new().with("a.txt", "x ÉTÉ  chaud-y").with("b.txt", "é\r\nUn  été \t chaud-là é");
    let texts = |flags: &str| {
        let rows =
            files.rows(&format!("overlap a.txt b.txt --ignore-case --ignore-space --text {flags}"));
        Vec::from_iter(rows.iter().map(|row| row["text"].as_str().unwrap().to_owned()))
    };
    assert_eq!(texts("--min-length 5"), ["  été \t chaud-"]);
    assert_eq!(texts("--min-length 5 --cut-at word"), ["été \t chaud-"]);
    assert_eq!(texts("--min-length 5 --min-remains 6"), ["  été \t chaud-"]);
    assert_eq!(texts("--min-length 5 --min-remains 7"), ["é\nUn  été \t chaud-là é"]);
    assert_eq!(texts("--min-length 2 --bridge 1"), ["é\n", "  été \t chaud-", " é"]);
    assert_eq!(texts("--min-length 2 --bridge 2"), ["é\nUn  été \t chaud-là é"]);
}

#[test]
fn short_records_count_on_both_strands_unless_a_base_is_unknown() {
    let files = Scratch::new()
        .with("a.fa", ">0\nGATTAC\n>1\nCCNG\n>2\nGGGA\n")
        .with("b.fa", ">3\nGTAATC\n>4\nCCNG\n>5\nGATTA\n>6\nTAATC\n>7\nggga\n");
    let found = |arguments: &str| {
        let rows = files
            .rows(&format!("{arguments} --against a.fa b.fa --min-length 9 --whole-documents"));
        let brief = |row: &Value| {
            format!("{}{}{}", row["record"], row["source"]["record"], row["source"]["strand"])
        };
        Vec::from_iter(rows.iter().map(|row| brief(row).replace('"', "")))
    };
    assert_eq!(found("overlap --strand forward"), ["72forward"]);
    assert_eq!(found("overlap --strand both"), ["30reverse", "72forward"]);
    assert_eq!(found("dedup --strand both"), ["30reverse", "65reverse", "72forward"]);
}

#[test]
fn a_work_folder_serves_any_cuts_but_only_its_own_copies() {
    let files = Scratch::new()
        .with("a.jsonl", jsonl(&[U]))
        .with("b.jsonl", jsonl(&[P, &format!("{P} So."), U]));
    let run = |flags: &str| {
        files.lcs(&format!("dedup b.jsonl --min-length 50 --work-dir w --shares 1 {flags}"))
    };
    for (flags, left) in [("", jsonl(&[P, " So.", U])), ("--min-remains 4", jsonl(&[P, U]))] {
        for round in 0..=6 {
            run(&format!("--output o {flags} --round {round} --share 0")).success();
        }
        assert_eq!(files.read("o/b.jsonl"), left);
    }
    run("--in 2").assert_error(&["made with --in 1, not 2"]);
    run("--against a.jsonl").assert_error(&["made with --against false"]);
    run("--skip-bad-rows").assert_error(&["made with --skip-bad-rows false"]);
}

#[test]
fn each_output_names_the_piece() {
    let files = Scratch::new()
        .with("a.jsonl", lines(&[vec![P.into(), U.into()], vec![U.into()]]) + "oops\n");
    let run = |flags: &str| files.lcs(&format!("{flags} a.jsonl --field m[] --skip-bad-rows"));
    let ran = run("dedup --min-length 50");
    ran.assert_warning(&["skipped 1 of 3 rows"]);
    assert!(ran.stdout.ends_with(
        "\tsource_document\tsource_field\na.jsonl\t0\t80\t80\t1\tm[0]\ta.jsonl\t0\t0\tm[1]\n"
    ));
    assert_eq!(run("dedup --min-length 50 --bed").success(), "a.jsonl:1:m[0]\t0\t80\n");
    assert_eq!(run("common --by document --in 2 --print").success(), U);
    assert_eq!(run("common --by document --in 3").status, 1);
}
