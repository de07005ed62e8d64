//! `lcs overlap` and `lcs dedup`.

use crate::scratch::{Ran, Scratch, dna};
use serde_json::{Value, json};
use test_strings::Rng;

/// A record's file, its index there, and its bases.
type Record = (String, usize, Vec<u8>);

fn reverse_complement(bases: &[u8]) -> Vec<u8> {
    let complement = |base| b"TGCAN"[b"ACGTN".iter().position(|known| known == base).unwrap()];
    bases.iter().rev().map(complement).collect()
}

/// The file, record, start and end of each stretch of `records`. A window counts if `counts` says
/// so of its place and of that of a copy in `reference`.
fn naive(
    reference: &[Record],
    records: &[Record],
    (len, both_strands): (usize, bool),
    counts: fn([usize; 2], [usize; 2]) -> bool,
) -> Vec<Value> {
    let mut stretches = Vec::new();
    for (number, (file, index, bases)) in records.iter().enumerate() {
        let mut ranges: Vec<[usize; 2]> = Vec::new();
        for (start, window) in bases.windows(len).enumerate().filter(|(_, w)| !w.contains(&b'N')) {
            let reversed = reverse_complement(window);
            let occurs = reference.iter().enumerate().any(|(other, (.., text))| {
                text.windows(len).enumerate().any(|(at, copy)| {
                    (copy == window || both_strands && copy == reversed)
                        && counts([number, start], [other, at])
                })
            });
            match ranges.last_mut() {
                _ if !occurs => {}
                Some([_, end]) if *end >= start => *end = start + len,
                _ => ranges.push([start, start + len]),
            }
        }
        stretches.extend(ranges.iter().map(|[start, end]| json!([file, index, start, end])));
    }
    stretches
}

#[test]
fn folders_of_records_agree_with_a_naive_search() {
    for seed in 0..12 {
        let rng = &mut Rng::new(seed);
        let (mut files, mut records) = (Scratch::new(), Vec::<Record>::new());
        for name in ["all/a/1.fa", "all/a/2/3.fa", "all/b/1.fa", "all/b/2.fa"] {
            let mut file = String::new();
            for index in 0..1 + rng.below(3) {
                let bases: Vec<_> =
                    (0..rng.below(90)).map(|_| b"AAAACCGTTTTN"[rng.below(12)]).collect();
                file += &format!(">r{index}\n{}\n", bases.escape_ascii());
                records.push((name.to_owned(), index, bases));
            }
            files = files.with(name, file);
        }
        let (a, b) = records.split_at(records.partition_point(|(name, ..)| &name[..] < "all/b"));
        let rule @ (len, both_strands) = (5, seed % 2 == 0);
        let jobs = [
            ("overlap all/a all/b", naive(a, b, rule, |_, _| true)),
            ("dedup all", naive(&records, &records, rule, |at, copy| copy < at)),
            ("dedup all --keep none", naive(&records, &records, rule, |at, copy| copy != at)),
        ];
        let strand = if both_strands { "both" } else { "forward" };
        for (job, expected) in jobs {
            let rows = files.rows(&format!("{job} --min-length {len} --strand {strand} --text"));
            let place =
                |row: &Value| json!([row["file"], row["record_index"], row["start"], row["end"]]);
            assert_eq!(rows.iter().map(place).collect::<Vec<_>>(), expected, "{seed}: {job}");
            for row in &rows {
                let source = &row["source"];
                let is_it = |(file, index, _): &&Record| {
                    source["file"] == *file && source["record_index"] == *index
                };
                let bases = &records.iter().find(is_it).unwrap().2;
                let copy = &bases[source["start"].as_u64().unwrap() as usize..][..len];
                let copy = if source["strand"] == "reverse" {
                    reverse_complement(copy)
                } else {
                    copy.into()
                };
                assert!(row["text"].as_str().unwrap().as_bytes().starts_with(&copy), "{row}");
            }
        }
    }
}

