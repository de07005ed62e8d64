//! Files that cleaning would break, or put out of step: each is refused, or gets a warning.

use crate::scratch::{P, Scratch, U, dna, gzip, jsonl};
use std::fs;

const CLEAN: &str = "--min-length 50 --output out";

#[test]
fn a_structure_that_we_do_not_parse_is_cut_only_on_request() {
    let twice = format!("{P}-{P}");
    let binary = |start: &[u8]| [start, b"\0\x01", twice.as_bytes()].concat();
    let array =
        format!(r#"[{{"k":"A","body":"{P}"}},{{"k":"B","body":"{P}"}},{{"k":"C","body":"4"}}]"#);
    let table = format!("tag,body\nx,\"{P}\"\ny,\"o,ne\"\nx,\"{P}\"\ny,\"t\nwo\"\n");
    let wide = format!("\u{feff}{twice}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let cases: [(&str, Vec<u8>, &str); 17] = [
        ("x.json", array.clone().into(), "JSON"),
        ("x", array.clone().into(), "JSON"),
        ("x.txt", format!("\u{feff}{{\n \"a\": \"{P}\",\n \"b\": \"{P}\"\n}}\n").into(), "JSON"),
        ("x.csv", format!("body\n{P}\n{P}\n").into(), "CSV"),
        ("x", table.clone().into(), "CSV"),
        ("x.txt", table.replace(',', "\t").replace('\n', "\r\n").into(), "CSV"),
        ("x.xml", format!("<a>{P}</a><b>{P}</b>").into(), "XML"),
        ("x", binary(b"ARROW1\0\0"), "Arrow"),
        ("x", binary(b"\xff\xff\xff\xff\x78\0\0\0\x10\0\0\0"), "Arrow"),
        ("x", binary(&[&[0; 257][..], b"ustar"].concat()), "tar"),
        ("x.wet", format!("WARC/1.0\r\n\r\n{P}\r\nWARC/1.0\r\n\r\n{P}").into(), "WARC"),
        ("shard.00000.mds", binary(b"\x02\0\0\0"), "MDS"),
        ("x.idx", binary(b"MMIDIDX\0\0"), "Megatron"),
        ("x", binary(b"PK\x03\x04"), "zip"),
        ("x", binary(b"SQLite format 3\0"), "SQLite"),
        ("x", binary(b"\x7fELF"), "program"),
        ("x.ru", wide, "UTF-16"),
    ];
    for (name, content, what) in cases {
        let packed = format!("{name}.gz");
        let files = Scratch::new().with(name, &content).with(&packed, gzip(&content));
        for name in [name, &packed] {
            let ran = files.lcs(&format!("dedup {name} {CLEAN}"));
            let error = ran.stderr.lines().last().unwrap();
            let is_clear = [name, what, "--format bytes"].iter().all(|word| error.contains(word));
            assert!(ran.status == 2 && is_clear && !files.path("out").exists(), "{ran:?}");
        }
        files.lcs(&format!("dedup {name} {CLEAN} --format bytes")).success();
        assert!(fs::read(files.path("out").join(name)).unwrap().len() < content.len());
    }
    let files = Scratch::new().with("x.csv", table).with("x.jsonl", jsonl(&[P]));
    for inputs in ["x.csv --drop-above 0", "x.jsonl x.csv", "x.jsonl x.csv --format jsonl"] {
        assert_eq!(files.lcs(&format!("dedup {inputs} {CLEAN}")).status, 2, "{inputs}");
    }
    // Only what is cleaned matters.
    files.lcs(&format!("overlap x.csv x.jsonl {CLEAN}")).success();
}

#[test]
fn prose_is_not_taken_for_a_structure() {
    for start in ["[1] A note\n", "Well, then\nOh, no\nAh, yes\n", "{x}\n", "a;\nb;\nc;\n"] {
        let files = Scratch::new().with("x", format!("{start}{P}{P}"));
        files.lcs(&format!("dedup x {CLEAN}")).assert_no_warning();
        assert_eq!(files.read("out/x"), format!("{start}{P}"));
    }
}

#[test]
fn records_among_plain_files_are_not_cut_as_text() {
    let files =
        Scratch::new().with("a.fa", format!(">a\n{0}\n>b\n{0}\n", dna(1, 60))).with("b.txt", P);
    let ran = files.lcs(&format!("dedup a.fa b.txt {CLEAN}"));
    assert!(ran.status == 2 && ran.stderr.contains("a.fa: is FASTA"), "{ran:?}");
}

#[test]
fn utf8_is_cut_between_characters_and_other_bytes_with_a_warning() {
    // The letters on both sides of the passage share a byte, so the stretch takes half of each.
    let files = Scratch::new().with("train.ru", format!("а{P}б\nѰ{P}в\n"));
    let ran = files.lcs(&format!("dedup train.ru {CLEAN} --text"));
    ran.assert_no_warning();
    assert_eq!(files.read("out/train.ru"), format!("а{P}б\nѰв\n"));
    assert!(ran.stdout.ends_with(&format!("\t87\t167\t80\ttrain.ru\t2\t{P}\n")), "{ran:?}");
    files.lcs(&format!("dedup train.ru {CLEAN} --format bytes")).assert_no_warning();
    assert_eq!(files.read("out/train.ru"), format!("а{P}б\nѲ\n"));

    let tokens: Vec<_> = (0..100u16).chain(0..100).flat_map(u16::to_le_bytes).collect();
    let late = [dna(1, 5000).as_bytes(), b"\xff", P.as_bytes(), P.as_bytes()].concat();
    for content in [tokens, late] {
        let files = Scratch::new().with("train.bin", content);
        files.lcs(&format!("dedup train.bin {CLEAN}")).assert_warning(&["train.bin", "--format"]);
        files.lcs(&format!("dedup train.bin {CLEAN} --format bytes")).assert_no_warning();
    }
}

#[test]
fn an_index_is_never_copied() {
    let genome = format!(">a\n{0}\n>b\n{0}\n", dna(1, 60));
    let files = Scratch::new()
        .with("g/ref.fa", &genome)
        .with("g/ref.fa.fai", "a\t60\t3\t60\t61\nb\t60\t67\t60\t61\n")
        .with("m/x.bin", genome.repeat(2))
        .with("m/x.idx", b"TNTIDX\0\0\x01")
        .with("t/x.txt", P)
        .with("t/x.txt.idx", "0");
    files.lcs(&format!("dedup g {CLEAN}")).assert_warning(&["g/ref.fa.fai"]);
    assert_eq!(files.files_in("out"), ["ref.fa"]);
    assert!(files.read("out/ref.fa").ends_with(&format!(">b\n{}\n", "N".repeat(60))));
    for (inputs, cause) in [("m", "m/x.idx, which cutting would make stale"), ("t", "is an index")]
    {
        let ran = files.lcs(&format!("dedup {inputs} --min-length 50 --output none"));
        assert!(ran.status == 2 && ran.stderr.contains(cause), "{ran:?}");
    }
    let ran = files.lcs("dedup m --format u16 --min-length 50 --output tokens");
    ran.assert_warning(&["m/x.idx", "make a new index"]);
    assert_eq!(files.files_in("tokens"), ["x.bin"]);
}

#[test]
fn paired_files_get_a_warning_where_they_may_fall_out_of_step() {
    let read = |id: &str, seed| format!("@{id}\n{}\n+\n{}\n", dna(seed, 60), "I".repeat(60));
    let files = Scratch::new()
        .with("s_R1.fq", read("a", 1) + &read("b", 1))
        .with("s_R2.fq", read("a", 2) + &read("b", 3))
        .with("both.fq", read("a/1", 1) + &read("a/2", 1))
        .with("train.en", format!("{P}\n{P}\n"))
        .with("train.de", format!("{U}\n.\n"))
        .with("x.src.jsonl", jsonl(&[P, P]))
        .with("x.tgt.jsonl", jsonl(&[U, U]));
    let run = |inputs| files.lcs(&format!("dedup {inputs} {CLEAN}"));
    run("s_R1.fq --drop-above 0.5").assert_warning(&["s_R2.fq", "out of step", "--drop-above"]);
    run("both.fq --drop-above 0.5").assert_warning(&["both.fq", "out of step"]);
    run("s_R1.fq s_R2.fq both.fq").assert_no_warning();
    run("train.en train.de").assert_warning(&["train.de", "out of step", "--annotate"]);
    run("x.src.jsonl").assert_warning(&["x.tgt.jsonl", "--annotate"]);
    run("x.src.jsonl --annotate").assert_no_warning();
}

#[test]
fn source_code_is_not_taken_for_paired_files() {
    let names = ["d/source.rs", "d/target.rs", "d/main.cs", "d/main.pl", "train.cs", "train.en"];
    let files = names.iter().fold(Scratch::new(), |files, name| files.with(name, P));
    files.lcs(&format!("dedup d {CLEAN}")).assert_no_warning();
    files.lcs(&format!("dedup train.cs {CLEAN}")).assert_warning(&["train.en", "out of step"]);
}

#[test]
fn what_was_cut_and_dropped_reaches_a_log() {
    let both = format!("{P}{U}");
    let files = Scratch::new()
        .with("a.jsonl", jsonl(&[P]))
        .with("b.jsonl", jsonl(&[P, &both, U]))
        .with("dashes.jsonl", jsonl(&[&"-".repeat(80)]));
    let run = |inputs| files.lcs(&format!("dedup {inputs} {CLEAN}"));
    assert_eq!(
        run("a.jsonl b.jsonl").stderr,
        "lcs: 1 document cut and 2 dropped, in 1 of 2 files\n"
    );
    run("b.jsonl --drop-above 0.6").assert_no_warning();
    run("b.jsonl --drop-above 0.4").assert_warning(&["document 2 of b.jsonl", "no copy"]);
    run("dashes.jsonl --drop-above 0.5").assert_warning(&["document 0", "no copy"]);
    run("b.jsonl --drop-above 1").assert_warning(&["--drop-above 1 has no effect"]);
    run("a.jsonl b.jsonl --annotate").assert_warning(&["out/a.jsonl", "lcs_stretches", "infers"]);
    run("b.jsonl a.jsonl --annotate").assert_no_warning();
}

#[test]
fn a_file_that_is_also_the_earlier_data_is_not_emptied() {
    let files = Scratch::new().with("d/a.jsonl", jsonl(&[P])).with("d/b.jsonl", jsonl(&[U]));
    let ran = files.lcs(&format!("dedup d --against d/a.jsonl {CLEAN}"));
    ran.assert_error(&["would empty", "d/a.jsonl is on both sides"]);
}

#[test]
fn cutting_tokens_warns_of_the_lists_that_run_in_step() {
    let row = r#"{"ids": [1, 2, 3, 4], "labels": [5, 6, 7, 8], "tags": [1, 2]}"#;
    let files = Scratch::new()
        .with("a.jsonl", format!("{row}\n{row}\n"))
        .with("a.json", format!("[{row}, {row}]"));
    for name in ["a.jsonl", "a.json"] {
        let job = format!("dedup {name} --field ids --min-length 3 --output");
        files.lcs(&format!("{job} cut-{name}")).assert_warning(&[name, "in \"labels\" will"]);
        files.lcs(&format!("{job} whole-{name} --drop-above 0.5")).assert_no_warning();
    }
}

#[test]
fn dropping_a_line_after_a_stray_carriage_return_joins_no_lines() {
    let files = Scratch::new().with("a.txt", format!("{P}\nhello\r{P}\nnext\n"));
    files.lcs("dedup a.txt --format lines --min-length 50 --output o").success();
    assert_eq!(files.read("o/a.txt"), format!("{P}\nhello\r\nnext\n"));
}
