//! The exact shape of each output.

use crate::scratch::{LISTINGS, Scratch, dna};
use lcs_tradeoff::Engine;
use std::process::Command;

#[test]
fn json_and_exit_status() {
    let found = Scratch::pair("abc", "12345abc").lcs("a b --json");
    let line = r#"{"length": 3, "a": {"start": 0, "end": 3}, "b": {"start": 5, "end": 8}}"#;
    assert_eq!((found.status, found.stdout, &*found.stderr), (0, format!("{line}\n"), ""));
    for (a, b) in [("abc", "xyz"), ("", "xyz"), ("", "")] {
        let files = Scratch::pair(a, b);
        let none = files.lcs("a b --json");
        assert_eq!(
            (none.status, &*none.stdout),
            (1, "{\"length\": 0, \"a\": null, \"b\": null}\n")
        );
        for flags in ["", "--print", "--all --min-length 1 --mummer --plot p.svg"] {
            assert_eq!(files.lcs(&format!("a b {flags}")).status, 1);
        }
    }
}

#[test]
fn the_preview_is_short_and_escaped_while_print_is_whole_and_raw() {
    let shared = format!("\x1b[2J\"\n{}", "z".repeat(100));
    let files = Scratch::pair(format!("<{shared}"), format!("{shared}>"));
    let expected = format!(
        "length:  106 bytes\nA:       1..107 in a\nB:       0..106 in b\n\
         preview: \"\\x1b[2J\\\"\\n{}\"...\nformat:  bytes\n",
        "z".repeat(54)
    );
    assert_eq!(files.lcs("a b --format bytes").success(), expected);
    assert_eq!(files.lcs("a b --format bytes --print").success(), shared);
}

#[test]
fn statistics_go_to_standard_error() {
    let files = Scratch::pair(dna(1, 20_000), dna(2, 20_000));
    let ran = files.lcs("a b --format bytes --memory 64KiB --stats");
    assert_eq!(ran.stdout, files.lcs("a b --format bytes --memory 65536").success());
    let value = |key| ran.stderr.lines().find_map(|line| line.strip_prefix(key)).unwrap();
    assert!((1..=65_536).contains(&value("peak bytes: ").parse::<usize>().unwrap()));
    assert!(value("load seconds: ").parse::<f64>().is_ok());
    assert!(value("search seconds: ").parse::<f64>().is_ok());
}

#[test]
fn the_length_is_the_same_for_every_engine_budget_and_seed() {
    let shared = dna(3, 200);
    let files = Scratch::pair(dna(1, 3000) + "x" + &shared, shared + "y" + &dna(2, 3000));
    for engine in Engine::ALL {
        for flags in ["--memory 0", "--memory 32KiB --seed 7", "--seed 18446744073709551615"] {
            let flags = format!("--format bytes --engine {engine} {flags}");
            assert_eq!(files.longest(&flags), Some([3001, 0, 200]), "{flags}");
        }
    }
}

#[test]
fn the_output_is_the_same_at_every_thread_count() {
    let with_ties = |seed: u64| -> String {
        let block = |i: u64| format!(">{i}\n{}N{}\n", dna(seed + i, 20_000), dna(i % 7, 40));
        (0..40).map(block).collect()
    };
    let files = Scratch::pair(with_ties(100), with_ties(200));
    let listings = LISTINGS.map(|form| format!("--all --min-length 30 {form}"));
    for flags in listings.iter().map(String::as_str).chain(["", "--json"]) {
        let run = |threads| files.lcs(&format!("a b --strand both {flags} --threads {threads}"));
        let alone = run(1).success();
        assert!([2, 5].into_iter().all(|threads| run(threads).success() == alone), "{flags}");
    }
}