#[test]
fn each_format_adds_its_keys() {
    let files = Scratch::new()
        .with("a.txt", "déjà\tvu")
        .with("=b.txt", "é\r\n-déjà\tvu")
        .with("ids", [1u16, 700, 8, 0, 5, 5, 700, 8].map(u16::to_le_bytes).concat());
    assert_eq!(
        files.lcs("overlap a.txt =b.txt --min-length 3 --text").success(),
        "file\tstart\tend\tlength\tline\tcolumn\t\
         source_file\tsource_start\tsource_line\tsource_column\ttext\n\
         \\x3db.txt\t3\t10\t7\t2\t2\ta.txt\t0\t1\t1\tdéjà\\tvu\n"
    );
    let tokens = "dedup ids --format u16 --separator 0 --min-length 2";
    assert_eq!(
        files.rows(&format!("{tokens} --text")),
        [json!({"file": "ids", "start": 2, "end": 4, "length": 2, "document": 1, "text": [700, 8],
                "source": {"file": "ids", "start": 1, "document": 0}})]
    );
    assert!(files.lcs(&format!("{tokens} --text")).success().ends_with("\t0\t700 8\n"));
    assert_eq!(files.lcs(&format!("{tokens} --bed")).success(), "ids:1\t2\t4\n");
    assert_eq!(
        files.rows(&format!("{tokens} --summary")),
        [json!({"file": "ids", "document": 1, "length": 4, "covered": 2, "fraction": 0.5})]
    );
}

#[test]
fn no_window_crosses_a_file_and_finding_nothing_is_status_1() {
    let files = Scratch::pair("abc", "def").with("c", "bcde").with("list", "a\nb\n");
    let ran = files.lcs("overlap --files-from list c --min-length 3");
    assert_eq!((ran.status, ran.stdout.lines().count(), &*ran.stderr), (1, 1, ""));
    let piped = files.shell("cat c | lcs overlap --files-from list - --min-length 2 --bed");
    assert_eq!(piped.success(), "standard\\x20input\t0\t4\n");
}

#[test]
fn the_output_is_the_same_for_every_budget_seed_and_thread_count() {
    let block = |i: u64| dna(i, 3000) + &dna(i % 5, 60 + i as usize);
    let files = Scratch::pair(String::from_iter((9..400).map(block)), block(3));
    let run = |flags| files.lcs(&format!("dedup b a --min-length 40 {flags}")).success();
    let plain = run("");
    // The header, one stretch in b, and one in each block but the first of four kinds.
    assert_eq!(plain.lines().count(), 2 + 391 - 4);
    for flags in ["--threads 1", "--threads 5 --seed 7", "--memory 64KiB"] {
        assert!(run(flags) == plain, "{flags}");
    }
    let no_room = files.shell("TMPDIR=a lcs dedup a --min-length 40 --memory 64KiB");
    no_room.assert_error(&["--temp-dir"]);
}

#[test]
fn a_file_with_a_subcommands_name_is_still_compared() {
    for (name, more) in [("dedup", ""), ("overlap", "x")] {
        let files = Scratch::new().with(name, "abcd").with("x", "bcdbcd");
        let ran = files.lcs(&format!("{name} x --min-length 3 --print"));
        assert!(ran.stderr.contains("warning") && ran.stderr.contains("--subcommand"), "{ran:?}");
        assert_eq!(ran.success(), "bcd");
        assert_eq!(files.lcs(&format!("x {name} --print")).success(), "bcd");
        assert_eq!(
            files.rows(&format!("{name} x {more} --min-length 3 --subcommand"))[0]["end"],
            6
        );
    }
    let folder = Scratch::new().with("dedup/x", "bcdbcd");
    assert_eq!(folder.rows("dedup dedup/x --min-length 3")[0]["start"], 3);
}

