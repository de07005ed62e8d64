//! The budget as the system sees it, and inputs at the extremes.
#![cfg(target_os = "linux")]

use crate::scratch::{LISTINGS, Scratch, dna, jsonl};

/// Runs `lcs a b` with a budget of `mebibytes` and 16 MiB more of data, and counts its lines.
fn lines_within(files: &Scratch, mebibytes: usize, flags: &str) -> usize {
    let limit = (mebibytes + 16) << 10;
    let script = format!(
        "ulimit -d {limit} && lcs a b --memory {mebibytes}MiB --threads 2 {flags} > out && wc -l < out"
    );
    files.shell(&script).success().trim().parse().unwrap()
}

/// Two texts whose longest match has 100 bases and starts both.
fn large_pair(len: usize) -> Scratch {
    Scratch::pair(
        format!(">a\n{}A{}", dna(0, 100), dna(1, len)),
        format!(">b\n{}C{}", dna(0, 100), dna(2, len)),
    )
}

#[test]
fn the_data_limit_holds_on_inputs_that_exceed_it() {
    let shared = dna(1, 20 << 20);
    let files = Scratch::pair(format!(">a\nA{shared}"), format!(">b\nC{shared}"));
    for format in ["bytes", "text", "fasta --strand both"] {
        assert_eq!(lines_within(&files, 1, &format!("--json --format {format}")), 1);
    }
    assert_eq!(lines_within(&files, 0, "--print"), 0);
    assert!(files.read("out") == shared);
}

#[test]
fn the_data_limit_holds_when_the_search_fills_its_budget() {
    assert_eq!(lines_within(&large_pair(2 << 20), 4, "--all --min-length 24 --paf"), 1);
}

#[test]
fn the_data_limit_holds_however_many_matches_there_are() {
    let (len, least) = (300_000, 50);
    let run = format!(">run\n{}\n", "A".repeat(len));
    let files = Scratch::pair(&run, &run);
    for (form, headers) in LISTINGS.into_iter().zip([1, 0, 0, 1]) {
        let lines =
            lines_within(&files, 1, &format!("--all --min-length {least} {form} --plot p.svg"));
        assert_eq!(lines, 2 * (len - least) + 1 + headers, "{form}");
    }
}

#[test]
fn a_budget_beyond_the_machine_is_lowered() {
    let files = large_pair(1 << 20);
    for (limit, most) in
        [("true", 1 << 50), ("ulimit -d 24576", 8 << 20), ("ulimit -v 262144", 128 << 20)]
    {
        let ran =
            files.shell(&format!("{limit}; lcs a b --memory 9EiB --threads 2 --stats --print"));
        let budget = ran.stderr.lines().find_map(|line| line.strip_prefix("budget bytes: "));
        assert!(budget.unwrap().parse::<u64>().unwrap() <= most, "{limit}");
        assert_eq!(ran.success(), dna(0, 100));
    }
}

#[test]
fn a_small_budget_stays_under_a_data_limit_that_it_fits() {
    let files = large_pair(1 << 18);
    let run = |flags| files.shell(&format!("ulimit -d 16000; lcs a b --stats --print {flags}"));
    let ran = run("--memory 1MiB");
    assert!(ran.stderr.contains("budget bytes: 1048576\n") && !ran.stderr.contains("warning"));
    assert_eq!(ran.success(), dna(0, 100));
    assert_eq!(run("").success(), dna(0, 100));
}

#[test]
fn many_threads_on_a_small_budget() {
    let files = large_pair(4 << 20);
    for limit in ["true", "ulimit -d 18432"] {
        let ran = files.shell(&format!("{limit}; lcs a b --threads 64 --memory 2MiB --print"));
        assert_eq!(ran.success(), dna(0, 100), "{limit}");
    }
}

#[test]
fn the_same_file_twice() {
    let files = Scratch::new().with("a", dna(1, 100_000));
    assert_eq!(files.lcs("a a --print").success(), dna(1, 100_000));
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_match_beyond_four_gibibytes() {
    use std::{fs::File, os::unix::fs::FileExt};
    let (shared, start) = (dna(1, 1 << 20), (4 << 30) + 12_345);
    let files = Scratch::new().with("b", format!("-{shared}"));
    File::create(files.path("a")).unwrap().write_all_at(shared.as_bytes(), start).unwrap();
    assert_eq!(files.longest("--format bytes"), Some([start, 1, 1 << 20]));
}

#[test]
fn a_million_records() {
    let records: String = (0..1_000_000).map(|i| format!(">r{i}\nACCA\n")).collect();
    let files = Scratch::pair(">q\nGATTACAGGT\n", records + ">last\nTGATTACAGG\n");
    assert_eq!(files.json("")["b"]["record_index"], 1_000_000);
    let flags = "--all --min-length 9 --mummer --plot p.svg";
    assert_eq!(lines_within(&files, 1, flags), 1_000_002);
    assert!(files.read("p.svg").len() < 1 << 16);
}

#[test]
fn an_enormous_header() {
    let id = "x".repeat(20 << 20);
    let files = Scratch::pair(format!(">{id} {id}\nGATTACA\n>short\nGATTACA\n"), ">q\nGATTACA\n");
    for (form, headers) in LISTINGS.into_iter().zip([1, 0, 0, 1]) {
        let lines = lines_within(&files, 1, &format!("--all --min-length 7 {form} --plot p.svg"));
        assert_eq!(lines, 2 + headers);
        assert!((id.len()..id.len() + 2000).contains(&files.read("out").len()), "{form}");
    }
    assert!(files.lcs("a b").success().len() < 1000);
}

#[test]
fn many_files_and_documents_need_few_descriptors_and_little_heap() {
    let records: String = (0..500_000).map(|i| format!(">r{i}\nACCA\n")).collect();
    let mut files = Scratch::new().with("in/a", records);
    for i in 0..2000 {
        files = files.with(&format!("in/{}/{i}", i % 7), format!(">f\n{}\n", dna(i / 2, 40)));
    }
    let script = "ulimit -n 32 && ulimit -d 17408 && \
                  lcs dedup in --min-length 40 --memory 1MiB --threads 2 --bed | wc -l";
    assert_eq!(files.shell(script).success().trim(), "1000");
}

#[test]
fn decoders_with_large_windows_run_one_at_a_time() {
    let rows: String = (0..400).map(|seed| jsonl(&[&dna(seed, 1000)])).collect();
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.window_log(27).unwrap();
    std::io::Write::write_all(&mut encoder, rows.as_bytes()).unwrap();
    // A skippable frame makes each file large enough to have a decoder of its own.
    let mut packed = [encoder.finish().unwrap(), b"\x50\x2a\x4d\x18\0\0\x10\0".to_vec()].concat();
    packed.resize(packed.len() + (1 << 20), 0);
    let files = (0..6)
        .fold(Scratch::new(), |files, file| files.with(&format!("in/{file}.jsonl.zst"), &packed));
    let limited = |kibibytes, command| {
        files.shell(&format!("ulimit -d {kibibytes}; lcs {command} --threads 6 --memory 64MiB"))
    };
    limited(240_000, "dedup in --min-length 100 --summary").success();
    // Telling the format needs no window at all.
    limited(100_000, "dedup in --min-length 100 --separator 0").assert_error(&["read as jsonl"]);
}
