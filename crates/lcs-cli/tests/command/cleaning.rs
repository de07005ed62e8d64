//! The files that `--output` writes.

use crate::scratch::{Scratch, dna, npy, shard};
use serde_json::{Value, json};
use std::fs;
use test_strings::Rng;

/// What `lcs dedup` with `flags` makes of one file.
#[track_caller]
fn cleaned(name: &str, content: impl AsRef<[u8]>, flags: &str) -> Vec<u8> {
    let files = Scratch::new().with(name, content);
    files.lcs(&format!("dedup {name} --output out {flags}")).success();
    fs::read(files.path("out").join(name)).unwrap()
}

fn u16s(ids: &[u16]) -> Vec<u8> {
    ids.iter().flat_map(|id| id.to_le_bytes()).collect()
}

#[test]
fn jsonl_loses_its_repeats_and_nothing_else() {
    const WINDOW: usize = 7;
    for seed in 0..10 {
        let rng = &mut Rng::new(seed);
        let text = |_| {
            String::from_iter((0..rng.below(16)).map(|_| ['a', '\n', 'é', 'è', '😀'][rng.below(5)]))
        };
        let mut texts: Vec<_> = (0..40).map(text).collect();
        texts.extend_from_within(..3);
        let row = |id, text: &str| {
            format!(
                "{{\"id\": {id}, \"text\": {}, \"n\": 1.50}}\r\n",
                json!(text).to_string().replace('😀', "\\ud83d\\ude00")
            )
        };
        let files = Scratch::new().with(
            "x.jsonl",
            String::from_iter(texts.iter().enumerate().map(|(id, text)| row(id, text))),
        );
        let mut seen = std::collections::HashSet::new();
        let (mut cut, mut dropped, mut ranges) = (String::new(), String::new(), Vec::new());
        for (id, text) in texts.iter().enumerate() {
            let mut is_covered = vec![false; text.len()];
            for (start, window) in text.as_bytes().windows(WINDOW).enumerate() {
                if !seen.insert(window) {
                    is_covered[start..start + WINDOW].fill(true);
                }
            }
            let stays =
                |&(at, c): &(usize, char)| is_covered[at..at + c.len_utf8()].contains(&false);
            let left = String::from_iter(text.char_indices().filter(stays).map(|(_, c)| c));
            cut.extend((!left.is_empty() || text.is_empty()).then(|| row(id, &left)));
            dropped.extend((2 * left.len() >= text.len()).then(|| row(id, text)));
            ranges.push(Vec::from_iter(
                text.char_indices()
                    .enumerate()
                    .filter(|(_, one)| !stays(one))
                    .map(|(index, _)| index as u64),
            ));
        }
        let run = |flags| {
            files
                .lcs(&format!("dedup x.jsonl --min-length {WINDOW} --output out {flags}"))
                .success();
            files.read("out/x.jsonl")
        };
        assert_eq!((run(""), run("--drop-above 0.5")), (cut, dropped), "seed {seed}");
        let annotated = run("--annotate");
        assert_eq!(annotated.lines().count(), texts.len());
        for ((line, text), removed) in annotated.lines().zip(&texts).zip(ranges) {
            let row: Value = serde_json::from_str(line).unwrap();
            let chars = |one: &Value| {
                one["char_start"].as_u64().unwrap()..one["char_end"].as_u64().unwrap()
            };
            assert!(
                row["text"] == *text
                    && row["lcs_stretches"].as_array().unwrap().iter().flat_map(chars).eq(removed),
                "{line}"
            );
        }
        assert_eq!(
            cleaned("x.jsonl", &annotated, "--min-length 7 --annotate"),
            annotated.as_bytes()
        );
    }
}

#[test]
fn long_strings_are_cut_between_the_right_escapes() {
    let rng = &mut Rng::new(1);
    let shared = dna(1, 30).replace('A', "\n");
    let mut filler = |tag: char| {
        let pieces = ["\\", "\"", "\u{1}", "é", "x", "y", "z", "w"];
        format!(
            "{tag}{}{tag}",
            String::from_iter((0..rng.below(150)).map(|_| pieces[rng.below(8)]))
        )
    };
    let rows = Vec::from_iter(('0'..='9').chain('a'..='v').map(|tag| [tag; 3].map(&mut filler)));
    let file = |between: &str| {
        String::from_iter(
            rows.iter().map(|parts| format!("{}\n", json!({"text": parts.join(between)}))),
        )
    };
    let files = Scratch::new().with("a.txt", &shared).with("b.jsonl", file(&shared));
    files.lcs("overlap a.txt b.jsonl --min-length 30 --output out").success();
    assert_eq!(files.read("out/b.jsonl"), file(""));
}

