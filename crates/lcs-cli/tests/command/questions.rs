//! `lcs repeat`, `lcs common`, `--top`, `--only` and `--text`.

use crate::scratch::{self, Scratch};
use serde_json::{Value, json};
use test_strings::{Rng, mutated, periodic, random};

fn dna(symbols: &[u8]) -> String {
    symbols.iter().map(|&symbol| char::from(b"ACGTN"[usize::from(symbol)])).collect()
}

fn reverse_complement(bases: &str) -> String {
    let complement = |base| b"TGCAN"["ACGTN".find(base).unwrap()];
    bases.chars().rev().map(|base| char::from(complement(base))).collect()
}

fn fasta(records: &[String]) -> String {
    records.iter().enumerate().map(|(index, bases)| format!(">r{index}\n{bases}\n")).collect()
}

/// A few records of mutated copies of one unit, on either strand and with unknown bases.
fn records(rng: &mut Rng, unit: &[u8]) -> Vec<String> {
    let record = |_| {
        let len = rng.below(150);
        let bases = dna(&mutated(rng, periodic(unit, len), len / 12, 5));
        if rng.below(3) == 0 { reverse_complement(&bases) } else { bases }
    };
    (0..3).map(record).collect()
}

/// The bases at one side of a match, read along its strand.
fn bases(records: &[String], side: &Value) -> String {
    let [index, start, end] =
        ["record_index", "start", "end"].map(|key| side[key].as_u64().unwrap() as usize);
    let bases = &records[index][start..end];
    if side["strand"] == "reverse" { reverse_complement(bases) } else { bases.to_owned() }
}

#[test]
fn the_longest_repeat_stays_within_files_and_records() {
    let scratch = Scratch::new()
        .with("x.txt", "ab\nabcab")
        .with("y.txt", "cabca")
        .with("g.fa", ">r\nGATTACCNNNNNNNNNN\n>s\nCGGTAATT\n");
    let site = |file, start, end, line, column| json!({"file": file, "start": start, "end": end, "line": line, "column": column});
    let expected =
        json!({"length": 4, "a": site("x.txt", 3, 7, 2, 1), "b": site("y.txt", 1, 5, 1, 2)});
    assert_eq!(scratch.rows("repeat x.txt y.txt"), [expected]);
    assert_eq!(scratch.lcs("repeat g.fa --print").success(), "ATT");
    let inverted = &scratch.rows("repeat g.fa --strand both")[0];
    assert_eq!(
        [&inverted["length"], &inverted["b"]["strand"], &inverted["b"]["start"]],
        [&json!(6), &json!("reverse"), &json!(1)]
    );
    let none = scratch.lcs("repeat y.txt --min-length 3");
    assert!(none.status == 1 && none.stdout.starts_with("no repeated substring of 3"), "{none:?}");
}

#[test]
fn all_repeats_are_the_matches_of_a_file_with_itself_once_each() {
    for seed in 0..6 {
        let rng = &mut Rng::new(seed);
        let unit = random(rng, 23, 4);
        let records = records(rng, &unit);
        let scratch = Scratch::pair(fasta(&records), fasta(&records));
        let flags = format!(
            "--all --min-length 9 --text --strand {}",
            ["both", "reverse", "forward"][seed as usize % 3]
        );
        let key = |row: &Value| {
            let [a, b] =
                ["a", "b"].map(|side| ["record_index", "start"].map(|key| row[side][key].as_u64()));
            assert_eq!(
                [bases(&records, &row["a"]), bases(&records, &row["b"])],
                [row["text"].as_str().unwrap(); 2]
            );
            (a, b, row["length"].as_u64(), row["b"]["strand"] == "reverse")
        };
        let [mut found, mut expected] = ["repeat a", "a b"].map(|command| {
            Vec::from_iter(scratch.rows(&format!("{command} {flags}")).iter().map(key))
        });
        expected.retain(|(a, b, _, is_reverse)| a < b || (a == b && *is_reverse));
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "seed {seed}");
    }
}

