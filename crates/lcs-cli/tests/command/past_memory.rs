//! Inputs that exceed `--cache`: the same answers, and what the user is told.

use crate::scratch::{Scratch, dna, jsonl};

/// Files that share passages with each other, within themselves, and on the other strand.
fn corpus() -> Scratch {
    let text = |seed| {
        [dna(seed, 30_000), dna(0, 900), "AC".repeat(400), dna(seed, 700), dna(seed / 2 + 9, 500)]
            .concat()
    };
    let reverse = |text: String| {
        String::from_iter(
            text.bytes().rev().map(|base| if base & 2 == 0 { base ^ 21 } else { base ^ 4 } as char),
        )
    };
    (1..=3).fold(Scratch::new(), |files, seed| {
        let rows = [&text(seed).replace('T', "é")[..], &text(seed + 1)];
        files
            .with(&format!("raw/{seed}"), text(seed) + "\0")
            .with(&format!("rows/{seed}.jsonl"), jsonl(&rows))
            .with(
                &format!("fa/{seed}.fa"),
                format!(">a\n{}NN\n>b\n{}\n", text(seed), reverse(text(seed + 1))),
            )
    })
}

#[test]
fn reading_in_order_changes_no_answer() {
    let files = corpus();
    for (folder, extension, flags) in
        [("raw", "", ""), ("rows", ".jsonl", ""), ("fa", ".fa", "--strand both")]
    {
        let [one, two] = [1, 2].map(|file| format!("{folder}/{file}{extension}"));
        for question in [
            format!("dedup {folder} --min-length 40"),
            format!("dedup {folder} --min-length 200 --keep none"),
            format!("overlap {one} {two} --min-length 31"),
            format!("repeat {folder}"),
            format!("common {folder}"),
            format!("{one} {two} --top 2"),
        ] {
            let usual = files.lcs(&format!("{question} {flags}")).success();
            let ran = files.lcs(&format!("{question} {flags} --cache 4KiB --memory 4MiB --stats"));
            assert!(ran.stderr.contains("fits in memory: no"), "{question}: {ran:?}");
            assert_eq!(ran.success(), usual, "{question}");
        }
        let length = |cache| {
            files.rows(&format!("{one} {two} {flags} --cache {cache}"))[0]["length"].clone()
        };
        assert_eq!(length("4KiB"), length("1GiB"));
    }
    files
        .lcs("raw/1 raw/2 --cache 4KiB --engine las-vegas")
        .assert_warning(&["--cache", "--engine auto"]);
    files.lcs("raw/1 raw/2 --cache 4KiB --top 2").assert_warning(&["--cache", "scattered"]);
}

#[test]
fn a_log_gets_progress_on_request_and_the_scratch_space() {
    let files = Scratch::new().with("x", dna(1, 400_000).repeat(2));
    let command = "dedup x --min-length 20 --memory 256KiB";
    assert_eq!(files.lcs(command).stderr, "");
    let log = files.lcs(&format!("{command} --progress --stats")).stderr;
    let number =
        |key| log.lines().find_map(|line| line.strip_prefix(key)?.parse::<u64>().ok()).unwrap();
    assert!(
        ["lcs: searching [", "lcs: reading the inputs"].iter().any(|phase| log.starts_with(phase)),
        "{log}"
    );
    assert!(
        number("scratch bytes: ") > 0
            && number("scratch bytes written: ") > 0
            && log.contains("fits in memory: yes"),
        "{log}"
    );
}
