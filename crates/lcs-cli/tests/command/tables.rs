//! JSON, CSV, lines and Megatron; several fields; and rows that are malformed.

use crate::scratch::{P, Scratch, U, dna, jsonl};
use serde_json::json;
use std::fs;

const CLEAN: &str = "--min-length 50 --output out";

/// What cleaning with these `flags` makes of a file in which `P` stands for that sentence.
#[track_caller]
fn cleaned(name: &str, content: &str, flags: &str) -> String {
    let files = Scratch::new().with(name, content.replace('P', P));
    files.lcs(&format!("dedup {name} {CLEAN} {flags}")).success();
    files.read(&format!("out/{name}")).replace(P, "P")
}

#[test]
fn a_json_array_loses_only_rows_and_stretches() {
    let array = r#"[{"k":"A","text":"P"},{"k":"B","text":"P"},{"k":"C","text":"4"}]"#;
    assert_eq!(cleaned("x", array, ""), r#"[{"k":"A","text":"P"},{"k":"C","text":"4"}]"#);
    assert_eq!(cleaned("x.jsonl", array, "--keep none"), r#"[{"k":"C","text":"4"}]"#);
    let indented = "\u{feff}[\r\n {\"text\": \"P\"},\r\n {\"text\": \"P\"}\r\n]\r\n";
    assert_eq!(cleaned("x.json", indented, ""), "\u{feff}[\r\n {\"text\": \"P\"}\r\n]\r\n");
    assert_eq!(cleaned("x.json", indented, "--keep none"), "\u{feff}[\r\n \r\n]\r\n");
}

#[test]
fn one_object_is_a_row_and_leaves_valid_json() {
    let object = "{\n \"data\": [{\"c\": \"P\"}, {\"c\": \"+P\"}]\n}\n";
    assert_eq!(cleaned("x.json", object, "--field data[].c"), object.replace("+P", "+"));
    assert_eq!(cleaned("x.json", "{\"text\": \"PP\"}\n", "--keep none"), "[]\n");
    let files = Scratch::new().with("a.json", "[ ]\n").with("b.jsonl", jsonl(&[P, P]));
    files.lcs(&format!("dedup a.json b.jsonl {CLEAN}")).assert_no_warning();
    assert_eq!(files.read("out/a.json"), "[ ]\n");
}

#[test]
fn a_table_keeps_its_dialect() {
    let table = "tag,text\nx,\"P\"\ny,\"one\"\nx,\"P\"\ny,\"two\"\n";
    for flags in ["", "--drop-above 0"] {
        assert_eq!(cleaned("x", table, flags), "tag,text\nx,\"P\"\ny,\"one\"\ny,\"two\"\n");
    }
    for (name, before, after) in [
        (
            "x.csv",
            "sep=;\r\ntext;n\r\nP;1,5\r\n\r\nP;2\r\nP!;3",
            "sep=;\r\ntext;n\r\nP;1,5\r\n\r\n!;3",
        ),
        ("x.csv", "text\nP\nP\"a\"\nP \n", "text\nP\n\"\"\"a\"\"\"\n\" \"\n"),
        ("x.csv", "text,n\nP,1\n  \n P,2\n ", "text,n\nP,1\n  \n ,2\n "),
        ("x.csv", "text\rone, two\rP\rP\r", "text\rone, two\rP\r"),
        ("x.tsv", "text\tn\n\"Oh\", P\t1\nP\"\t2\n", "text\tn\n\"Oh\", P\t1\n\"\t2\n"),
    ] {
        assert_eq!(cleaned(name, before, ""), after);
    }
    let annotated = cleaned("x.csv", "a;b\nP;P\n", "--field b --field a --annotate");
    let stretch =
        r#"""field"": ""a"", ""start"": 0, ""end"": 80, ""char_start"": 0, ""char_end"": 80"#;
    assert_eq!(annotated, format!("a;b;lcs_stretches\nP;P;\"[{{{stretch}}}]\"\n"));
    assert_eq!(cleaned("x.csv", &annotated, "--field b --field a --annotate"), annotated);
}

#[test]
fn any_text_has_lines() {
    let lines = "text\r\nP\r\n\r\nP\r\n1P2";
    assert_eq!(cleaned("x.csv", lines, "--format lines"), "text\r\nP\r\n\r\n12");
}

#[test]
fn a_table_without_the_field_names_those_that_it_has() {
    let files = Scratch::new()
        .with("x.json", json!([{"q": P, "m": [{"c": P}]}]).to_string())
        .with("x.csv", format!("q;Text\n{P};{P}\n"));
    for (name, fields) in [("x.json", r#""m[].c""#), ("x.csv", r#""q", "Text""#)] {
        let words = [name, fields, "--field"];
        let listed = files.lcs(&format!("dedup {name} --min-length 50"));
        listed.assert_warning(&words);
        assert_eq!(listed.status, 0);
        files.lcs(&format!("dedup {name} --min-length 50 --field body")).assert_error(&words);
        let refused = files.lcs(&format!("dedup {name} {CLEAN}"));
        let error = refused.stderr.lines().last().unwrap();
        assert!(refused.status == 2 && words.iter().all(|word| error.contains(word)), "{error}");
    }
}

#[test]
fn a_field_flag_reaches_every_field_that_it_names() {
    let files = Scratch::new()
        .with("a.jsonl", jsonl(&[P]))
        .with("b.json", format!("[{{\"q\": \"{}\"}}]", P.replace('e', "\\u0065")))
        .with("b.jsonl", json!({"q": P, "a": U}).to_string());
    for inputs in ["b.json --field-b q", "b.jsonl --field-b q --field-b a"] {
        let rows = files.rows(&format!("overlap a.jsonl {inputs} --min-length 50"));
        assert_eq!(Vec::from_iter(rows.iter().map(|row| &row["end"])), [80], "{inputs}");
    }
}

#[test]
fn a_malformed_row_is_an_error_or_is_counted_and_copied() {
    for (name, before, after, cause) in [
        (
            "x.jsonl",
            "{\"text\":\"P\"}\n{\"text\":\"P\n{\"text\":\"P\"}\n",
            "{\"text\":\"P\"}\n{\"text\":\"P\n",
            "is cut",
        ),
        (
            "x.json",
            "[{\"text\":\"P\"},\n\"P\",{\"text\":\"P\"}]",
            "[{\"text\":\"P\"},\n\"P\"]",
            "array of objects",
        ),
        ("x.csv", "n,text\n1,\"P\n2,P\n3,P\n", "n,text\n1,\"P\n2,P\n", "quote"),
        ("x.csv", "n,text\n1,\"P\nP\",\n2,P\n3,P\n", "n,text\n1,\"P\nP\",\n2,P\n", "this row 3"),
    ] {
        let files = Scratch::new().with(name, before.replace('P', P));
        files.lcs(&format!("dedup {name} {CLEAN}")).assert_error(&[name, "line 2", cause]);
        for command in [format!("dedup {CLEAN}"), "repeat".to_owned()] {
            let ran = files.lcs(&format!("{command} {name} --skip-bad-rows"));
            ran.assert_warning(&["skipped 1 of 3 rows", "line 2"]);
        }
        assert_eq!(files.read(&format!("out/{name}")).replace(P, "P"), after);
    }
    let files = Scratch::new()
        .with("x.jsonl", jsonl(&[P]))
        .with("x.json", "[{\"text\": \"a\"},\n{\"text\": \"b\"} {}]")
        .with("x.csv", "text,text\na,b\n");
    for (inputs, cause) in
        [("x.jsonl --field typo", "every row"), ("x.json", "line 2"), ("x.csv", "two columns")]
    {
        files.lcs(&format!("dedup {inputs} {CLEAN} --skip-bad-rows")).assert_error(&[cause]);
    }
}

/// Runs all tasks of a work folder and then the command itself, and returns what that prints.
fn in_tasks(files: &Scratch, command: &str) -> (String, String) {
    let command = format!("{command} --work-dir work --shares 2");
    for task in ["0", "1", "2", "3", "4", "5", "6"].map(|round| format!("--round {round}")) {
        for share in 0..2 {
            let ran = files.lcs(&format!("{command} {task} --share {share}"));
            assert_eq!(ran.status, 0, "{ran:?}");
        }
    }
    let ran = files.lcs(&command);
    (ran.stdout, ran.stderr)
}

#[test]
fn pieces_and_bad_rows_are_the_same_in_tasks_and_in_a_small_budget() {
    let chat = json!({"q": U, "m": [{"c": "x"}, {"c": format!("é{P}")}], "pad": dna(1, 1 << 20)});
    let files = Scratch::new()
        .with("in/a.json", json!([chat]).to_string())
        .with("in/b.csv", format!("q\n\"\n{P}\n{U}!\n"))
        .with("in/c.jsonl", format!("{{\n{chat}\n"));
    let command =
        "dedup in --field q --field m[].c --skip-bad-rows --min-length 50 --json --output";
    let whole = files.lcs(&format!("{command} whole"));
    whole.assert_warning(&["skipped 2 of 6 rows", "in/b.csv: line 2"]);
    assert_eq!(whole.stdout.lines().count(), 4);
    let small = files.lcs(&format!("{command} small --memory 64KiB --cache 1 --threads 1"));
    assert_eq!(small, whole);
    assert_eq!(in_tasks(&files, &format!("{command} tasks")), (whole.stdout, whole.stderr));
    assert_eq!(files.read("whole/b.csv"), "q\n\"\n!\n");
    for name in ["a.json", "b.csv", "c.jsonl"] {
        let [whole, small, tasks] =
            ["whole", "small", "tasks"].map(|out| files.read(&format!("{out}/{name}")));
        assert!(whole == small && whole == tasks, "{name}");
    }
}

#[test]
fn a_work_folder_that_read_a_table_as_bytes_ends_that_way() {
    let files = Scratch::new().with("x.csv", format!("body\n{P}\n{P}\n"));
    let command = "dedup x.csv --min-length 50 --json --work-dir work";
    let as_bytes = files.lcs(command).success();
    // The same file, but for the name of its column, in a folder as the released version left it.
    let modified = fs::metadata(files.path("x.csv")).unwrap().modified().unwrap();
    fs::write(files.path("x.csv"), format!("text\n{P}\n{P}\n")).unwrap();
    fs::File::open(files.path("x.csv")).unwrap().set_modified(modified).unwrap();
    let manifest = files.read("work/manifest").replace("listing tables", "listing data");
    fs::write(files.path("work/manifest"), manifest).unwrap();
    assert_eq!(files.lcs(command).success(), as_bytes);
}

/// The tokens and the index of documents that have one sequence each.
fn megatron(documents: &[&[u16]]) -> [Vec<u8>; 2] {
    let (count, mut index) =
        (documents.len() as u64, b"MMIDIDX\0\0\x01\0\0\0\0\0\0\0\x08".to_vec());
    index.extend([count, count + 1].map(u64::to_le_bytes).concat());
    index.extend(documents.iter().flat_map(|one| (one.len() as u32).to_le_bytes()));
    let offsets = (0..documents.len()).map(|before| 2 * documents[..before].concat().len() as u64);
    index.extend(offsets.chain(0..=count).flat_map(u64::to_le_bytes));
    [documents.concat().into_iter().flat_map(u16::to_le_bytes).collect(), index]
}

#[test]
fn megatron_is_cleaned_with_its_index() {
    let [tokens, index] = megatron(&[&[1, 2, 3, 0], &[7, 1, 2, 3, 0], &[1, 2, 3, 0]]);
    let files = Scratch::new().with("m/x.bin", &tokens).with("m/x.idx", &index);
    let written =
        |out| ["bin", "idx"].map(|end| fs::read(files.path(&format!("{out}/x.{end}"))).unwrap());
    files.lcs("dedup m --min-length 3 --output cut").assert_warning(&["--separator 0 keeps it"]);
    assert_eq!(written("cut"), megatron(&[&[1, 2, 3, 0], &[7]]));
    in_tasks(&files, "dedup m/x.bin --min-length 3 --separator 0 --output tasks");
    assert_eq!(written("tasks"), megatron(&[&[1, 2, 3, 0], &[7, 0], &[0]]));
    assert!(files.lcs("m/x.bin cut/x.bin --format megatron").success().contains("4 tokens"));
    files.lcs("dedup m/x.bin --min-length 3 --annotate --output out").assert_error(&["--annotate"]);

    for (tokens, index, cause) in [
        (&tokens[2..], &index[..], "describes 26 bytes, not 24"),
        (&tokens, &index[..index.len() - 1], "another size"),
        (&tokens, &[&index[..index.len() - 8], &[9; 8]].concat(), "do not cover"),
        (&tokens, b"", "is missing"),
    ] {
        let files = Scratch::new().with("x.bin", tokens).with("x.idx", index);
        files.lcs("dedup x.bin --format megatron --min-length 3").assert_error(&["x.bin", cause]);
    }
}
