//! Every mistake gets one line and status 2.

use crate::scratch::{LISTINGS, Ran, Scratch};

#[test]
fn bad_files_and_flags() {
    let files =
        Scratch::pair("abc", "abc").with("folder/file", "").with("cut.gz", [0x1f, 0x8b, 8, 0]);
    let cases: &[(&str, &[&str])] = &[
        ("", &["<A> <B>", "--help"]),
        ("a", &["required", "<B>"]),
        ("a b c", &["'c'"]),
        ("a missing", &["missing", "No such file"]),
        ("a new\nline", &["new\\nline"]),
        ("folder b --include *.fa", &["folder", "no files"]),
        ("- -", &["one of the two"]),
        ("cut.gz b", &["cut.gz"]),
        ("a b --format u16", &["a: "]),
        ("a b --memroy 1", &["--memroy", "--memory"]),
        ("a b --memory", &["--memory"]),
        ("a b --memory lots", &["lots", "64MiB"]),
        ("a b --memory -1", &["--memory"]),
        ("a b --memory 1\n\x1b2", &["--memory"]),
        ("a b --threads 0", &["--threads", "at least 1"]),
        ("a b --min-length 1.5", &["--min-length", "whole number"]),
        ("a b --engine turbo", &["turbo", "las-vegas"]),
        ("a b --format pdf", &["pdf", "fasta"]),
        ("a b --format text --encoding morse", &["morse"]),
        ("a b --temp-dir a", &["a: ", "--temp-dir"]),
        ("a b --man", &["--man"]),
        ("a b --json --print", &["--json", "--print"]),
        ("a b --paf", &["--paf", "--all"]),
        ("a b --mummer", &["--mummer", "--all"]),
        ("a b --plot p.svg", &["--plot", "--all"]),
        ("a b --all", &["--min-length"]),
        ("a b --all --min-length 0", &["at least 1"]),
        ("a b --all --min-length 1 --print", &["--print", "--all"]),
        ("a b --all --min-length 1 --paf --mummer", &["--paf", "--mummer"]),
        ("a b --all --min-length 1 --engine las-vegas", &["--engine"]),
        ("a b --format bytes --strand both", &["--strand"]),
        ("a b --format bytes --ignore-case", &["--ignore-case"]),
        ("a b --format text --separator 1", &["--separator"]),
    ];
    for (arguments, words) in cases {
        let ran = files.lcs(arguments);
        ran.assert_error(words);
        assert!(ran.stdout.is_empty() && !ran.stderr.contains('\x1b'), "{arguments}");
    }
}

#[test]
fn a_closed_pipe_is_quiet() {
    // A short answer may be written before the pipe closes, so it must earn no note, as padding would.
    let files = Scratch::pair("AC".repeat(100_000), "AC".repeat(100_000));
    let listings = LISTINGS.map(|form| format!("--all --min-length 9 {form}"));
    for flags in listings.iter().map(String::as_str).chain(["", "--json", "--print"]) {
        let mut child = files.spawn(&format!("a b --format bytes {flags}"));
        drop(child.stdout.take());
        let ran = Ran::wait(child);
        assert_eq!((ran.status, &*ran.stderr), (0, ""), "{flags}");
    }
}

#[test]
fn a_closed_output_is_an_error_but_a_discarded_one_is_not() {
    let files = Scratch::pair("abc", "abc");
    for run in ["lcs a b >&-", "lcs a b 1< a", "lcs dedup a b --min-length 2 >&-", "lcs --man >&-"]
    {
        files.shell(run).assert_error(&["standard output", "closed"]);
    }
    files.shell("lcs a b > /dev/null && lcs a b 1<> /dev/null").success();
}

#[test]
fn a_file_name_is_not_taken_for_a_setting() {
    let files = Scratch::new().with("Options::format", "ab").with("b.txt", "ab");
    let note = files.lcs("Options::format b.txt").stderr;
    assert!(note.contains("reading Options::format as text, to suit b.txt; --format "), "{note}");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_output_is_an_error() {
    let files = Scratch::pair("abc", "abc");
    for flags in ["a b", "a b --print", "a b --all --min-length 1", "--man", "--completions bash"] {
        files
            .shell(&format!("lcs {flags} > /dev/full"))
            .assert_error(&["standard output", "space"]);
    }
    files.lcs("a b --all --min-length 1 --plot /dev/full").assert_error(&["/dev/full", "space"]);
}

#[test]
fn a_temporary_folder_that_fails_gives_no_partial_answer() {
    let files = Scratch::pair("A".repeat(100_000), "A".repeat(100_000));
    for setting in ["export TMPDIR=a", "ulimit -f 64"] {
        for run in ["lcs a b --all --min-length 9 --mummer", "head -c 30000000 /dev/zero | lcs - b"]
        {
            let ran = files.shell(&format!("{setting}; {run}"));
            ran.assert_error(&["--temp-dir"]);
            assert_eq!(ran.stdout, "");
        }
    }
}