#[test]
fn repeats_in_binary_files_use_every_byte_and_cross_no_file() {
    let all: Vec<u8> = (0..=255).collect();
    let scratch = Scratch::pair(&all, &all).with("c", &all[250..]);
    let table = scratch.lcs("repeat a b c --all --min-length 3 --format bytes").success();
    let mut lines: Vec<_> = table.lines().collect();
    lines.sort();
    let header = "length\ta_start\ta_end\tb_start\tb_end\ta_file\tb_file";
    assert_eq!(
        lines,
        ["256\t0\t256\t0\t256\ta\tb", "6\t250\t256\t0\t6\ta\tc", "6\t250\t256\t0\t6\tb\tc", header]
    );
}

#[test]
fn common_counts_files_or_documents() {
    let row = |text| format!("{{\"text\": \"{text}\"}}\n");
    let scratch = Scratch::new()
        .with("in/1.jsonl", ["sailboats", "boatsman"].map(row).concat())
        .with("in/2.jsonl", "")
        .with("in/3.jsonl", ["a goat", "oath"].map(row).concat());
    let places = |flags: &str| {
        let answer = &scratch.rows(&format!("common in {flags}"))[0];
        let places = answer["places"].as_array().unwrap().iter();
        let places = places.map(|at| {
            format!("{}:{}:{}", at["file"].as_str().unwrap(), at["document"], at["start"])
        });
        format!("{} {}", answer["length"], places.collect::<Vec<_>>().join(" "))
    };
    assert_eq!(places("--in 2"), "3 in/1.jsonl:0:5 in/3.jsonl:0:3");
    assert_eq!(places("--in 2 --by document"), "5 in/1.jsonl:0:4 in/1.jsonl:1:0");
    assert_eq!(
        places("--by document"),
        "3 in/1.jsonl:0:5 in/1.jsonl:1:1 in/3.jsonl:0:3 in/3.jsonl:1:0"
    );
    let none = scratch.lcs("common in --json");
    assert_eq!((none.status, none.stdout.as_str()), (1, "{\"length\": 0, \"places\": []}\n"));
    scratch.lcs("common in --in 4").assert_error(&["--in 4", "files", "3"]);
}

#[test]
fn a_last_separator_begins_no_document() {
    let scratch = Scratch::pair("abc\0xabc\0", "abcy\0");
    for files in ["a", "a b"] {
        let flags = "--format bytes --separator 0 --by document --print";
        assert_eq!(scratch.lcs(&format!("common {files} {flags}")).success(), "abc");
    }
    let flags = "--format bytes --separator 0 --by document --in 4";
    scratch.lcs(&format!("common a b {flags}")).assert_error(&["--in 4", "3"]);
}

#[test]
fn bytes_that_two_characters_share_are_no_match() {
    let row = |text| format!("{{\"text\": \"{text}\"}}\n");
    let scratch = Scratch::new().with("a.jsonl", row("ab😀 wxé")).with("b.jsonl", row("ab😁-wxé"));
    for command in ["common", "repeat"] {
        assert_eq!(scratch.lcs(&format!("{command} a.jsonl b.jsonl --print")).success(), "wxé");
        assert_eq!(scratch.rows(&format!("{command} a.jsonl b.jsonl"))[0]["length"], 4);
    }
    let pairs = scratch.rows("repeat a.jsonl b.jsonl --all --min-length 1 --text");
    let mut texts = Vec::from_iter(pairs.iter().map(|pair| pair["text"].as_str().unwrap()));
    texts.sort_unstable();
    assert_eq!(texts, ["ab", "wxé"]);
}

#[test]
fn all_repeats_allow_any_64_bit_token() {
    let header = "{'descr': '<i8', 'fortran_order': False, 'shape': (2, 3), }\n";
    let tokens = [-2i64, -3, 7, 5, -2, -3].map(i64::to_le_bytes).concat();
    let file = [b"\x93NUMPY\x01\0", &[header.len() as u8, 0][..], header.as_bytes(), &tokens];
    let pairs =
        Scratch::new().with("a.npy", file.concat()).rows("repeat a.npy --all --min-length 1");
    assert_eq!((pairs.len(), &pairs[0]["length"]), (1, &json!(2)));
}