#[test]
fn token_results_name_their_documents() {
    let tokens = |ids: &[u16]| ids.iter().flat_map(|id| id.to_le_bytes()).collect::<Vec<_>>();
    let files = Scratch::pair(tokens(&[1, 0, 2, 700, 8, 0, 9]), tokens(&[700, 8, 0, 9]));
    let run = |flags| files.lcs(&format!("a b --format u16 --separator 0 {flags}")).success();
    assert!(run("").contains("3..5 in a, document 1, from its token 1\n"));
    assert!(run("").contains("preview: [700, 8]\n"));
    assert!(run("--json").contains(r#""end": 5, "document": 1, "start_in_document": 1}"#));
    assert_eq!(
        run("--all --min-length 2"),
        "length\ta_start\ta_end\tb_start\tb_end\t\
         a_document\ta_start_in_document\tb_document\tb_start_in_document\n\
         2\t3\t5\t0\t2\t1\t1\t0\t0\n"
    );
}

#[test]
fn files_without_records_lend_their_names_to_paf_and_mummer() {
    let files = Scratch::pair("..match", "match.?!");
    let run = |form| files.lcs(&format!("a b --all --min-length 3 {form}")).success();
    assert_eq!(run("--paf"), "b\t8\t0\t5\t+\ta\t7\t2\t7\t5\t5\t255\n");
    assert_eq!(run("--mummer"), "> b\n  a         3         1         5\n");
}

#[test]
fn hostile_ids_and_names_are_escaped_in_every_output() {
    let record = b">\x1b[31m<b>&\"\\\x07\xff\nGATTACAGG\n";
    let files = Scratch::pair(record, record).with("x\n\t\x1b<y>", "GATTACAGG");
    let listings = LISTINGS.map(|form| format!("--all --min-length 9 {form} --plot p.svg"));
    for inputs in ["a b --format fasta", "x\n\t\x1b<y> x\n\t\x1b<y> --format bytes"] {
        for flags in listings.iter().map(String::as_str).chain(["", "--json"]) {
            let output = files.lcs(&format!("{inputs} {flags}")).success();
            assert!(!output.contains(['\x1b', '\x07']) && !output.contains("x\n"), "{output}");
        }
        let svg = files.read("p.svg");
        let svg = roxmltree::Document::parse(&svg).unwrap();
        assert!(svg.descendants().any(|node| node.text().is_some_and(|text| text.contains('<'))));
    }
    assert_eq!(files.json("--format fasta")["a"]["record"], "\x1b[31m<b>&\"\\\x07\\xff");
}

/// The lines of MUMmer output, sorted within each block.
fn blocks(output: &str) -> Vec<(usize, &str)> {
    let mut block = 0;
    let numbered = output.lines().map(|line| {
        block += usize::from(line.starts_with('>'));
        (block, line)
    });
    let mut lines: Vec<_> = numbered.collect();
    lines.sort();
    lines
}

#[test]
fn mummer_blocks_follow_the_query() {
    let files = Scratch::pair(
        ">r1 first\nGATTACAGG\n>longer\nTTGATTACAGGA\n",
        ">q1 x\nAACCTGTAATC\n>empty\n>q3\ngattaca\n",
    );
    let expected = [
        "> q1",
        "> q1 Reverse",
        "  r1             1        11         9",
        "  longer         3        11         9",
        "> empty",
        "> empty Reverse",
        "> q3",
        "  r1             1         1         7",
        "  longer         3         1         7",
        "> q3 Reverse",
    ];
    let output = files.lcs("a b --all --min-length 5 --strand both --mummer").success();
    assert_eq!(output.lines().collect::<Vec<_>>(), expected);
}

#[test]
#[ignore = "needs MUMmer 3.23"]
fn mummer_itself_prints_the_same_lines() {
    let records = |seed: u64| -> String {
        let record =
            |i| format!(">{} note\n{}NNN{}\n", 7u64.pow(i as u32), dna(seed + i, 4000), dna(i, 50));
        (0..6).map(record).collect()
    };
    let files = Scratch::pair(records(10), records(20));
    // Enough matches to be sorted in a file.
    let ours = files.lcs("a b --all --min-length 7 --strand both --mummer").success();
    let mut mummer = Command::new("mummer");
    mummer.args("-maxmatch -n -b -c -F -l 7".split(' ')).args([files.path("a"), files.path("b")]);
    let theirs = String::from_utf8(mummer.output().unwrap().stdout).unwrap();
    assert!(ours.lines().count() > 50_000 && blocks(&ours) == blocks(&theirs));
}

#[test]
fn standard_input_and_odd_names_are_inputs() {
    let files = Scratch::new().with("--man", "a needle").with("help", "needles");
    assert_eq!(files.lcs("--print -- --man help").success(), "needle");
    assert_eq!(files.shell("printf 'two needles' | lcs - help --print").success(), "needles");
}

#[test]
fn help_completions_and_man_page_cover_the_flags() {
    let nothing = Scratch::new();
    for flag in
        ["--help", "-h", "--man", "--completions bash", "--completions zsh", "--completions fish"]
    {
        let text = nothing.lcs(flag).success().replace('\\', "");
        assert!(text.contains("min-length") && text.contains("las-vegas"), "{flag}");
    }
    assert!(nothing.lcs("--help").success().contains("Examples:"));
    assert!(nothing.lcs("--man").success().contains(".SH EXAMPLES"));
    assert_eq!(nothing.lcs("--version").success(), format!("lcs {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn different_ids_and_names_never_print_alike() {
    let long = "x".repeat(300);
    let (first, second) = (format!("{long}1"), format!("{long}2"));
    let ids: [&[u8]; 8] =
        [b"\xff", br"\xff", b"\x1b", br"\x1b", b"", b"*", first.as_bytes(), second.as_bytes()];
    let record = |id: &[u8], bases: &str| [b">", id, b"\n", bases.as_bytes(), b"\n"].concat();
    let files = ids.iter().zip(0..).fold(Scratch::new(), |files, (id, number)| {
        files.with(&format!("{number}/a"), record(id, "GATTACA"))
    });
    let files = files.with("b", record(b"q", "GATTACA"));
    let count = |command: &str| {
        let run = |number| files.shell(&format!("cd {number}; lcs {command}")).success();
        std::collections::HashSet::<_>::from_iter((0..ids.len()).map(run)).len()
    };
    for form in ["", "--json", "--paf", "--mummer"] {
        assert_eq!(count(&format!("a ../b --all --min-length 7 {form}")), ids.len(), "{form}");
    }
    assert_eq!(count("overlap ../b a --min-length 7 --bed"), ids.len());

    // Where IDs are shortened, the index tells them apart, and the plot leaves them out.
    let files = files.with("a", [record(ids[6], "CCCCCCC"), record(ids[7], "GATTACA")].concat());
    assert!(files.lcs("a b").success().contains("... (index 1)"));
    let ends = [b"1", b"2"].map(|start| record(&[start, long.as_bytes()].concat(), "GATTACA"));
    let files = files.with("a", ends.concat());
    files.lcs("a b --all --min-length 7 --plot p.svg").success();
    assert!(!files.read("p.svg").contains("xxx"));

    let files = files.with("x\ty", "abc").with(r"x\ty", "abc");
    for command in ["{} {}", "{} {} --all --min-length 3 --paf", "common {} {}"] {
        let [tab, text] = ["x\ty", r"x\ty"].map(|name| files.lcs(&command.replace("{}", name)));
        assert_ne!(tab.success(), text.success(), "{command}");
    }
}

#[test]
fn the_help_of_a_subcommand_has_only_its_own_flags_and_examples() {
    let own = [
        ("overlap", &["--bed", "--field-a"][..]),
        ("dedup", &["--bed", "--keep"]),
        ("repeat", &["--all", "--print"]),
        ("common", &["--by", "--print"]),
    ];
    for (name, own) in own {
        let help = Scratch::new().lcs(&format!("{name} --help")).success();
        let (flags, examples) = help.split_once("Examples:").unwrap();
        let listed: Vec<_> =
            flags.lines().filter_map(|line| line.split_whitespace().next()).collect();
        for flag in
            ["--all", "--bed", "--by", "--engine", "--field-a", "--keep", "--paf", "--print"]
        {
            assert_eq!(listed.contains(&flag), own.contains(&flag), "{name} {flag}");
        }
        assert!(examples.matches(&format!("lcs {name} ")).count() >= 3, "{examples}");
    }
}
