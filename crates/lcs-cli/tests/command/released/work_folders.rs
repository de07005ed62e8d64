//! Work folders that the release began, and that today's binary must finish with the same output.
//!
//! A task only adds its own file. So one finished folder is kept for each job, and the folder of a
//! run that was stopped is that one without the later results.

use super::{Recorder, files_below, inputs, outcome, recording};
use crate::scratch::{Scratch, dna};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::time::{Duration, SystemTime};

const ROUNDS: usize = 5;
const SHARES: usize = 2;

/// After each round, and within the first round of the search.
const TASKS_DONE: [usize; 6] =
    [SHARES, 2 * SHARES, 2 * SHARES + 1, 3 * SHARES, 4 * SHARES, 5 * SHARES];

/// The flags of each task and the name of its result, in order.
fn tasks() -> impl Iterator<Item = (String, String)> {
    (0..ROUNDS * SHARES).map(|task| {
        let (round, share) = (task / SHARES, task % SHARES);
        (format!("--round {round} --share {share}"), format!("round-{round}-share-{share}"))
    })
}

/// A work folder knows its inputs by their modification times, which git does not keep.
fn dated(folder: Scratch) -> Scratch {
    let time = SystemTime::UNIX_EPOCH + Duration::new(1_700_000_000, 0);
    for name in files_below(&folder.path("")) {
        File::options().write(true).open(folder.path(&name)).unwrap().set_modified(time).unwrap();
    }
    folder
}

fn work_files(folder: &Scratch) -> BTreeMap<String, Vec<u8>> {
    let work = folder.path("work");
    let with_content = |name: String| (name.clone(), fs::read(work.join(name)).unwrap());
    files_below(&work).into_iter().map(with_content).collect()
}

struct Job {
    name: &'static str,
    inputs: fn() -> Scratch,
    arguments: &'static str,
    /// The flags of the last run, which prints.
    output: &'static str,
}

impl Job {
    fn command(&self, flags: &str) -> String {
        format!("lcs {} --work-dir work --shares {SHARES} {flags}", self.arguments)
    }

    fn record(&self, recorder: &Recorder) {
        let folder = dated((self.inputs)());
        let mut files = BTreeMap::new();
        for (flags, result) in tasks() {
            recorder.shell(&folder, &self.command(&flags)).success();
            let before = std::mem::replace(&mut files, work_files(&folder));
            let mut others = files.clone();
            others.remove(&result).unwrap();
            assert!(before.is_empty() || before == others, "{flags} changed more than its result");
        }
        let ran = recorder.shell(&folder, &self.command(self.output));
        assert_eq!(ran.status, 0, "{}", ran.stderr);
        let kept = recording(&format!("work/{}", self.name));
        let _ = fs::remove_dir_all(&kept);
        fs::create_dir_all(&kept).unwrap();
        files.iter().for_each(|(name, content)| fs::write(kept.join(name), content).unwrap());
        fs::write(kept.with_extension("txt"), outcome(&folder, &ran)).unwrap();
    }

    fn stopped_after(&self, tasks_done: usize) -> Scratch {
        let kept = recording(&format!("work/{}", self.name));
        let later = Vec::from_iter(tasks().skip(tasks_done).map(|(_, result)| result));
        let names = files_below(&kept).into_iter().filter(|name| !later.contains(name));
        dated(names.fold((self.inputs)(), |folder, name| {
            folder.with(&format!("work/{name}"), fs::read(kept.join(name)).unwrap())
        }))
    }

    fn check(&self) {
        if let Some(recorder) = Recorder::if_asked() {
            self.record(&recorder);
        }
        let released = fs::read_to_string(recording(&format!("work/{}.txt", self.name))).unwrap();
        for tasks_done in TASKS_DONE {
            // A single task reads the saved list of inputs, where a whole run lists them again.
            for task_by_task in [false, true] {
                let folder = self.stopped_after(tasks_done);
                let age = |(_, result): (_, String)| {
                    fs::metadata(folder.path("work").join(result)).unwrap().modified().unwrap()
                };
                let ages = || Vec::from_iter(tasks().take(tasks_done).map(age));
                let before = ages();
                if task_by_task {
                    for (flags, _) in tasks().skip(tasks_done) {
                        folder.shell(&self.command(&flags)).success();
                    }
                }
                let ran = folder.shell(&self.command(self.output));
                let case = format!("after {tasks_done} tasks, task by task: {task_by_task}");
                assert_eq!(outcome(&folder, &ran), released, "{case}\n{}", ran.stderr);
                assert_eq!(ages(), before, "{case}: finished tasks ran again");
            }
        }
    }
}

#[test]
fn dedup_of_rows_resumes() {
    let arguments = "dedup shards --min-length 20 --id-field id";
    Job { name: "dedup-rows", inputs, arguments, output: "--json --output out" }.check();
}

#[test]
fn overlap_of_rows_resumes() {
    let arguments = "overlap shards questions.jsonl --min-length 20 --field-b q.body --ignore-case";
    Job { name: "overlap-rows", inputs, arguments, output: "--text --output out" }.check();
}

#[test]
fn dedup_of_both_strands_resumes() {
    let arguments = "dedup ref.fa query.fa --min-length 20 --strand both --keep none";
    Job { name: "dedup-strands", inputs, arguments, output: "--json --output out" }.check();
}

#[test]
fn overlap_of_both_strands_resumes() {
    let arguments = "overlap ref.fa query.fa.gz --min-length 20 --strand both --seed 7";
    Job { name: "overlap-strands", inputs, arguments, output: "--output out" }.check();
}

#[test]
fn dedup_of_text_resumes() {
    let arguments = "dedup texts runs.txt --min-length 20 --ignore-space --mask-runs 10";
    Job { name: "dedup-text", inputs, arguments, output: "--json --text" }.check();
}

/// Files of 1 MiB go to different shares, whose results refer to them and hold no copy.
#[test]
fn dedup_of_large_files_resumes() {
    let inputs = || {
        let file = |seed| [dna(seed, 1 << 19), dna(0, 20_000), dna(seed + 3, 1 << 19)].concat();
        Scratch::pair(file(1), file(2)).with("c", file(3))
    };
    let arguments = "dedup a b c --min-length 16000 --format bytes";
    Job { name: "dedup-large", inputs, arguments, output: "--json" }.check();
}