#[test]
fn top_and_only_report_true_matches_on_every_strand() {
    for seed in 0..6 {
        let rng = &mut Rng::new(seed);
        let unit = random(rng, 61, 4);
        let (a, b) = (records(rng, &unit), records(rng, &unit));
        let scratch = Scratch::pair(fasta(&a), fasta(&b));
        let strand = ["both", "reverse", "forward"][seed as usize % 3];
        let rows = |flags: &str| {
            scratch.rows(&format!("a b --strand {strand} --text --min-length 4 {flags}"))
        };
        let (all, top) = (rows("--all"), rows("--top 5"));
        for kind in ["super", "unique-in-a", "unique"] {
            assert!(
                rows(&format!("--all --only {kind}")).iter().all(|row| all.contains(row)),
                "{kind}"
            );
        }
        assert_eq!(
            (top.len(), &top[0]["length"]),
            (5, &scratch.json(&format!("--strand {strand}"))["length"])
        );
        assert!(
            top.iter()
                .all(|row| bases(&a, &row["a"]) == row["text"]
                    && bases(&b, &row["b"]) == row["text"])
        );
        assert_eq!(rows("--top 5 --engine deterministic --seed 3 --memory 0"), top);
    }
}

#[test]
fn text_is_added_to_every_form_of_list() {
    let scratch = Scratch::pair("=1+\t2", "x=1+\t2");
    let list = |flags: &str| scratch.lcs(&format!("a b --top 1 --text {flags}")).success();
    assert!(list("--format bytes").ends_with("b_end\ttext\n5\t0\t5\t1\t6\t\\x3d1+\\t2\n"));
    assert!(list("--paf").ends_with("\t255\ttx:Z:\\x3d1+\\t2\n"));
    assert!(list("--mummer").ends_with(" 5\n\\x3d1+\\t2\n"));
    scratch.lcs("a b --text").assert_error(&["--text", "--all", "--top"]);
    scratch.lcs("a b --top 2 --only super").assert_error(&["--only", "--all"]);
}

#[test]
fn every_question_on_two_sides_takes_folders() {
    let (long, short) = (scratch::dna(1, 40), scratch::dna(2, 30));
    let complement = |base| ['T', 'G', 'C', 'A']["ACGT".find(base).unwrap()];
    let reversed: String = short.chars().rev().map(complement).collect();
    let records = [
        ("a/1.fa", format!(">x\nNN{long}\n")),
        ("a/2.fa", format!(">e\n>y\n{short}\n")),
        ("b/1.fa", format!(">p\n{reversed}\n")),
        ("b/2.fa", format!(">q\nN{long}N\n")),
    ];
    let files = records.iter().fold(Scratch::new(), |files, (name, text)| files.with(name, text));
    files.shell("cat a/* > a.fa; cat b/* > b.fa").success();
    for question in ["--top 3", "--all", "--all --only super", "--all --only unique"] {
        let flags = format!("{question} --min-length 20 --strand both");
        let mut rows = files.rows(&format!("a b {flags}"));
        rows.sort_by_key(|row| row["length"].as_u64());
        let named = rows
            .iter()
            .map(|row| format!("{} {} {}", row["a"]["file"], row["b"]["file"], row["b"]["start"]));
        assert_eq!(Vec::from_iter(named), [r#""a/2.fa" "b/1.fa" 0"#, r#""a/1.fa" "b/2.fa" 1"#]);
        let as_mummer = |inputs| files.lcs(&format!("{inputs} {flags} --mummer --text")).success();
        assert_eq!(as_mummer("a b"), as_mummer("a.fa b.fa"));
    }
    assert_eq!(files.lcs("a b.fa --print").success(), long);
    files.lcs("a b --format bytes --top 1 --paf").assert_error(&["--paf", "records"]);
}
