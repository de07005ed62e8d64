//! Command lines, each after `$ ` and followed by its [`outcome`]. Standard error is not recorded.

use super::{Recorder, inputs, outcome, recording};
use crate::scratch::{Ran, Scratch};
use std::fs;

const PROMPT: &str = "$ lcs ";

/// The arguments of each command, with what was recorded for it.
fn entries(transcript: &str) -> impl Iterator<Item = (&str, &str)> {
    transcript.split(PROMPT).skip(1).map(|entry| entry.split_once('\n').unwrap())
}

fn run(arguments: &str, shell: impl Fn(&Scratch, &str) -> Ran) -> (String, String) {
    let folder = inputs();
    let mut ran = shell(&folder, &format!("lcs {arguments}"));
    // Of these lists, only MUMmer's has a promised order.
    if arguments.contains("--all") && !arguments.contains("--mummer") {
        let mut lines = Vec::from_iter(ran.stdout.split_inclusive('\n'));
        lines[usize::from(ran.stdout.starts_with("length\t"))..].sort_unstable();
        ran.stdout = lines.concat();
    }
    (outcome(&folder, &ran), ran.stderr)
}

fn check(name: &str) {
    let path = recording(name);
    let mut transcript = fs::read_to_string(&path).unwrap();
    if let Some(recorder) = Recorder::if_asked() {
        let record = |(arguments, _)| {
            let (outcome, _) = run(arguments, |folder, script| recorder.shell(folder, script));
            format!("{PROMPT}{arguments}\n{outcome}")
        };
        transcript = entries(&transcript).map(record).collect();
        fs::write(&path, &transcript).unwrap();
    }
    assert!(transcript.starts_with(PROMPT), "{name} begins with no command");
    let differences =
        String::from_iter(entries(&transcript).filter_map(|(arguments, released)| {
            let (today, stderr) = run(arguments, Scratch::shell);
            (today != released).then(|| {
                format!("\n{PROMPT}{arguments}\n-- released\n{released}-- today\n{today}{stderr}")
            })
        }));
    assert!(differences.is_empty(), "{differences}");
}

#[test]
fn the_longest_match_is_as_released() {
    check("longest.txt");
}

#[test]
fn lists_repeats_and_common_substrings_are_as_released() {
    check("matches.txt");
}

#[test]
fn stretches_are_as_released() {
    check("stretches.txt");
}

#[test]
fn cleaned_files_are_as_released() {
    check("cleaning.txt");
}

#[test]
fn errors_have_the_released_status() {
    check("errors.txt");
}
