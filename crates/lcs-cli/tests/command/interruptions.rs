//! Ctrl-C, the warning of a long search, and files that change during one.
#![cfg(target_os = "linux")]

use crate::scratch::{LISTINGS, Ran, Scratch, dna};
use rustix::process::{Pid, Resource, Rlimit, Signal, kill_process, prlimit};
use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::Child;
use std::time::Duration;

/// With no memory, this pair takes days.
fn endless_pair() -> Scratch {
    Scratch::pair(dna(1, 4 << 20), dna(2, 4 << 20))
}

fn start_endless(files: &Scratch, flags: &str) -> Child {
    let child = files.spawn(&format!("a b --format bytes --memory 0 {flags}"));
    // A failing test must not leave it running.
    let seconds = Rlimit { current: Some(60), maximum: Some(60) };
    prlimit(Some(Pid::from_child(&child)), Resource::Cpu, seconds).unwrap();
    child
}

/// Waits until `child` has used so much processor time that it must be searching.
fn wait_for_search(child: &mut Child) {
    let stat = format!("/proc/{}/stat", child.id());
    let ticks = || fs::read_to_string(&stat).unwrap().split(' ').nth(13).unwrap().parse::<u32>();
    while ticks().unwrap() < 15 {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(10));
    }
}

fn interrupt(child: &Child) {
    kill_process(Pid::from_child(child), Signal::INT).unwrap();
}

fn interrupted(files: &Scratch, flags: &str) -> String {
    let mut child = start_endless(files, flags);
    wait_for_search(&mut child);
    interrupt(&child);
    let ran = Ran::wait(child);
    assert!(ran.status == 130 && ran.stderr.contains("not final"), "{ran:?}");
    ran.stdout
}

#[test]
fn ctrl_c_prints_the_best_so_far_as_not_final() {
    let files = endless_pair();
    assert!(interrupted(&files, "").contains("not final"));
    assert!(files.read("b").contains(&interrupted(&files, "--print")));
    let answer: serde_json::Value = serde_json::from_str(&interrupted(&files, "--json")).unwrap();
    assert_eq!(answer["final"], false);
}

#[test]
fn ctrl_c_marks_every_listing_and_the_plot() {
    let files = endless_pair();
    for form in LISTINGS {
        let output = interrupted(&files, &format!("--all --min-length 25 --plot p.svg {form}"));
        let mark =
            if form == "--json" { r#"{"final": false}"# } else { "# not final: interrupted" };
        assert_eq!(output.lines().last(), Some(mark));
        assert!(files.read("p.svg").contains("not final"));
    }
}

#[test]
fn ctrl_c_marks_the_stretches() {
    let reads = String::from_iter((0..100_000).map(|i| format!(">{i}\n{}\n", dna(i % 9, 30))));
    let files = Scratch::new().with("a", reads);
    let mut child = files.spawn("dedup a --min-length 30 --json");
    // The rest of the list is far more than a pipe holds, so the search is under way.
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    interrupt(&child);
    let ran = Ran::wait(child);
    assert_eq!((ran.status, ran.stdout.lines().last()), (130, Some(r#"{"final": false}"#)));
}

#[test]
fn ctrl_c_ends_a_blocked_read() {
    let files = Scratch::new().with("b", "abc");
    let mut child = files.spawn("- b");
    let mut input = child.stdin.take().unwrap();
    // More than a pipe holds, so the command is reading when this returns.
    input.write_all(&[b'x'; 1 << 20]).unwrap();
    interrupt(&child);
    let ran = Ran::wait(child);
    assert_eq!((ran.status, &*ran.stdout), (130, ""));
}

#[test]
fn an_ignored_ctrl_c_stays_ignored() {
    // Opening the pipe waits for the command, which by then has set up its signals.
    let script = "mkfifo a; trap '' INT; lcs a b --print & \
                  exec 3> a; kill -INT $!; printf boathouse >&3; exec 3>&-; wait $!";
    assert_eq!(Scratch::new().with("b", "boat").shell(script).success(), "boat");
}

#[test]
fn a_search_of_hours_is_announced_without_a_bar_in_the_log() {
    let files = endless_pair();
    let mut child = start_endless(&files, "");
    let mut log = BufReader::new(child.stderr.take().unwrap());
    let mut line = String::new();
    log.read_line(&mut line).unwrap();
    interrupt(&child);
    assert_eq!(Ran::wait(child).status, 130);
    assert!(line.starts_with("lcs: warning") && line.contains("hours"), "{line}");
}

#[test]
fn a_truncated_input_is_one_line_and_no_crash() {
    let files = endless_pair();
    let mut child = start_endless(&files, "");
    wait_for_search(&mut child);
    File::create(files.path("a")).unwrap();
    Ran::wait(child).assert_error(&["a or b shrank"]);
}

#[test]
fn a_modified_input_gives_no_answer() {
    let files = endless_pair();
    let mut child = start_endless(&files, "");
    wait_for_search(&mut child);
    File::options().append(true).open(files.path("b")).unwrap().write_all(b"more").unwrap();
    interrupt(&child);
    let ran = Ran::wait(child);
    ran.assert_error(&["b: changed"]);
    assert_eq!(ran.stdout, "");
}

#[test]
fn a_change_during_print_is_an_error() {
    let files = Scratch::pair(dna(1, 1 << 20), dna(1, 1 << 20));
    let mut child = files.spawn("a b --format bytes --print");
    // The rest is more than a pipe holds, so the command is still printing.
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    File::options().append(true).open(files.path("a")).unwrap().write_all(b"more").unwrap();
    Ran::wait(child).assert_error(&["a: changed"]);
}
