//! `--work-dir`: resuming, single tasks, and folders that do not fit.

use crate::scratch::{Scratch, dna, gzip};
use std::fs;

/// Random bases, of which those in the middle are the same for every seed.
fn bases(seed: u64) -> String {
    [dna(seed, 300), dna(0, 100), dna(seed + 100, 300), dna(seed, 60)].concat()
}

/// Files that are large enough to go to different shares.
fn three(extension: &str, content: impl Fn(u64, String) -> String) -> Scratch {
    (1..=3).fold(Scratch::new(), |folder, seed| {
        folder.with(&format!("in/{seed}.{extension}"), content(seed, dna(seed + 9, 1 << 20)))
    })
}

fn small() -> Scratch {
    Scratch::new().with("in/1", bases(1)).with("in/2.gz", gzip(bases(2)))
}

fn folder_bytes(folder: &Scratch, prefix: &str) -> u64 {
    let files = fs::read_dir(folder.path("work")).unwrap().map(Result::unwrap);
    let files = files.filter(|file| file.file_name().to_string_lossy().starts_with(prefix));
    files.map(|file| file.metadata().unwrap().len()).sum()
}

#[test]
fn tasks_give_the_output_of_one_run_in_every_format() {
    // Each text has letters of its own, which one share alone would give the same codes.
    let letters = |seed: u64| bases(0).replace('A', ["é", "ж", "語"][seed as usize - 1]);
    let cases = [
        (three("bin", |seed, long| bases(seed) + "\n\n" + &long), "--format u16 --separator 2570"),
        (three("txt", |seed, long| letters(seed) + &bases(seed) + &long), "--ignore-case"),
        (three("fa", |seed, long| format!(">a\n{}\n>b\nNN{long}\n", bases(seed))), "--strand both"),
        (
            three("jsonl", |seed, long| {
                format!("{{\"text\": \"é{}\", \"n\": {seed}, \"x\": \"{long}\"}}\n", bases(seed))
            }),
            "--id-field n",
        ),
        (small(), "--json"),
    ];
    for (folder, flags) in cases {
        for (index, command) in ["dedup in", "overlap in/1* in"].iter().enumerate() {
            let command = format!("lcs {command} --min-length 40 {flags}");
            let work = format!("{command} --work-dir work{index} --shares 3 --memory 4MiB");
            assert_eq!(
                folder.shell(&work).success(),
                folder.shell(&command).success(),
                "{command}"
            );
        }
    }
}

#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_runs_the_shares_and_raw_files_are_not_copied() {
    let folder = three("bin", |seed, long| bases(seed) + &long);
    let lcs = "lcs dedup in --min-length 90 --format bytes --work-dir work --shares 4";
    let tasks = format!("parallel --will-cite {lcs} --round $round --share ::: 0 1 2 3 3");
    let ran = folder.shell(&format!("for round in 0 1 2 3 4; do {tasks} || exit; done"));
    assert_eq!(ran.success(), "");
    assert!(folder_bytes(&folder, "round-0") + folder_bytes(&folder, "round-1") < 10_000);
    // The last round's results are all that the stretches need.
    fs::write(folder.path("work/round-3-share-0"), "").unwrap();
    let alone = folder.lcs("dedup in --min-length 90 --format bytes --output alone").success();
    assert_eq!(folder.shell(&format!("{lcs} --output clean")).success(), alone);
    assert_eq!(folder.read("clean/2.bin"), folder.read("alone/2.bin"));
}

#[test]
fn a_killed_run_resumes() {
    let (folder, command) = (small(), "dedup in --min-length 40 --work-dir work");
    let whole = folder.lcs(command).success();
    let age = |name| fs::metadata(folder.path(name)).unwrap().modified().unwrap();
    let before = age("work/round-2-share-0");
    folder
        .shell("rm work/round-[34]-* work/round-2-share-5; echo half > work/.lcs-x.partial")
        .success();
    assert_eq!(folder.lcs(&format!("{command} --threads 1 --memory 3MiB")).success(), whole);
    assert_eq!(age("work/round-2-share-0"), before);
    assert!(!folder.path("work/.lcs-x.partial").exists());
}