#[test]
fn text_keeps_its_encoding_and_line_ends() {
    let (text, left) = ("un café\r\nnoir\r\n+UN  CAFÉ\r\nNOIR!\r\n", "un café\r\nnoir\r\n+!\r\n");
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [(&str, Encode); 4] = [
        ("", |text| format!("\u{feff}{text}").into()),
        ("", |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("", |text| {
            format!("\u{feff}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()
        }),
        ("--encoding latin1", |text| text.chars().map(|c| c as u8).collect()),
    ];
    for (flag, encode) in encodings {
        let flags = format!("--min-length 5 --ignore-case --ignore-space {flag}");
        assert_eq!(cleaned("x.txt", encode(text), &flags), encode(left));
    }
}

#[test]
fn sequences_are_masked_in_place() {
    let cases = [
        (
            "Title\n>a x\nGATTACAGG\n>b\nCCgat\nTA-CAGC\n",
            "--ignore-gaps",
            "Title\n>a x\nGATTACAGG\n>b\nCCnnn\nNN-NNNC\n",
        ),
        (">a\nMKEFLPQ\n>b\nMKEFLPQ\n", "", ">a\nMKEFLPQ\n>b\nXXXXXXX\n"),
        (
            "@a\nGATTACA\n+\nIIIIIII\n@b\nTGTAATC\n+\nABCDEFG\n",
            "--strand both",
            "@a\nGATTACA\n+\nIIIIIII\n@b\nNNNNNNN\n+\nABCDEFG\n",
        ),
        (
            ">a\nGATTACA\n>b\nGATTACA\n>c\nGATTACCCCCGG\n",
            "--drop-above 0.5",
            ">a\nGATTACA\n>c\nGATTACCCCCGG\n",
        ),
        (
            "LOCUS a\nORIGIN\n 1 gattacccga ttac\n//\n",
            "",
            "LOCUS a\nORIGIN\n 1 gattacccnn nnnn\n//\n",
        ),
    ];
    for (file, flags, expected) in cases {
        assert_eq!(
            cleaned("x", file, &format!("--min-length 6 {flags}")),
            expected.as_bytes(),
            "{file}"
        );
    }
}

#[test]
fn tokens_keep_their_type_and_get_a_true_header() {
    let (ids, left) = ([1, 2, 3, 0, 1, 2, 3, 0, 4, 1, 2, 5], [1, 2, 3, 0, 4, 5]);
    let flags = "--min-length 2 --separator 0";
    assert_eq!(cleaned("x", u16s(&ids), &format!("{flags} --format u16")), u16s(&left));
    assert_eq!(cleaned("x", ids.map(|id| id as u8), flags), left.map(|id| id as u8));
    assert_eq!(cleaned("x", shard(&ids), flags), shard(&left));
    assert_eq!(cleaned("x", npy(">u2", "12,", &u16s(&ids)), flags), npy(">u2", "6,", &u16s(&left)));
    let rows = npy("<u2", "3, 3", &u16s(&[1, 2, 3, 1, 2, 3, 2, 3, 4]));
    assert_eq!(cleaned("x", &rows, flags), npy("<u2", "2, 3", &u16s(&[1, 2, 3, 4, 0, 0])));
    assert_eq!(
        cleaned("x", &rows, "--min-length 2 --drop-above 0.7"),
        npy("<u2", "2, 3", &u16s(&[1, 2, 3, 2, 3, 4]))
    );
    Scratch::new()
        .with("x", rows)
        .lcs("dedup x --min-length 2 --output out")
        .assert_error(&["--separator", "--drop-above"]);
}

#[test]
fn names_stay_apart_and_no_input_is_replaced() {
    let files =
        Scratch::new().with("one/x", "abcd").with("two/x", "-abcd").with("two/deep/y", "abcd+");
    let run = |inputs| files.lcs(&format!("{inputs} --min-length 4"));
    run("dedup one/x two/deep/y --output flat").success();
    assert_eq!([files.read("flat/x"), files.read("flat/y")], ["abcd", "+"]);
    run("dedup one two/../two --output both").success();
    assert_eq!(
        ["one/x", "two/x", "two/deep/y"].map(|name| files.read(&format!("both/{name}"))),
        ["abcd", "-", "+"]
    );
    run("overlap one two --output b").success();
    assert_eq!([files.read("b/x"), files.read("b/deep/y")], ["-", "+"]);
    std::os::unix::fs::symlink("one", files.path("link")).unwrap();
    for inputs in
        ["dedup one --output one", "dedup one --output link", "overlap one two --output one"]
    {
        run(inputs).assert_error(&["/x: is an input"]);
    }
    run("dedup one/x one/x --output twice").assert_error(&["twice"]);
    run("dedup one --output one/x").assert_error(&["one/x: cannot write"]);
    run("dedup one --output new --annotate").assert_error(&["JSONL"]);
    run("dedup one --drop-above 0.5").assert_error(&["--output"]);
    run("dedup one --output new --drop-above 50").assert_error(&["from 0 to 1"]);
    assert_eq!(
        (run("dedup one --output same").status, files.read("same/x")),
        (1, files.read("one/x"))
    );
}

#[test]
fn a_full_disk_leaves_the_earlier_file_and_no_other() {
    let files = Scratch::new().with("x", dna(1, 100_000)).with("out/x", "earlier");
    files
        .shell("ulimit -f 64; lcs dedup x --min-length 50 --output out")
        .assert_error(&["out/x: cannot write"]);
    assert_eq!(
        (files.read("out/x"), fs::read_dir(files.path("out")).unwrap().count()),
        ("earlier".into(), 1)
    );
}