#[test]
fn each_subcommand_has_help_a_man_page_and_completions() {
    let nothing = Scratch::new();
    let print = |flags: &str| nothing.lcs(flags).success().replace('\\', "");
    for name in ["overlap", "dedup"] {
        for page in [print(&format!("{name} --help")), print(&format!("{name} --man"))] {
            assert!(page.contains("--summary") && page.contains(&format!("lcs {name} ")), "{page}");
        }
        assert!(print("--help").contains(name) && print("--man").contains(name));
    }
    assert!(print("--completions bash").contains("--files-from"));
}

#[test]
fn mistakes_get_one_line() {
    let files = Scratch::pair("abc", "abc").with("list", "a\nmissing\n").with("p.svg", "");
    let cases: &[(&str, &[&str])] = &[
        ("dedup a", &["--min-length", "usual values are 200"]),
        ("overlap --against a --min-length 2", &["input B"]),
        ("dedup a --min-length 2 --format u16 --cut-at line", &["--cut-at needs text", "tokens"]),
        ("dedup a --min-length 2 --strand reverse --in 2", &["--in", "--strand both"]),
        ("dedup a --min-length 0", &["at least 1"]),
        ("dedup --min-length 2", &["FILE"]),
        ("overlap a --min-length 2", &["reference"]),
        ("overlap - - --min-length 2", &["standard input"]),
        ("dedup --files-from list --min-length 2", &["missing", "No such file"]),
        ("dedup a --min-length 2 --keep last", &["first", "none"]),
        ("dedup a --min-length 2 --bed --json", &["--bed", "--json"]),
        ("dedup a --min-length 2 --summary --text", &["--summary", "--text"]),
        ("dedup a --min-length 2 --format bytes --strand both", &["--strand"]),
        ("dedup . --min-length 2 --plot p.svg", &["one of the inputs"]),
    ];
    for (arguments, words) in cases {
        let ran = files.lcs(arguments);
        ran.assert_error(words);
        assert_eq!(ran.stdout, "", "{arguments}");
    }
}

#[test]
fn the_plot_is_bounded_and_outlives_the_lists_reader() {
    let reads = String::from_iter((0..20_000).map(|i| format!(">{i}\n{}\n", dna(i % 10_000, 30))));
    let files = Scratch::new().with("a", format!("{reads}><last>\n{}", dna(1 << 20, 600_000)));
    let mut child = files.spawn("dedup a --min-length 30 --plot p.svg");
    drop(child.stdout.take());
    assert_eq!(Ran::wait(child).status, 0);
    let svg = files.read("p.svg");
    let tree = roxmltree::Document::parse(&svg).unwrap();
    assert!(svg.len() < 1 << 16 && tree.descendants().any(|node| node.text() == Some("<last>")));
    let path = tree.descendants().find(|node| node.attribute("id") == Some("covered")).unwrap();
    let steps = path.attribute("d").unwrap().split('V').filter_map(|step| step.split_once('H'));
    // The second quarter is covered, which reaches the top at y = 0.
    for (y, x) in steps.map(|(y, x)| (y.parse::<f64>().unwrap(), x.parse::<f64>().unwrap())) {
        assert!(
            (x - 150.0).abs() < 2.0
                || (x - 300.0).abs() < 2.0
                || y == if (150.0..300.0).contains(&x) { 0.0 } else { 240.0 }
        );
    }
    assert!(svg.contains("V0.0H"));
}

#[test]
#[ignore = "needs bedtools"]
fn bedtools_cuts_out_the_same_text() {
    let shared = dna(1, 50);
    let genome = format!(">chr1 x\n{shared}N{shared}\n>chr2\nNN{}N{shared}\n", &shared[5..]);
    let files = Scratch::new().with("g.fa", genome);
    let rows = files.rows("dedup g.fa --min-length 20 --text");
    let theirs = files.shell(
        "lcs dedup g.fa --min-length 20 --bed | bedtools getfasta -fi g.fa -bed - -tab | cut -f2",
    );
    let ours: Vec<_> = rows.iter().map(|row| row["text"].as_str().unwrap()).collect();
    assert_eq!((ours.len(), theirs.success().lines().collect()), (3, ours));
}