#[test]
fn a_folder_that_does_not_fit_is_refused_with_the_reason() {
    let folder = small();
    let run = |words: &str| folder.lcs(&format!("{words} --work-dir work"));
    let same = "dedup in --min-length 40";
    run(&format!("{same} --round 0 --share 0")).success();
    for (words, reason) in [
        ("dedup in --min-length 41", "--min-length 40, not 41"),
        ("overlap in in --min-length 40", "command dedup, not overlap"),
        ("dedup in/1 --min-length 40 --round 0 --share 1", "in/2.gz is missing"),
        ("dedup in/2.gz in/1 --min-length 40", "another place"),
    ] {
        run(words).assert_error(&["work", reason]);
    }
    for (flags, reason) in [
        ("--keep none", "--keep first, not none"),
        ("--shares 2", "--shares 8, not 2"),
        ("--mask-runs 9", "--mask-runs -, not 9"),
        ("--round 1 --share 0", "round-0-share-1 is missing"),
        ("--round 0 --share 8", "8 shares"),
        ("--memory 1MiB", "2MiB"),
    ] {
        run(&format!("{same} {flags}")).assert_error(&[reason]);
    }
    folder.lcs(&format!("{same} --work-dir in")).assert_error(&["other files"]);
    folder.lcs(&format!("{same} --work-dir in/work")).assert_error(&["among the inputs"]);
    folder.lcs("dedup - --min-length 9 --work-dir piped").assert_error(&["standard input"]);

    run(same).success();
    folder.shell("printf x | dd of=work/round-4-share-0 bs=1 seek=16 conv=notrunc").success();
    run(same).assert_error(&["work", "round-4-*"]);
    folder.shell("printf 12345678 >> work/round-1-share-0").success();
    run(same).assert_error(&["round-1-share-0", "damaged"]);
    folder.shell("echo new > in/3").success();
    run(same).assert_error(&["in/3 is new"]);
    folder.shell("echo more >> in/1").success();
    run(same).assert_error(&["in/1 has changed"]);
    run(&format!("{same} --round 0 --share 0")).assert_error(&["in/1", "changed"]);
    fs::write(folder.path("work/manifest"), "version 0.0.1\n").unwrap();
    run(same).assert_error(&["version 0.0.1"]);
}

#[test]
fn tasks_write_the_cleaned_files() {
    let folder = three("txt", |seed, long| bases(seed) + &long);
    let (plain, job) =
        ("dedup in --min-length 40", "dedup in --min-length 40 --work-dir work --shares 3");
    let task =
        |round, share| folder.lcs(&format!("{job} --output clean --round {round} --share {share}"));
    let all_tasks = |round| (0..3).for_each(|share| assert_eq!(task(round, share).success(), ""));
    let alone = folder.lcs(&format!("{plain} --output alone"));
    task(5, 0).assert_error(&["round-0-share-0", "missing"]);
    (0..5).for_each(all_tasks);
    task(6, 0).assert_error(&["round-5-share-0", "missing"]);
    folder.lcs(&format!("{job} --round 5 --share 0")).assert_error(&["--output"]);
    (5..7).for_each(all_tasks);
    folder.shell("diff -r alone clean").success();

    // The last command writes only what is no longer as a task left it.
    let written = || fs::metadata(folder.path("clean/1.txt")).unwrap().modified().unwrap();
    let before = written();
    folder.shell("rm clean/2.txt; echo other > clean/3.txt").success();
    assert_eq!((folder.lcs(&format!("{job} --output clean")), written()), (alone, before));
    folder.shell("diff -r alone clean").success();
    folder.lcs(&format!("{job} --output clean --drop-above 0")).success();
    assert_eq!(folder.read("clean/2.txt"), "");
}

#[test]
fn a_round_goes_in_steps_if_its_first_task_is_one() {
    let folder = three("bin", |seed, _| [bases(seed), dna(seed, 40_000), bases(seed)].concat());
    let plain = "dedup in --min-length 40";
    let expected = folder.lcs(plain).success();
    for (work, rounds, with_results) in [
        ("all", "0 1 2 3a 3b 3 4a 4b 4", "3a 3b 4a 4b"),
        ("skipped", "0 1 2 3a 3 4", "3a 3b"),
        ("late", "0 1 2 3 3a 3b 4a", "4a 4b"),
    ] {
        let job = format!("{plain} --work-dir {work} --shares 2");
        for (round, share) in rounds.split(' ').flat_map(|round| [(round, 0), (round, 1)]) {
            folder.lcs(&format!("{job} --round {round} --share {share}")).success();
        }
        assert_eq!(folder.lcs(&job).success(), expected, "{rounds}");
        let has_results =
            |step: &&str| folder.path(&format!("{work}/round-{step}-share-1")).exists();
        let steps = Vec::from_iter(["3a", "3b", "4a", "4b"].into_iter().filter(has_results));
        assert_eq!(steps.join(" "), with_results);
    }
    let job = format!("{plain} --work-dir large --cache 4KiB");
    folder
        .lcs(&format!("{job} --round 3a --share 0"))
        .assert_error(&["round-2-share-0", "missing"]);
    assert_eq!(folder.lcs(&job).success(), expected);
    assert!(folder.path("large/round-4b-share-7").exists());
}
