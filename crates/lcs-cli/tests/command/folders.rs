//! Folders as people have them: with cards, caches, links and earlier outputs.

use crate::scratch::{P, Scratch, U, jsonl};
use std::fs;
use std::os::unix::fs::symlink;

/// The files that `arguments` stand for. Each must hold a repeat of its own.
fn listed(files: &Scratch, arguments: &str) -> Vec<String> {
    let rows = files.rows(&format!("dedup {arguments} --min-length 50 --keep none --summary"));
    let mut names: Vec<_> =
        rows.iter().map(|row| row["file"].as_str().unwrap().to_owned()).collect();
    names.dedup();
    names
}

fn folder(names: &[&str]) -> Scratch {
    let content =
        |name: &str| if name.contains("jsonl") { jsonl(&[P, P]) } else { format!("{P} {P}") };
    names.iter().fold(Scratch::new(), |files, name| files.with(name, content(name)))
}

#[test]
fn a_dataset_is_read_without_its_companions() {
    let files = Scratch::new()
        .with("d/README.md", format!("A row reads: {P}"))
        .with("d/LICENSE", P)
        .with("d/.gitattributes", P)
        .with("d/.git/objects/x", b"\0\x01\x02")
        .with("d/data/_metadata", b"PAR1\0\0PAR1")
        .with("d/data/.part-0.jsonl.crc", b"crc\0\x01")
        .with("d/data/license.jsonl", jsonl(&[U]))
        .with("d/data/part-0.jsonl", jsonl(&[P]))
        .with("d/dataset_info.json", "{\n}")
        .with("d/md5sums.txt", P);
    let ran = files.lcs("dedup d --min-length 50 --output out");
    ran.assert_warning(&["leaving out", "d/.gitattributes", "and 5 more"]);
    assert_eq!(files.files_in("out"), ["data/license.jsonl", "data/part-0.jsonl"]);
    assert_eq!((ran.status, files.read("out/data/part-0.jsonl")), (1, jsonl(&[P])));
    let ran = files.lcs("dedup d/README.md d/data/part-0.jsonl --min-length 50");
    ran.assert_warning(&["reading d/README.md as data"]);
}

#[test]
fn plain_files_are_read_whole_even_beside_a_dataset() {
    let names = ["src/.hidden", "src/README.md", "src/a.json", "src/a.rs", "src/b.txt"];
    let files = folder(&names).with("x.jsonl", jsonl(&[U]));
    assert_eq!(listed(&files, "src"), names);
    assert_eq!(listed(&files, "src x.jsonl"), names);
    // A dataset is also known by its content.
    let files = folder(&["d/README"]).with("d/part", jsonl(&[P, P]));
    assert_eq!(listed(&files, "d"), ["d/part"]);
    assert_eq!(listed(&files, "d --format bytes"), ["d/README", "d/part"]);
}

#[test]
fn globs_choose_among_the_files_of_folders() {
    let files = folder(&[
        "d/._a.jsonl",
        "d/README.md",
        "d/a.jsonl",
        "d/b.txt",
        "d/old/a.jsonl",
        "d/old/c.jsonl",
    ]);
    for (flags, expected) in [
        ("--include *.jsonl", "d/a.jsonl d/old/a.jsonl d/old/c.jsonl"),
        ("--include *.{txt,md}", "d/README.md d/b.txt"),
        ("--include README.md --include a.*", "d/README.md d/a.jsonl d/old/a.jsonl"),
        ("--include ._* --include c.jsonl", "d/._a.jsonl d/old/c.jsonl"),
        ("--include old/", "d/old/a.jsonl d/old/c.jsonl"),
        ("--exclude old", "d/a.jsonl d/b.txt"),
        ("--exclude old/a.* --exclude ./d/b.txt", "d/a.jsonl d/old/c.jsonl"),
        ("--include **/*.jsonl --exclude a.jsonl", "d/old/c.jsonl"),
        ("--exclude *.jsonl --exclude *.md d/a.jsonl", "d/b.txt d/a.jsonl"),
    ] {
        assert_eq!(listed(&files, &format!("d {flags}")).join(" "), expected, "{flags}");
    }
    files.lcs("repeat d --exclude *.json").assert_warning(&["--exclude", "matches nothing"]);
    files.lcs("d/b.txt d/README.md --include *.txt").assert_warning(&["--include", "folder"]);
    files.lcs("repeat d --include *.fa").assert_error(&["no files", "--include"]);
    files.lcs("repeat d --include [a").assert_error(&["--include", "no glob"]);
}

