//! An overlap in which one side is too large to be loaded at once.

use crate::scratch::{Scratch, dna, gzip};
use serde_json::{Value, json};

/// Three shards, of which each is a portion for one thread, and some questions.
fn shards_and_questions() -> Scratch {
    let text = dna(1, 300);
    let row = |id: &str, text: &str| format!("{}\n", json!({"id": id, "text": text}));
    // Many small members hold 33 MiB of text, and take over 1 MiB themselves.
    let filler = gzip(
        row("filler", &"-".repeat(33 << 10))
            + &" \n".repeat(9)
            + &row("noise", &dna(9, 3000).to_lowercase()),
    )
    .repeat(1024);
    let shard = |rows: &[(&str, &str)]| {
        [&filler[..], &gzip(String::from_iter(rows.iter().map(|(id, text)| row(id, text))))]
            .concat()
    };
    Scratch::new()
        .with("shards/1.jsonl.gz", shard(&[("middle", &text[60..120]), ("end", &text[250..])]))
        .with(
            "shards/2.jsonl.gz",
            shard(&[("start", &text[10..80]), ("again", &text[250..]), ("edge", &text[150..200])]),
        )
        .with(
            "shards/3.jsonl.gz",
            shard(&[("touching", &text[120..160]), ("next", &text[200..240]), ("short", "brief")]),
        )
        .with("short.jsonl", row("q3", "brief"))
        .with("questions.jsonl", row("q1", &text[..200]) + &row("q2", &text[200..]))
}

#[test]
fn either_side_may_stream() {
    let files = shards_and_questions();
    let brief = |row: &Value| {
        json!([row["id"], row["start"], row["end"], row["source"]["id"], row["source"]["start"]])
    };
    let rows = |sides: &str, threads| {
        files.rows(&format!("overlap {sides} --min-length 40 --id-field id --threads {threads}"))
    };
    let leaked = rows("shards questions.jsonl --output clean", 1);
    assert_eq!(
        Value::from_iter(leaked.iter().map(brief)),
        json!([["q1", 10, 200, "start", 0], ["q2", 0, 40, "next", 0], ["q2", 50, 100, "end", 0]])
    );
    assert_eq!(leaked, rows("shards questions.jsonl", 3));
    let shaped = files.rows(
        "overlap --against shards questions.jsonl short.jsonl --min-length 40 --id-field id --threads 1 \
         --whole-documents --bridge 10",
    );
    assert_eq!(
        Value::from_iter(shaped.iter().map(brief)),
        json!([["q1", 10, 200, "start", 0], ["q2", 0, 100, "next", 0], ["q3", 0, 5, "short", 0]])
    );
    assert_eq!(
        files.read("clean/questions.jsonl").len(),
        2 * (r#"{"id":"q1","text":""}"#.len() + 11)
    );
    let sources = rows("questions.jsonl shards", 1);
    assert_eq!(
        Value::from_iter(sources.iter().map(|row| json!([row["id"], row["source"]["start"]]))),
        json!([
            ["middle", 60],
            ["end", 50],
            ["start", 10],
            ["again", 50],
            ["edge", 150],
            ["touching", 120],
            ["next", 0]
        ])
    );
}

#[test]
fn a_later_shard_is_read_only_when_the_first_is_done() {
    let files = shards_and_questions();
    let last = std::fs::read(files.path("shards/3.jsonl.gz")).unwrap();
    let files = files.with("shards/2.jsonl.gz", &last[..last.len() - 1]);
    let ran = files.lcs("overlap questions.jsonl shards --min-length 40 --threads 1 --bed");
    ran.assert_error(&["2.jsonl.gz: cut"]);
    assert_eq!(ran.stdout.lines().count(), 2);
}

#[test]
fn compressed_rows_are_parsed_as_they_come_and_a_bad_one_keeps_its_line() {
    let lens = (0..900).map(|row| if row % 300 == 7 { 400_000 + row } else { 5 * row });
    let texts = Vec::from_iter(lens.zip(0..).map(|(len, seed)| dna(seed % 800, len)));
    let rows = String::from_iter(texts.iter().map(|text| format!("{}\r\n", json!({"text": text}))));
    let packed = |rows: &str| [zstd::encode_all(rows.as_bytes(), 1).unwrap(), vec![0; 9]].concat();
    let whole = packed(rows.trim_end());
    let files = (Scratch::new().with("plain.jsonl", &rows).with("a.jsonl.zst", &whole))
        .with("bad.jsonl.zst", packed(&format!("{rows}oops")))
        .with("cut.jsonl.zst", &whole[..whole.len() - 20]);
    let run =
        |name: &str| files.lcs(&format!("dedup {name} --min-length 50 --summary --threads 1"));
    assert_eq!(
        run("a.jsonl.zst").success().replace("a.jsonl.zst", "plain.jsonl"),
        run("plain.jsonl").success()
    );
    run("bad.jsonl.zst").assert_error(&["bad.jsonl.zst: line 901"]);
    run("cut.jsonl.zst").assert_error(&["cut.jsonl.zst: cut or corrupt zstd"]);
}