#[test]
fn a_file_that_two_paths_reach_counts_once() {
    let [data, card] = ["a", "b"].map(|digit| format!("hub/blobs/{}", digit.repeat(40)));
    let files =
        Scratch::new().with(&data, jsonl(&[P])).with(&card, P).with("d/x.jsonl", jsonl(&[P]));
    fs::create_dir(files.path("hub/snapshot")).unwrap();
    symlink(files.path(&data), files.path("hub/snapshot/train.jsonl")).unwrap();
    symlink(files.path(&card), files.path("hub/snapshot/README.md")).unwrap();
    symlink("x.jsonl", files.path("d/link.jsonl")).unwrap();
    fs::hard_link(files.path("d/x.jsonl"), files.path("d/.x")).unwrap();
    for (inputs, kept) in
        [("hub", "snapshot/train.jsonl"), ("d", "x.jsonl"), ("d d/x.jsonl d", "x.jsonl")]
    {
        let ran = files.lcs(&format!("dedup {inputs} --min-length 50 --output out"));
        ran.assert_warning(&["another path"]);
        assert_eq!((files.files_in("out"), ran.status), (vec![kept.to_owned()], 1));
        fs::remove_dir_all(files.path("out")).unwrap();
    }
    let named = "dedup d/link.jsonl d/x.jsonl --min-length 50";
    files.lcs(named).assert_warning(&["d/x.jsonl is the same file as d/link.jsonl"]);
    assert_eq!(files.lcs(&format!("{named} --output out")).status, 2);
}

#[test]
fn an_earlier_output_among_the_inputs_gets_a_warning() {
    let files = Scratch::new().with("d/x.jsonl", jsonl(&[P, U, P]));
    files.lcs("dedup d --min-length 50 --output d/clean").assert_no_warning();
    let again = "dedup d --min-length 50 --output out";
    files.lcs(again).assert_warning(&["d/x.jsonl", "d/clean/x.jsonl", "--exclude"]);
    files.lcs(&format!("{again} --exclude clean")).assert_no_warning();
}

#[test]
fn a_work_folder_that_lists_every_path_is_finished_with_them() {
    let files = Scratch::new().with("d/README.md", P).with("d/x.jsonl", jsonl(&[P]));
    let command = "dedup d --min-length 50 --work-dir work";
    let whole = files.lcs(&format!("{command} --include *.md --include *.jsonl")).success();
    files.shell("sed -i '/^listing/d' work/manifest; rm work/round-[1-4]*").success();
    let ran = files.lcs(command);
    ran.assert_warning(&["d/README.md", "count as data"]);
    assert_eq!(ran.stdout, whole);
}

#[test]
fn the_end_of_a_file_matches_nothing_among_separators() {
    let files = Scratch::new().with("d/1", "x,ab").with("d/2", "cd,y").with("d/3", "ab\0cd");
    let files = files.with("one", "ab\0cd,z");
    let lengths = |command: &str| {
        let rows = files.rows(&format!("{command} --all --min-length 2 --separator 44"));
        let mut lengths = Vec::from_iter(rows.iter().map(|row| row["length"].as_u64().unwrap()));
        lengths.sort_unstable();
        lengths
    };
    assert_eq!(lengths("repeat d"), [2, 2]);
    assert_eq!(lengths("d one"), [2, 2, 5]);
    assert_eq!(lengths("one d"), [2, 2, 5]);
}
